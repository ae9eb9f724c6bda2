/* SPDX-License-Identifier: GPL-2.0 */
/* What each architecture's file has to provide. Kbuild picks x86.c, arm64.c or generic.c. */
#ifndef PAGELAB_MMU_ARCH_H
#define PAGELAB_MMU_ARCH_H

#include <linux/mm_types.h>

#include "flush.h"

/* Why this machine cannot have "hardware" tracking, or NULL if it can. */
const char *pl_mmu_unsupported(void);
/* Clears the PTE's accessed bit, under its table's lock. The TLB is left for later. */
void pl_mmu_clear_accessed(struct vm_area_struct *vma, unsigned long address, pte_t *ptep);
/* Notes that @flush has to reach @mm, whose bits were just cleared. @mm may be freed first. */
void pl_mmu_flush_later(struct pl_flush *flush, struct mm_struct *mm);
/* Drops the entries on every CPU, waits for that, and empties @flush. */
void pl_mmu_flush(struct pl_flush *flush);

#endif
