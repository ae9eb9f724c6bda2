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
	u32 moves;			/* between tables, which renumber the frames */
	u8 id;
	u64 last_page;			/* that a prefetch may load */
	u64 pages;			/* its size, for proportional allocation */
	u32 setting[PL_NR_SETTINGS];
	u64 count[PL_NR_COUNTERS];	/* read them with pl_read_counters() */

	u32 share;			/* frames, the page buffer's included */
	u32 buffer_size;
	struct pl_history buffer;	/* evicted pages that keep their contents */

	u32 writing;			/* frames with PL_F_WRITING */
	u32 failed;			/* frames with PL_F_FAILED */
	u32 retry_hand;
	bool unwritten;			/* write-through has work to do */

	struct pl_history successors;	/* the page that was wanted after each page */
	u64 last_wanted;
	bool has_last_wanted;

	bool measures;			/* keep the departed, for the working set */
	struct pl_history departed;	/* evicted, and last used within the window */
	u32 clock;			/* ticks, but for those while suspended */
	u64 misses_at_tick;

	struct pl_pool *pool;
	u64 misses_at_pool_tick;
	u64 turn_began;			/* the pool's tick at the last suspension or return */
	unsigned int suspended;		/* enum pl_suspender */
	u32 saved_pages;		/* of the departed, those that a suspension sent */

	bool on_trace;			/* a replay tells the future: */
	u64 next_use;

	struct pl_table own_table;
};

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

/* The page buffer keeps a page's data, with PL_F_WRITTEN in the pointer's lowest bit. */
#define PL_KEPT_WRITTEN 1UL

static inline void *pl_kept_data(u64 kept)
{
	return (void *)((unsigned long)kept & ~PL_KEPT_WRITTEN);
}

enum pl_room {
	PL_READY,	/* go on with pl_admit() */
	PL_WAIT,	/* ask again once pl_leaving_victims_owner() is NULL */
	PL_FULL,	/* nothing can go, and no more can be borrowed */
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

/* pager.c */
int pl_pager_init(struct pl_pager *pager, u8 id, const struct pagelab_policy_ops *ops);
void pl_pager_destroy(struct pl_pager *pager);
int pl_pager_forget(struct pl_pager *pager);
void pl_pager_set_share(struct pl_pager *pager, u32 share, u32 most_buffered);
void pl_pager_reshare(struct pl_pager *pager);
void pl_reference(struct pl_pager *pager, u32 frame, bool write);
void pl_read_counters(const struct pl_pager *pager, u64 *values);
bool pl_under_hand(struct pl_table *table, u32 frame);
int pl_describe_frame(struct pl_table *table, u32 frame, char *buf, size_t size);

/* load.c */
void pl_begin_miss(struct pl_pager *pager, struct pl_miss *miss, u64 page, bool write,
		   enum pl_advice advice);
void pl_begin_preload(struct pl_pager *pager, struct pl_miss *miss, u64 first, u64 count);
enum pl_room pl_make_room(struct pl_miss *miss);
struct pl_pager *pl_leaving_victims_owner(const struct pl_miss *miss);
int pl_admit(struct pl_miss *miss);
void pl_read_done(struct pl_pager *pager, u64 first, u32 count, bool failed);
void pl_learn(struct pl_pager *pager, u64 page);

/* evict.c */
enum pl_eviction {
	PL_GONE,
	PL_LEAVING,
	PL_STAYS,
};

u32 pl_choose_victim(struct pl_pager *pager, const struct pl_miss *miss);
enum pl_eviction pl_evict(struct pl_table *table, u32 frame);
void pl_discard(struct pl_pager *pager, u32 frame);
void pl_evict_all(struct pl_pager *pager);
bool pl_wants_reclaim(const struct pl_pager *pager);
bool pl_reclaim(struct pl_pager *pager, bool hurry);
void pl_trim_buffer(struct pl_pager *pager, u32 arriving);
void pl_empty_buffer(struct pl_pager *pager);

/* clean.c */
void pl_dirty(struct pl_pager *pager, u32 frame);
bool pl_write(struct pl_pager *pager, u32 frame, bool leaving);
void pl_write_done(struct pl_pager *pager, u64 first, u32 count, bool failed);
void pl_write_through(struct pl_pager *pager);
void pl_retry_writes(struct pl_pager *pager);
void pl_distrust_writes(struct pl_pager *pager);

/* working_set.c */
void pl_tick(struct pl_pager *pager);
void pl_note_departure(struct pl_pager *pager, const struct pl_frame *f);
u32 pl_note_return(struct pl_pager *pager, u64 page);
void pl_set_suspended(struct pl_pager *pager, enum pl_suspender by, bool suspended);
bool pl_next_saved_page(struct pl_pager *pager, u64 *page);

#endif
