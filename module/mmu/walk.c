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

static void visit_ptes(struct pl_accessed *accessed, struct vm_area_struct *vma,
		       unsigned long address, unsigned long end, pte_t *ptep)
{
	pgoff_t page = vma->vm_pgoff + PHYS_PFN(address - vma->vm_start);
	struct pl_flush *flush = accessed->flush;

	for (; address != end; address += PAGE_SIZE, page++, ptep++) {
		pte_t pte = ptep_get(ptep);

		if (!pte_young(pte) || !pte_present(pte) ||
		    !accessed->found(accessed, page, pte_pfn(pte)))
			continue;
		pl_mmu_clear_accessed(vma, address, ptep);
		if (flush->count < PL_FLUSH_ADDRESSES)
			flush->addresses[flush->count] = address;
		flush->count++;
	}
}

/* The PMD's own accessed bit can change at any time, so it may differ and still be the same. */
static bool same_table(pmd_t before, pmd_t now)
{
	return likely(pmd_val(now) == pmd_val(before)) ||
	       (pmd_present(now) && pmd_page_vaddr(now) == pmd_page_vaddr(before));
}

/* This needs no lock. But a PTE that is not present may be in the middle of a change. */
static bool is_idle(pte_t *ptep)
{
	pte_t pte = ptep_get(ptep);

	return !pte_young(pte) && pte_present(pte);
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
	pte_t *ptep;
	pmd_t pmd;

	rcu_read_lock();
	pmd = READ_ONCE(*pmdp);
	if (!pmd_present(pmd) || pmd_leaf(pmd))
		goto out;
	ptep = pte_offset_kernel(&pmd, address);
	if (end - address == PAGE_SIZE && is_idle(ptep))
		goto out;

	lock = pte_lockptr(vma->vm_mm, &pmd);
	spin_lock(lock);
	if (same_table(pmd, READ_ONCE(*pmdp)))
		visit_ptes(accessed, vma, address, end, ptep);
	spin_unlock(lock);
out:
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
	vma = mappers_iter_first(&mapping->i_mmap, first, last);
	while (vma) {
		pgoff_t from = max(first, FIRST_PAGE(vma)), to = min(last, LAST_PAGE(vma));
		unsigned long address = vma->vm_start + PFN_PHYS(from - vma->vm_pgoff);
		unsigned long end = address + PFN_PHYS(to - from + 1);
		unsigned long before = accessed->flush->count;

		while ((address = visit_next(accessed, vma, address, end)) != end)
			cond_resched();
		if (accessed->flush->count != before)
			pl_mmu_flush_later(accessed->flush, vma->vm_mm);
		if (mm_has_notifiers(vma->vm_mm))
			accessed->other_mmu = true;
		vma = mappers_iter_next(vma, first, last);
		if (vma)
			cond_resched();
	}
	i_mmap_unlock_read(mapping);
}
