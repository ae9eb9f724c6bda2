/* SPDX-License-Identifier: GPL-2.0 */
/* The simulator's page table, for --sampled: which pages are mapped, and their accessed bits. */
#ifndef TOOL_MODEL_MMU_H
#define TOOL_MODEL_MMU_H

#include "core/pager.h"

struct model_mmu {
	u64 last_mapped;		/* under exact tracking, the only page that may be mapped */
};

/* Makes an access to the page in @frame, or to one with no frame. Returns false if that faults. */
bool mmu_access(struct model_mmu *mmu, struct pl_pager *pager, u32 frame);
/* Ends the fault, whose access then happens. */
void mmu_map(struct model_mmu *mmu, struct pl_pager *pager, u64 page);
/* Looks at every page, as a tick does. */
void mmu_sample_all(struct pl_pager *pager);
/* The page's R bit as a policy would find it. This changes nothing. */
bool mmu_peek_referenced(const struct pl_pager *pager, const struct pl_frame *f);

#endif
