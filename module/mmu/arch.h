/* SPDX-License-Identifier: GPL-2.0 */
/* What the page-table walk needs from an architecture's file. */
#ifndef PAGELAB_MMU_ARCH_H
#define PAGELAB_MMU_ARCH_H

#include "mmu.h"

/* Clears the PTE's accessed bit, under its table's lock. The TLB is left for later. */
void pl_arch_clear_accessed(struct vm_area_struct *vma, unsigned long address, pte_t *ptep);
/* Notes that @flush has to reach @mm, whose bits were just cleared. @mm may be gone by then. */
void pl_arch_flush_later(struct pl_flush *flush, struct mm_struct *mm);

#endif
