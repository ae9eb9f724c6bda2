// SPDX-License-Identifier: GPL-2.0
/*
 * Clearing accessed bits and flushing TLBs on arm64.
 *
 * Some CPUs cannot set the bit. They take a fault in which the kernel sets it, and
 * that fault never reaches this module, so the counts are the same on both kinds.
 */
#include <linux/mm.h>
#include <asm/tlbflush.h>

#include "arch.h"

const char *pl_mmu_unsupported(void)
{
	return NULL;
}

void pl_mmu_clear_accessed(struct vm_area_struct *vma, unsigned long address, pte_t *ptep)
{
	ptep_test_and_clear_young(vma, address, ptep);
}

/* The flush below reaches every process on every CPU, so there is nothing to note. */
void pl_mmu_flush_later(struct pl_flush *flush, struct mm_struct *mm)
{
}

/*
 * flush_tlb_page() calls functions that are not exported. The flush for the kernel's
 * own addresses does not, and it drops an address's entries under every ASID.
 */
void pl_mmu_flush(struct pl_flush *flush)
{
	const unsigned long *address = flush->addresses;

	if (flush->count > PL_FLUSH_ADDRESSES)
		flush_tlb_all();
	else
		for (; address < flush->addresses + flush->count; address++)
			flush_tlb_kernel_range(*address, *address + PAGE_SIZE);
	flush->count = 0;
}
