// SPDX-License-Identifier: GPL-2.0
/*
 * Finding accessed bits in the page tables of every process that maps a device.
 * The kernel exports neither its reverse map nor a page-table walker, so this file
 * does both from the inline functions of its headers.
 *
 * Like the kernel's reverse map, it holds i_mmap_rwsem and no mmap_lock. That keeps
 * the upper tables in place, since a VMA leaves the tree before they are freed.
 */
#include <linux/fs.h>
#include <linux/interval_tree_generic.h>
#include <linux/mm.h>
#include <linux/mmu_notifier.h>

#include "arch.h"
#include "walk.h"

#define FIRST_PAGE(vma)	((vma)->vm_pgoff)
#define LAST_PAGE(vma)	((vma)->vm_pgoff + vma_pages(vma) - 1)

/* The kernel does not export its own copy of this iterator. */
INTERVAL_TREE_DEFINE(struct vm_area_struct, shared.rb, unsigned long, shared.rb_subtree_last,
		     FIRST_PAGE, LAST_PAGE, static __maybe_unused, mappers)

static void visit_pte(struct pl_accessed *accessed, struct vm_area_struct *vma,
		      unsigned long address, pte_t *ptep)
{
	pgoff_t page = vma->vm_pgoff + PHYS_PFN(address - vma->vm_start);
	struct pl_flush *flush = accessed->flush;
	pte_t pte = ptep_get(ptep);

	if (!pte_present(pte) || !pte_young(pte) || !accessed->found(accessed, page, pte_pfn(pte)))
		return;

	pl_mmu_clear_accessed(vma, address, ptep);
	if (flush->count < PL_FLUSH_ADDRESSES)
		flush->addresses[flush->count] = address;
	flush->count++;
}

/* Not pmd_same(), since the PMD's own accessed bit can change at any time. */
static bool same_table(pmd_t before, pmd_t now)
{
	return pmd_present(now) && pmd_page_vaddr(now) == pmd_page_vaddr(before);
}

/*
 * MADV_DONTNEED can free a table of PTEs that it has emptied, even while the VMA
 * stays. RCU keeps that table's memory and lock until we are done, and the second
 * look at the PMD tells whether it is still in use. A table that was freed had no
 * PTE left, so there is nothing to try again for.
 */
static void visit_table(struct pl_accessed *accessed, struct vm_area_struct *vma,
			unsigned long address, unsigned long end, pmd_t *pmdp)
{
	spinlock_t *lock;
	pmd_t pmd;

	rcu_read_lock();
	pmd = READ_ONCE(*pmdp);
	if (pmd_present(pmd) && !pmd_leaf(pmd)) {
		lock = pte_lockptr(vma->vm_mm, &pmd);
		spin_lock(lock);
		if (same_table(pmd, READ_ONCE(*pmdp)))
			for (; address != end; address += PAGE_SIZE)
				visit_pte(accessed, vma, address, pte_offset_kernel(&pmd, address));
		spin_unlock(lock);
	}
	rcu_read_unlock();
}

/*
 * Visits one table of PTEs or skips one hole, and returns the address where that ends.
 * Every level narrows @end, even where it has an entry: a level that the architecture
 * lacks is folded into the one above, and knows neither holes nor its own bounds.
 */
static unsigned long visit_next(struct pl_accessed *accessed, struct vm_area_struct *vma,
				unsigned long address, unsigned long end)
{
	pgd_t *pgd = pgd_offset(vma->vm_mm, address);
	p4d_t *p4d;
	pud_t *pud;

	end = pgd_addr_end(address, end);
	if (pgd_none(READ_ONCE(*pgd)))
		return end;
	p4d = p4d_offset(pgd, address);
	end = p4d_addr_end(address, end);
	if (p4d_none(READ_ONCE(*p4d)))
		return end;
	pud = pud_offset(p4d, address);
	end = pud_addr_end(address, end);
	if (!pud_present(READ_ONCE(*pud)))
		return end;
	end = pmd_addr_end(address, end);
	visit_table(accessed, vma, address, end, pmd_offset(pud, address));
	return end;
}

void pl_mmu_find_accessed(struct address_space *mapping, pgoff_t first, pgoff_t last,
			  struct pl_accessed *accessed)
{
	struct vm_area_struct *vma;

	i_mmap_lock_read(mapping);
	for (vma = mappers_iter_first(&mapping->i_mmap, first, last); vma;
	     vma = mappers_iter_next(vma, first, last)) {
		pgoff_t from = max(first, FIRST_PAGE(vma)), to = min(last, LAST_PAGE(vma));
		unsigned long address = vma->vm_start + PFN_PHYS(from - vma->vm_pgoff);
		unsigned long end = address + PFN_PHYS(to - from + 1);
		unsigned long before = accessed->flush->count;

		while (address != end) {
			address = visit_next(accessed, vma, address, end);
			cond_resched();
		}
		if (accessed->flush->count != before)
			pl_mmu_flush_later(accessed->flush, vma->vm_mm);
		if (mm_has_notifiers(vma->vm_mm))
			accessed->other_mmu = true;
	}
	i_mmap_unlock_read(mapping);
}
