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

static bool in_window(const struct pl_pager *pager, u32 last_used)
{
	return pager->clock - last_used < pager->setting[PL_SET_WINDOW];
}

void pl_note_departure(struct pl_pager *pager, const struct pl_frame *f)
{
	u32 frames;

	if (!pager->measures || !in_window(pager, f->last_used))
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

static u32 measure(struct pl_pager *pager)
{
	struct pl_history *departed = &pager->departed;
	struct pl_memory *entry, *next;
	u32 resident = 0, frame;

	for (entry = pl_history_oldest(departed); entry; entry = next) {
		next = pl_history_at(departed, entry->newer);
		if (!in_window(pager, entry->value))
			pl_history_remove(departed, entry);
	}
	pl_for_each_owned(pager, used, frame)
		resident += in_window(pager, pl_frame(pager->table, frame)->last_used);
	return resident + departed->length;
}

void pl_tick(struct pl_pager *pager)
{
	pl_count(pager, PL_TICKS, 0, false);
	pager->count[PL_FAULT_RATE] = pager->count[PL_MISSES] - pager->misses_at_tick;
	pager->misses_at_tick = pager->count[PL_MISSES];
	if (pager->suspended)
		return;
	if (pager->measures)
		pager->count[PL_WORKING_SET] = measure(pager);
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
