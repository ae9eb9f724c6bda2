/* SPDX-License-Identifier: GPL-2.0 */
/* Bringing pages in: the one that was missed, and those that may follow it. */
#ifndef PAGELAB_LOAD_H
#define PAGELAB_LOAD_H

#include "pager.h"

enum pl_advice {
	PL_NORMAL,
	PL_SEQUENTIAL,
	PL_RANDOM,
};

/* A load, from pl_begin_miss() or pl_begin_preload() to pl_admit(). */
struct pl_miss {
	u64 page;
	u32 ahead;			/* pages after it to load as well */
	bool demand;			/* something has touched the page */
	bool write;
	bool has_successor;
	bool clean_only;		/* do not wait for a write */
	bool spare_neighbours;		/* do not wait for another pager's */
	u64 successor;
	struct pl_pager *pager;
	struct pagelab_arrival arrival;
	const struct pl_table *told;	/* whose policy has heard of the arrival, and */
	u32 told_epoch;
	u32 needed, evicted, waits;
	bool waiting;
	u64 victim;			/* the key of the page that PL_WAIT waits for */
};

enum pl_room {
	PL_READY,	/* go on with pl_admit() */
	PL_WAIT,	/* ask again once pl_leaving_victims_owner() is NULL */
	PL_FULL,	/* nothing can go, and no more can be borrowed */
};

/* Plans the load of a page that was touched, with what the settings and @advice add to it. */
void pl_begin_miss(struct pl_pager *pager, struct pl_miss *miss, u64 page, bool write,
		   enum pl_advice advice);
/* Plans as much of a range as the frames hold. @first is within the file, and @count is not 0. */
void pl_begin_preload(struct pl_pager *pager, struct pl_miss *miss, u64 first, u64 count);
/* Evicts for the whole load before any of it is inserted, so that it cannot evict itself. */
enum pl_room pl_make_room(struct pl_miss *miss);
/* NULL once the victim that PL_WAIT was about has gone, or is going to stay. */
struct pl_pager *pl_leaving_victims_owner(const struct pl_miss *miss);
/*
 * Gives the pages their frames, straight after PL_READY, and queues their reads.
 * The missed page's read comes first; a rescued page has none.
 */
int pl_admit(struct pl_miss *miss);
/* Makes the pages of a read resident, or gives up their frames if it @failed. */
void pl_read_done(struct pl_pager *pager, u64 first, u32 count, bool failed);
/* Notes that @page was wanted, and would have missed without prefetching. */
void pl_learn(struct pl_pager *pager, u64 page);

#endif
