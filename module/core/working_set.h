/* SPDX-License-Identifier: GPL-2.0 */
/* Ticks, the working set that they measure, and suspension. */
#ifndef PAGELAB_WORKING_SET_H
#define PAGELAB_WORKING_SET_H

#include "pager.h"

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
