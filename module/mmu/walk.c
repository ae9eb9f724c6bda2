// SPDX-License-Identifier: GPL-2.0
/*
 * Reading and clearing accessed bits, with exported symbols only.
 *
 * Like the kernel's reverse map, this holds i_mmap_rwsem and no mmap_lock: a
 * VMA leaves the tree before its page tables are freed.
 */
#include <linux/fs.h>
#include <linux/interval_tree_generic.h>
#include <linux/mm.h>
#include <linux/smp.h>

#include "mmu.h"

#if PL_HAVE_ACCESSED_BIT

#include <asm/tlbflush.h>

#define FIRST_PAGE(vma)	((vma)->vm_pgoff)
#define LAST_PAGE(vma)	((vma)->vm_pgoff + vma_pages(vma) - 1)

/* The kernel does not export its own copy of this iterator. */
INTERVAL_TREE_DEFINE(struct vm_area_struct, shared.rb, unsigned long, shared.rb_subtree_last,
		     FIRST_PAGE, LAST_PAGE, static __maybe_unused, mappers)

struct walk {
	struct pl_accessed *accessed;
	struct vm_area_struct *vma;
};

static int visit_pte(pte_t *ptep, unsigned long address, void *data)
{
	struct walk *walk = data;
	struct pl_flush *flush = walk->accessed->flush;
	pgoff_t page = walk->vma->vm_pgoff + PHYS_PFN(address - walk->vma->vm_start);
	pte_t pte = ptep_get(ptep);

	if (!pte_present(pte) || !pte_young(pte) ||
	    !walk->accessed->found(walk->accessed, page, pte_pfn(pte)))
		return 0;

	/* Atomic, since the CPU may be setting the dirty bit. */
	clear_bit(_PAGE_BIT_ACCESSED, (unsigned long *)ptep);
	if (flush->count < PL_FLUSH_ADDRESSES)
		flush->addresses[flush->count] = address;
	flush->count++;
	return 0;
}

static void flush_later(struct pl_flush *flush, struct mm_struct *mm)
{
	/* With PCIDs a CPU keeps an mm's entries after leaving it, until this has changed. */
	if (boot_cpu_has(X86_FEATURE_PCID))
		atomic64_inc_return(&mm->context.tlb_gen);
	cpumask_or(&flush->cpus, &flush->cpus, mm_cpumask(mm));
}

void pl_mmu_find_accessed(struct address_space *mapping, pgoff_t first, pgoff_t last,
			  struct pl_accessed *accessed)
{
	struct walk walk = { .accessed = accessed };
	struct vm_area_struct *vma;

	i_mmap_lock_read(mapping);
	for (vma = mappers_iter_first(&mapping->i_mmap, first, last); vma;
	     vma = mappers_iter_next(vma, first, last)) {
		pgoff_t from = max(first, FIRST_PAGE(vma)), to = min(last, LAST_PAGE(vma));
		unsigned long before = accessed->flush->count;

		walk.vma = vma;
		apply_to_existing_page_range(vma->vm_mm,
					     vma->vm_start + PFN_PHYS(from - vma->vm_pgoff),
					     PFN_PHYS(to - from + 1), visit_pte, &walk);
		if (accessed->flush->count != before)
			flush_later(accessed->flush, vma->vm_mm);
	}
	i_mmap_unlock_read(mapping);
}

static void flush_here(void *data)
{
	const struct pl_flush *flush = data;
	unsigned long i;

	/* INVLPG reaches only the current PCID, and user space may run under another. */
	if (flush->count > PL_FLUSH_ADDRESSES || boot_cpu_has(X86_FEATURE_PCID)) {
		__flush_tlb_all();
		return;
	}
	for (i = 0; i < flush->count; i++)
		asm volatile("invlpg (%0)" : : "r" (flush->addresses[i]) : "memory");
}

void pl_mmu_flush(struct pl_flush *flush)
{
	on_each_cpu_mask(&flush->cpus, flush_here, flush, true);
	cpumask_clear(&flush->cpus);
	flush->count = 0;
}

#else /* "hardware" tracking cannot be chosen, so nothing calls these. */

void pl_mmu_find_accessed(struct address_space *mapping, pgoff_t first, pgoff_t last,
			  struct pl_accessed *accessed)
{
}

void pl_mmu_flush(struct pl_flush *flush)
{
}

#endif
