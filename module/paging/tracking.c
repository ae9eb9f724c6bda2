// SPDX-License-Identifier: GPL-2.0
/*
 * Seeing references to resident pages, by the rules of core/sample.c.
 *
 * "hardware" reads and clears the accessed bits in the page tables. "software" unmaps a page
 * instead, so that its next reference faults. "exact" also unmaps every page as soon as the
 * program moves on to another.
 */
#include "compat.h"
#include "core/pool.h"
#include "core/sample.h"
#include "mmu/arch.h"
#include "mmu/walk.h"
#include "paging.h"
#include "unmap.h"

struct search {
	struct pl_accessed accessed;
	struct pl_pager *pager;
	bool peek;			/* leave the bits as they are */
	bool found;
};

static bool found_accessed(struct pl_accessed *accessed, pgoff_t page, unsigned long pfn)
{
	struct search *search = container_of(accessed, struct search, accessed);
	struct pl_frame *f = pl_find_frame(search->pager, page);

	/* A PTE that points to any other memory maps a private mapping's own copy. */
	if (!f || folio_pfn(f->data) != pfn)
		return false;
	search->found = true;
	if (!search->peek)
		f->flags |= PL_F_ACCESSED;
	return !search->peek;
}

/*
 * Returns whether any of the pages was accessed.
 *
 * A KVM guest or a GPU reaches a process's pages through tables of its own, whose accessed
 * bits a module cannot read. Such pages are unmapped, so that their next reference faults.
 */
static bool search_ptes(struct pl_paging *paging, pgoff_t first, pgoff_t last, bool peek)
{
	struct search search = {
		.accessed = { .found = found_accessed, .flush = &paging->domain->flush },
		.pager = &paging->pager,
		.peek = peek,
	};

	pl_mmu_find_accessed(paging->inode->i_mapping, first, last, &search.accessed);
	if (search.accessed.other_mmu && !peek)
		unmap_mapping_pages(paging->inode->i_mapping, first, last - first + 1, false);
	return search.found;
}

/* This is apart from the walk, so that the policy does not run under a page table's lock. */
static bool take_found(struct pl_frame *f)
{
	struct folio *folio = f->data;
	bool accessed = f->flags & PL_F_ACCESSED;

	f->flags &= ~PL_F_ACCESSED;
	/* When the kernel removes a PTE, it moves the accessed bit to this flag of the folio. */
	if (folio_test_referenced(folio)) {
		folio_clear_referenced(folio);
		accessed = true;
	}
	return accessed;
}

bool pl_host_take_accessed(struct pl_pager *pager, u32 frame)
{
	struct pl_frame *f = pl_frame(pager->table, frame);
	struct folio *folio = f->data;

	if (folio_mapcount(folio))
		search_ptes(pl_paging_of(pager), folio->index, folio->index, false);
	return take_found(f);
}

void pl_host_rearm(struct pl_pager *pager, u32 frame)
{
	pl_unmap_folio(pl_frame(pager->table, frame)->data);
}

bool pl_peek_referenced(struct pl_paging *paging, const struct pl_frame *f)
{
	struct folio *folio = f->data;

	if (f->flags & PL_F_REFERENCED)
		return true;
	if (paging->pager.tracking != PL_HARDWARE || !pl_bit_is_news(f))
		return false;
	return (f->flags & PL_F_ACCESSED) || folio_test_referenced(folio) ||
	       search_ptes(paging, folio->index, folio->index, true);
}

void pl_forget_mapped(struct pl_paging *paging)
{
	paging->tracker.nr_mapped = 0;
}

void pl_note_mapped(struct pl_paging *paging, struct pl_frame *f)
{
	struct pl_tracker *tracker = &paging->tracker;
	unsigned int i;

	pl_note_fault(f);
	if (paging->pager.tracking != PL_EXACT)
		return;
	tracker->mapper = current->pid;
	for (i = 0; i < tracker->nr_mapped; i++)
		if (tracker->mapped[i] == pl_page_of(f))
			return;
	if (tracker->nr_mapped == PL_MAX_MAPPED) {
		pl_unmap_all(paging);
		pl_forget_mapped(paging);
	}
	tracker->mapped[tracker->nr_mapped++] = pl_page_of(f);
}

