// SPDX-License-Identifier: GPL-2.0
/* Seeing references and stores: the three tracking modes, and the sampling timer. */
#include <linux/pagemap.h>
#include <linux/rmap.h>

#include "device.h"

/* A fault has reported the access that will set the accessed bit next. */
#define PL_F_REPORTED	PL_F_HOST
/* The accessed bit was set, and has been cleared. */
#define PL_F_ACCESSED	(PL_F_HOST << 1)

static bool has_holder(struct folio *folio)
{
	int mapped = folio_mapcount(folio);

	/* Read on both sides, so that a concurrent munmap cannot hide a holder. */
	smp_rmb();
	if (folio_ref_count(folio) != 1 + mapped)
		return true;
	smp_rmb(); /* see above */
	return folio_mapcount(folio) != mapped;
}

bool pl_host_page_held(const struct pl_frame *f)
{
	return folio_test_locked((struct folio *)f->data) || has_holder(f->data);
}

static void unmap(struct folio *folio)
{
	if (folio_mapcount(folio))
		unmap_mapping_pages(folio->mapping, folio->index, 1, false);
}

static void unmap_all(struct pl_device *dev)
{
	unmap_mapping_range(dev->inode->i_mapping, 0, 0, false);
}

/*
 * A fault takes its reference under our lock, so a count of 1 stays 1. It hands
 * that reference to its PTE, and from then on has only the folio's lock.
 */
bool pl_host_unmap(struct pl_pager *pager, u32 frame)
{
	struct folio *folio = pl_frame(pager->table, frame)->data;

	unmap(folio);
	if (folio_ref_count(folio) != 1)
		return false;
	smp_rmb(); /* a holder locks or dirties the page before its reference goes */
	if (!folio_trylock(folio))
		return false;
	if (folio_test_dirty(folio))
		pl_dirty(pager, frame);
	/* Or the folio's next page would start with a reference. */
	folio_clear_referenced(folio);
	folio_unlock(folio);
	return true;
}

enum pl_protection pl_host_protect(struct pl_pager *pager, u32 frame, bool leaving)
{
	struct folio *folio = pl_frame(pager->table, frame)->data;
	bool held;

	/* A write fault has the lock from page_mkwrite() until its PTE is writable. */
	if (!folio_trylock(folio))
		return PL_BUSY;
	if (leaving)
		unmap(folio);
	else
		folio_mkclean(folio);
	held = has_holder(folio);
	folio_clear_dirty(folio);
	folio_unlock(folio);
	return held ? PL_STILL_WRITABLE : PL_PROTECTED;
}

struct search {
	struct pl_accessed accessed;
	struct pl_device *dev;
	bool peek, found;
};

static bool found_accessed(struct pl_accessed *accessed, pgoff_t page, unsigned long pfn)
{
	struct search *search = container_of(accessed, struct search, accessed);
	struct pl_frame *f = pl_find_frame(&search->dev->pager, page);

	/* Otherwise it is a private mapping's copy. */
	if (!f || folio_pfn(f->data) != pfn)
		return false;
	search->found = true;
	if (!search->peek)
		f->flags |= PL_F_ACCESSED;
	return !search->peek;
}

static bool search_ptes(struct pl_device *dev, pgoff_t first, pgoff_t last, bool peek)
{
	struct search search = {
		.accessed = { .found = found_accessed, .flush = &dev->domain->flush },
		.dev = dev,
		.peek = peek,
	};

	pl_mmu_find_accessed(dev->inode->i_mapping, first, last, &search.accessed);
	return search.found;
}

static void report_accessed(struct pl_pager *pager, u32 frame)
{
	struct pl_frame *f = pl_frame(pager->table, frame);
	struct folio *folio = f->data;
	u16 flags = f->flags;

	/* Where the kernel puts the accessed bit of a PTE that it zaps. */
	if (folio_test_referenced(folio)) {
		folio_clear_referenced(folio);
		flags |= PL_F_ACCESSED;
	}
	f->flags &= ~(PL_F_ACCESSED | PL_F_REPORTED);
	if ((flags & PL_F_ACCESSED) && !(flags & (PL_F_REPORTED | PL_F_UNTOUCHED | PL_F_LOADING)))
		pl_reference(pager, frame, false);
}

