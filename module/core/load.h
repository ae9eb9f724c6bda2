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
	bool urgent;			/* it may borrow as many frames again as others may */
	bool has_successor;
	bool clean_only;		/* take no victim that would have to be written first */
	bool neighbours_clean_only;	/* the same, but only among other pool members' pages */
	u64 successor;			/* the page that followed this one last time */
	struct pl_pager *pager;
	struct pagelab_arrival arrival;
	/* The table and the epoch whose policy was told of this miss, so that it is told once. */
	const struct pl_table *told;
	u32 told_epoch;
	u32 frame;			/* the missed page's, as pl_admit() leaves it */
	u32 needed;			/* frames that the load needs */
	u32 evicted;			/* victims that have gone so far */
	u32 waits;			/* times that it has waited for a victim's write */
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
/* Remembers for correlation prefetching that @page was wanted after the previous one. */
void pl_learn(struct pl_pager *pager, u64 page);

#endif