static void unmap_all_but(struct pl_paging *paging, pgoff_t page)
{
	struct pl_tracker *tracker = &paging->tracker;
	unsigned int i = tracker->nr_mapped;

	while (i--) {
		struct pl_frame *f = pl_find_frame(&paging->pager, tracker->mapped[i]);

		/* A stuck task needs all the pages that it has pinned to be mapped at once. */
		if (f && (f->task_pins || tracker->mapped[i] == page))
			continue;
		if (f)
			pl_unmap_folio(f->data);
		/* Another reference may be a fault that is about to map it, so keep it listed. */
		if (!f || folio_ref_count(f->data) == PL_OWN_REFS)
			tracker->mapped[i] = tracker->mapped[--tracker->nr_mapped];
	}
}

/* Under global allocation a task also moves on when it turns to another member of the pool. */
void pl_unmap_others(struct pl_paging *paging, pgoff_t page)
{
	struct pl_pager *pager = &paging->pager, *member;

	unmap_all_but(paging, page);
	if (pager->tracking != PL_EXACT || pager->table->sole_owner)
		return;
	pl_for_each_member(pager->pool, member)
		if (member != pager && pl_paging_of(member)->tracker.mapper == current->pid)
			unmap_all_but(pl_paging_of(member), ULONG_MAX);
}

static void sample_pages(struct pl_paging *paging, pgoff_t first, pgoff_t count)
{
	if (paging->pager.tracking == PL_HARDWARE)
		search_ptes(paging, first, first + count - 1, false);
	else
		unmap_mapping_pages(paging->inode->i_mapping, first, count, false);
}

/* Returns the first frame that is left, or PL_SET_END. In a pool's table, all frames take time. */
static u32 sample_frames(struct pl_pager *pager, u32 frame, bool searched)
{
	const struct pl_set *used = &pager->table->store.used;
	u32 left = PL_TICK_BATCH;

	for (; (frame = pl_set_next(used, frame)) != PL_SET_END && left; frame++, left--) {
		struct pl_frame *f = pl_frame(pager->table, frame);

		if (f->owner != pager->id)
			continue;
		if (searched)
			pl_saw_bit(pager, frame, take_found(f));
		else
			pl_look(pager, frame, true);
	}
	return frame;
}

bool pl_sample_some(struct pl_paging *paging, struct pl_pass *pass)
{
	struct pl_pager *pager = &paging->pager;

	pl_assert_locked(paging);
	if (!pass->begun || pass->moves != pager->moves || pass->epoch != pager->table->epoch ||
	    pass->tracking != pager->tracking)
		*pass = (struct pl_pass){
			.begun = true,
			.dense = pl_is_dense(paging),
			.tracking = pager->tracking,
			.moves = pager->moves,
			.epoch = pager->table->epoch,
			.pages = pl_pages(paging),
		};

	if (pass->dense && pass->page < pass->pages) {
		pgoff_t count = min_t(pgoff_t, pass->pages - pass->page, PL_TICK_BATCH);

		sample_pages(paging, pass->page, count);
		pass->page += count;
		if (pass->page < pass->pages)
			return false;
	}
	if (pass->dense && pager->tracking != PL_HARDWARE)
		return true;
	pass->frame = sample_frames(pager, pass->frame, pass->dense);
	return pass->frame == PL_SET_END;
}

void pl_sample_all(struct pl_paging *paging)
{
	struct pl_pass pass = {};

	while (!pl_sample_some(paging, &pass))
		cond_resched();
}

int pl_set_tracking(struct pl_paging *paging, enum pl_tracking mode, struct pl_why *why)
{
	if (mode == PL_HARDWARE && pl_mmu_unsupported())
		return pl_refuse(why, -EOPNOTSUPP, "%s", pl_mmu_unsupported());
	if (mode == paging->pager.tracking)
		return 0;
	pl_sample_all(paging);
	paging->pager.tracking = mode;
	pl_forget_mapped(paging);
	if (mode != PL_HARDWARE)
		pl_unmap_all(paging);
	return 0;
}

void pl_tracker_init(struct pl_paging *paging)
{
	paging->pager.tracking = pl_mmu_unsupported() ? PL_SOFTWARE : PL_HARDWARE;
}
