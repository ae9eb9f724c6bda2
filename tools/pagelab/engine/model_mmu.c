// SPDX-License-Identifier: GPL-2.0
/* A model of the MMU, on which the core samples references as it does in the kernel. */
#include "core/sample.h"
#include "model_mmu.h"

enum {
	MAPPED		= PL_F_HOST,
	ACCESSED	= PL_F_HOST << 1,
};

bool mmu_access(struct model_mmu *mmu, struct pl_pager *pager, u32 frame)
{
	struct pl_frame *f = frame == PAGELAB_NO_FRAME ? NULL : pl_frame(pager->table, frame);

	if (f && (f->flags & MAPPED)) {
		f->flags |= ACCESSED;
		return true;
	}
	f = pager->tracking == PL_EXACT ? pl_find_frame(pager, mmu->last_mapped) : NULL;
	if (f)
		f->flags &= ~MAPPED;
	return false;
}

void mmu_map(struct model_mmu *mmu, struct pl_pager *pager, u64 page)
{
	struct pl_frame *f = pl_find_frame(pager, page);

	pl_note_fault(f);
	f->flags |= MAPPED | ACCESSED;
	mmu->last_mapped = page;
}

bool pl_host_take_accessed(struct pl_pager *pager, u32 frame)
{
	struct pl_frame *f = pl_frame(pager->table, frame);
	bool accessed = f->flags & ACCESSED;

	f->flags &= ~ACCESSED;
	return accessed;
}

void pl_host_rearm(struct pl_pager *pager, u32 frame)
{
	pl_frame(pager->table, frame)->flags &= ~MAPPED;
}

void mmu_sample_all(struct pl_pager *pager)
{
	u32 frame;

	pl_for_each_owned(pager, used, frame)
		pl_look(pager, frame, true);
}

bool mmu_peek_referenced(const struct pl_pager *pager, const struct pl_frame *f)
{
	return (f->flags & PL_F_REFERENCED) ||
	       (pager->tracking == PL_HARDWARE && (f->flags & ACCESSED) && pl_bit_is_news(f));
}
