// SPDX-License-Identifier: GPL-2.0
/*
 * Ticks, the working set that they measure, and suspension.
 *
 * The working set is the pages used in the last "window" ticks, resident or not.
 */
#include "pool.h"
#include "working_set.h"

#define MIN_DEPARTED	1024U
#define LONG_AGO	(1U << 30)

void pl_note_departure(struct pl_pager *pager, const struct pl_frame *f)
{
	u32 frames;

	if (!pager->measures || !pl_is_recent(pager, f->last_used))
		return;
	frames = pager->pool ? pager->pool->setting[PL_POOL_FRAMES] : pager->share;
	pl_history_add(&pager->departed, 0, pl_page_of(f), f->last_used,
		       max(frames, MIN_DEPARTED));
	pager->saved_pages += !!pager->suspended;
}

u32 pl_note_return(struct pl_pager *pager, u64 page)
{
	u64 last_used = pager->clock - LONG_AGO;

	pl_history_take(&pager->departed, page, &last_used);
	return last_used;
}

/* An entry's place never changes, so the same numbers serve for the frames and the departed. */
static void measure_below(struct pl_pager *pager, u32 end)
{
	const struct pl_set *used = &pager->table->store.used;
	struct pl_history *departed = &pager->departed;
	u32 at;

	for (at = pager->measured + 1; at <= min(end, departed->touched); at++) {
		struct pl_memory *entry = pl_history_at(departed, at);

		if (!pl_is_recent(pager, entry->value) && pl_history_find(departed, entry->key) == entry)
			pl_history_remove(departed, entry);
	}
	for (at = pl_set_next(used, pager->measured); at < end; at = pl_set_next(used, at + 1)) {
		const struct pl_frame *f = pl_frame(pager->table, at);

		pager->measured_recent += f->owner == pager->id && pl_is_recent(pager, f->last_used);
	}
	pager->measured = end;
}

bool pl_measure_some(struct pl_pager *pager, u32 count)
{
	u32 end = max(pager->table->policy.span, pager->departed.touched);

	if (pager->suspended)
		return true;
	if (pager->measured < end)
		measure_below(pager, min(end, pager->measured + count));
	return pager->measured >= end;
}

void pl_tick(struct pl_pager *pager)
{
	pl_count(pager, PL_TICKS, 0, false);
	pager->count[PL_FAULT_RATE] = pager->count[PL_MISSES] - pager->misses_at_tick;
	pager->misses_at_tick = pager->count[PL_MISSES];
	if (pager->suspended)
		return;
	if (pager->measures) {
		pl_measure_some(pager, 2 * PL_MAX_FRAMES);
		pager->count[PL_WORKING_SET] = pager->measured_recent + pager->departed.length;
		pl_restart_measuring(pager);
	}
	pager->clock++;
	pl_table_tick(&pager->own_table);
}

void pl_set_suspended(struct pl_pager *pager, enum pl_suspender by, bool suspended)
{
	if (suspended && !pager->suspended) {
		pager->count[PL_SUSPENSIONS]++;
		pager->saved_pages = 0;
	}
	pager->suspended = suspended ? pager->suspended | by : pager->suspended & ~by;
	if (!pager->suspended && !pager->setting[PL_SET_PREPAGE])
		pager->saved_pages = 0;
}

bool pl_next_saved_page(struct pl_pager *pager, u64 *page)
{
	const struct pagelab_policy *p = &pager->table->policy;
	const struct pl_history *departed = &pager->departed;

	if (pager->suspended || !pager->saved_pages)
		return false;
	if (!departed->length || p->resident >= p->limit) {
		pager->saved_pages = 0;
		return false;
	}
	pager->saved_pages--;
	*page = pl_history_at(departed, departed->lists[0].newest)->key;
	return true;
}
