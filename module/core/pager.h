/* SPDX-License-Identifier: GPL-2.0 */
/* A pager: one device's pages, and every decision about them. It never waits. */
#ifndef PAGELAB_PAGER_H
#define PAGELAB_PAGER_H

#include "host.h"
#include "settings.h"
#include "table.h"

enum pl_suspender {
	PL_BY_USER	= BIT(0),
	PL_BY_POOL	= BIT(1),
};

struct pl_pager {
	struct pl_table *table;		/* own_table, or the pool's under global allocation */
	u32 moves;			/* counts moves to another table; each renumbers frames */
	u8 id;
	u64 last_page;			/* the highest page that a prefetch may load */
	u64 pages;			/* its size, for proportional allocation */
	u32 setting[PL_NR_SETTINGS];
	enum pl_tracking tracking;	/* the host sets it */
	u64 count[PL_NR_COUNTERS];	/* read them with pl_read_counters() */

	u32 share;			/* frames that it may use, with the page buffer's */
	u32 buffer_size;
	struct pl_history buffer;	/* evicted pages that keep their contents */

	u32 writing;			/* frames with PL_F_WRITING */
	u32 failed;			/* frames with PL_F_FAILED */
	u32 retry_hand;
	bool overtaken;			/* a store has met a write that the policy may have started */
	bool unwritten;			/* write-through has work to do */

	struct pl_history successors;	/* the page that was wanted after each page */
	u64 last_wanted;
	bool has_last_wanted;

	bool measures;			/* whether the working set is measured */
	struct pl_history departed;	/* evicted pages that are still in the working set */
	u32 clock;			/* counts ticks, and stands still during a suspension */
	u32 measured;			/* the coming tick has measured the frames below this */
	u32 measured_recent;		/* and so many of them are in the working set */
	u64 misses_at_tick;

	struct pl_pool *pool;
	u64 misses_at_pool_tick;
	u64 turn_began;			/* the pool's tick at the last suspension or return */
	unsigned int suspended;		/* enum pl_suspender */
	u32 saved_pages;		/* how many of the departed a suspension evicted */

	bool on_trace;			/* a trace is being run, so next_use is known */
	u64 next_use;			/* when the current reference's page is used again */

	struct pl_table own_table;
};

/* Unique among the pagers of a table. Pager 0 may use all 64 bits for its pages. */
static inline u64 pl_key(const struct pl_pager *pager, u64 page)
{
	return page ^ (u64)pager->id << 56;
}

static inline u64 pl_page_of(const struct pl_frame *f)
{
	return f->key ^ (u64)f->owner << 56;
}

static inline u32 pl_find(const struct pl_pager *pager, u64 page)
{
	return pl_table_find(pager->table, pl_key(pager, page));
}

static inline struct pl_frame *pl_find_frame(const struct pl_pager *pager, u64 page)
{
	u32 frame = pl_find(pager, page);

	return frame == PAGELAB_NO_FRAME ? NULL : pl_frame(pager->table, frame);
}

static inline void pl_count(struct pl_pager *pager, enum pl_counter counter, u64 page, bool write)
{
	pager->count[counter]++;
	pl_host_event(pager, counter, page, write);
}

static inline bool pl_wants_cleaning(const struct pl_frame *f)
{
	return (f->flags & (PL_F_DIRTY | PL_F_WRITING | PL_F_FAILED)) == PL_F_DIRTY;
}

/* The pager's next frame in one of its table's sets. */
u32 pl_next_owned(const struct pl_pager *pager, const struct pl_set *set, u32 from);

#define pl_for_each_owned(pager, set, frame)						\
	for (frame = pl_next_owned(pager, &(pager)->table->store.set, 0);		\
	     frame != PL_SET_END;							\
	     frame = pl_next_owned(pager, &(pager)->table->store.set, frame + 1))

/* Sets up a zeroed pager, with the default settings. */
int pl_pager_init(struct pl_pager *pager, u8 id, const struct pagelab_policy_ops *ops);
/* The pager must be in no pool, and the host must have dropped its pages. */
void pl_pager_destroy(struct pl_pager *pager);
/* Forgets all history and zeroes the counters. Pages still here count as just loaded. */
int pl_pager_forget(struct pl_pager *pager);
/* Gives the pager @share frames, of which the page buffer gets @most_buffered at most. */
void pl_pager_set_share(struct pl_pager *pager, u32 share, u32 most_buffered);
/* Works the share out again. Call it when something has changed that the share depends on. */
void pl_pager_reshare(struct pl_pager *pager);
/* Counts a hit on a resident page, and tells the policy. */
void pl_reference(struct pl_pager *pager, u32 frame, bool write);
/* Fills in all PL_NR_COUNTERS values, also those that are worked out from others. */
void pl_read_counters(const struct pl_pager *pager, u64 *values);

#endif