void pl_host_sample(struct pl_pager *pager, u32 frame, bool rearm)
{
	struct folio *folio = pl_frame(pager->table, frame)->data;
	struct pl_device *dev = pl_device_of(pager);

	if (dev->tracking == PL_HARDWARE) {
		if (folio_mapcount(folio))
			search_ptes(dev, folio->index, folio->index, false);
		report_accessed(pager, frame);
	} else if (rearm) {
		unmap(folio);
	}
}

/* R as a policy would find it, but changing nothing. */
bool pl_peek_referenced(struct pl_device *dev, const struct pl_frame *f)
{
	struct folio *folio = f->data;

	if (f->flags & PL_F_REFERENCED)
		return true;
	return dev->tracking == PL_HARDWARE && !(f->flags & (PL_F_REPORTED | PL_F_UNTOUCHED)) &&
	       (folio_test_referenced(folio) || search_ptes(dev, folio->index, folio->index, true));
}

/* A fault is about to map the page, and has reported its reference. */
void pl_expose(struct pl_device *dev, struct pl_frame *f)
{
	unsigned int i;

	f->flags |= PL_F_REPORTED;
	if (dev->tracking != PL_EXACT)
		return;
	for (i = 0; i < dev->nr_exposed; i++)
		if (dev->exposed[i] == pl_page_of(f))
			return;
	if (dev->nr_exposed == PL_MAX_EXPOSED) {
		unmap_all(dev);
		dev->nr_exposed = 0;
	}
	dev->exposed[dev->nr_exposed++] = pl_page_of(f);
}

/* Exact tracking: a move to @page unmaps the others, but for those that a stuck task needs. */
void pl_conceal_others(struct pl_device *dev, pgoff_t page)
{
	unsigned int i = dev->nr_exposed;

	while (i--) {
		struct pl_frame *f = pl_find_frame(&dev->pager, dev->exposed[i]);

		if (f && (f->task_pins || dev->exposed[i] == page))
			continue;
		if (f)
			unmap(f->data);
		/* A holder may be a fault that has yet to map it. */
		if (!f || folio_ref_count(f->data) == 1)
			dev->exposed[i] = dev->exposed[--dev->nr_exposed];
	}
}

/* Brings every R up to date, and makes sure that each page's next reference is seen. */
void pl_sample_all(struct pl_device *dev)
{
	u32 frame;

	pl_assert_locked(dev);
	if (dev->tracking != PL_HARDWARE) {
		unmap_all(dev);
		return;
	}
	search_ptes(dev, 0, ULONG_MAX, false);
	pl_for_each_owned(&dev->pager, used, frame)
		report_accessed(&dev->pager, frame);
}

void pl_set_tracking(struct pl_device *dev, enum pl_tracking tracking)
{
	if (tracking == dev->tracking)
		return;
	pl_sample_all(dev);
	dev->tracking = tracking;
	dev->nr_exposed = 0;
	if (tracking != PL_HARDWARE)
		unmap_all(dev);
}

void pl_run_tick(struct pl_device *dev)
{
	pl_sample_all(dev);
	pl_tick(&dev->pager);
}

/* The timer runs only while something maps the device. */
void pl_arm_timer(struct pl_device *dev)
{
	pl_assert_locked(dev);
	if (dev->mappings && dev->interval_ms)
		mod_delayed_work(pl_wq, &dev->timer, msecs_to_jiffies(dev->interval_ms));
	else
		cancel_delayed_work(&dev->timer);
}

void pl_timer_work(struct work_struct *work)
{
	struct pl_device *dev = container_of(work, struct pl_device, timer.work);

	pl_lock(dev);
	if (dev->mappings && dev->interval_ms)
		pl_run_tick(dev);
	pl_arm_timer(dev);
	pl_unlock(dev);
}
