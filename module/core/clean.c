// SPDX-License-Identifier: GPL-2.0
/*
 * Dirty pages and their write-back.
 *
 * A page is clean from the start of its write, so that a store during the write
 * dirties it again. The counters follow when the write ends, since only then is
 * it known whether that was a second change from clean to dirty.
 */
#include "clean.h"
#include "evict.h"

#define RETRIES_AT_ONCE 32

void pl_dirty(struct pl_pager *pager, u32 frame)
{
	struct pl_frame *f = pl_frame(pager->table, frame);

	if (pager->setting[PL_SET_WRITE_THROUGH])
		pager->unwritten = true;
	if ((f->flags & PL_F_WRITING) && pager->table->order.cleans)
		pager->overtaken = true;
	if (!(f->flags & (PL_F_DIRTY | PL_F_WRITING))) {
		pl_set_add(&pager->table->store.dirty, frame);
		pager->count[PL_DIRTY]++;
		pl_count(pager, PL_DIRTIED, pl_page_of(f), true);
	}
	f->flags |= PL_F_DIRTY;
}

static bool begin_write(struct pl_pager *pager, u32 frame, bool leaving)
{
	enum pl_protection protection = pl_host_protect(pager, frame, leaving);
	struct pl_table *table = pager->table;
	struct pl_frame *f = pl_frame(table, frame);

	if (protection == PL_BUSY)
		return false;
	f->flags |= PL_F_WRITING;
	pager->writing++;
	if (protection == PL_PROTECTED) {
		f->flags &= ~PL_F_DIRTY;
		if (table->ops->cleaned)
			table->ops->cleaned(&table->policy, frame);
	}
	return true;
}

static void end_write(struct pl_pager *pager, u32 frame, bool failed)
{
	struct pl_frame *f = pl_frame(pager->table, frame);

	pager->writing--;
	pager->failed += failed - !!(f->flags & PL_F_FAILED);
	f->flags &= ~(PL_F_WRITING | PL_F_FAILED);
	if (failed) {
		f->flags |= PL_F_DIRTY | PL_F_FAILED;
		return;
	}

	f->flags |= PL_F_WRITTEN;
	pl_count(pager, PL_WRITEBACKS, pl_page_of(f), true);
	if (f->flags & PL_F_DIRTY) {
		pl_count(pager, PL_DIRTIED, pl_page_of(f), true);
		pager->unwritten = pager->setting[PL_SET_WRITE_THROUGH];
	} else {
		pl_set_remove(&pager->table->store.dirty, frame);
		pager->count[PL_DIRTY]--;
	}
}

static bool joins_cluster(struct pl_pager *pager, u64 page)
{
	u32 frame = pl_find(pager, page);

	return frame != PAGELAB_NO_FRAME && pl_wants_cleaning(pl_frame(pager->table, frame)) &&
	       begin_write(pager, frame, false);
}

bool pl_write(struct pl_pager *pager, u32 frame, bool leaving)
{
	const struct pl_frame *f = pl_frame(pager->table, frame);
	/* A retry goes alone, so that one bad block holds up no other page. */
	u32 most = f->flags & PL_F_FAILED ? 1 : pager->setting[PL_SET_CLUSTER];
	u64 first = pl_page_of(f);
	u32 count = 1;

	if (!begin_write(pager, frame, leaving))
		return false;
	while (count < most && first + count - 1 < pager->last_page &&
	       joins_cluster(pager, first + count))
		count++;
	for (; count < most && first && joins_cluster(pager, first - 1); first--)
		count++;

	if (pl_host_write(pager, first, count))
		return true;
	while (count--)
		end_write(pager, pl_find(pager, first + count), true);
	return false;
}

void pl_write_done(struct pl_pager *pager, u64 first, u32 count, bool failed)
{
	struct pl_table *table = pager->table;
	u32 i;

	pager->count[PL_WRITE_IOS]++;
	pager->count[PL_IO_ERRORS] += failed;
	for (i = 0; i < count; i++) {
		u32 frame = pl_find(pager, first + i);
		struct pl_frame *f = pl_frame(table, frame);

		end_write(pager, frame, failed);
		if (f->flags & PL_F_LEAVING) {
			f->flags &= ~PL_F_LEAVING;
			table->leaving--;
			if (!(f->flags & PL_F_DIRTY))
				pl_evict(table, frame);
		}
	}
}

void pl_write_through(struct pl_pager *pager)
{
	u32 frame;

	if (!pager->unwritten)
		return;
	pager->unwritten = false;
	pl_for_each_owned(pager, dirty, frame) {
		u16 flags = pl_frame(pager->table, frame)->flags;

		if ((flags & (PL_F_DIRTY | PL_F_FAILED)) == PL_F_DIRTY &&
		    ((flags & PL_F_WRITING) || !pl_write(pager, frame, false)))
			pager->unwritten = true;
	}
}

void pl_retry_writes(struct pl_pager *pager)
{
	const struct pl_table *table = pager->table;
	u32 frame = pager->retry_hand;
	bool wrapped = !frame;

	while (pager->failed && pager->writing < RETRIES_AT_ONCE) {
		frame = pl_next_owned(pager, &table->store.dirty, frame);
		if (frame == PL_SET_END) {
			frame = 0;
			if (wrapped)
				break;
			wrapped = true;
			continue;
		}
		if ((pl_frame(table, frame)->flags & (PL_F_FAILED | PL_F_WRITING)) == PL_F_FAILED)
			pl_write(pager, frame, false);
		frame++;
	}
	pager->retry_hand = frame;
}

void pl_redirty_written(struct pl_pager *pager)
{
	u32 frame;

	pager->count[PL_IO_ERRORS]++;
	pl_for_each_owned(pager, used, frame) {
		struct pl_frame *f = pl_frame(pager->table, frame);

		if (f->flags & (PL_F_WRITTEN | PL_F_WRITING))
			pl_dirty(pager, frame);
	}
}
