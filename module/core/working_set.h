/* SPDX-License-Identifier: GPL-2.0 */
/* Ticks, the working set that they measure, and suspension. */
#ifndef PAGELAB_WORKING_SET_H
#define PAGELAB_WORKING_SET_H

#include "pager.h"

/* Whether a page that was last used at that time is in the working set. */
static inline bool pl_is_recent(const struct pl_pager *pager, u32 last_used)
{
	return pager->clock - last_used < pager->setting[PL_SET_WINDOW];
}

/*
 * Does a part of the coming tick's measuring, and returns whether all is done. Paging may go on
 * between the parts, and the result is still that of the moment of the tick.
 */
bool pl_measure_some(struct pl_pager *pager, u32 count);

/* For that, call this with 1 for a frame that is filled, -1 for one freed, and both around a use. */
static inline void pl_remeasure(struct pl_pager *pager, u32 frame, int change)
{
	if (unlikely(frame < pager->measured) &&
	    pl_is_recent(pager, pl_frame(pager->table, frame)->last_used))
		pager->measured_recent += change;
}

/* Call it when the window or the frames' numbers change. */
static inline void pl_restart_measuring(struct pl_pager *pager)
{
	pager->measured = 0;
	pager->measured_recent = 0;
}

/* Runs a tick, once the host has sampled every page. A suspended pager's time stands still. */
void pl_tick(struct pl_pager *pager);
/* Keeps an evicted page in the working set until the window has passed. */
void pl_note_departure(struct pl_pager *pager, const struct pl_frame *f);
/* Notes that a page is being loaded again, and returns when it was last used. */
u32 pl_note_return(struct pl_pager *pager, u64 page);
/* The host makes a suspended pager's misses wait, and pl_reclaim() takes its pages. */
void pl_set_suspended(struct pl_pager *pager, enum pl_suspender by, bool suspended);
/* After a suspension, gives the pages to preload, one a call, while frames are free. */
bool pl_next_saved_page(struct pl_pager *pager, u64 *page);

#endif
