/* SPDX-License-Identifier: GPL-2.0 */
/* A frame table: the resident pages, and the policy that orders them. */
#ifndef PAGELAB_TABLE_H
#define PAGELAB_TABLE_H

#include "history.h"
#include "set.h"

#define PL_MAX_FRAMES		(1U << 24)
#define PL_MAX_BORROWED		2048
#define PL_MAX_PAGERS		256

enum pl_frame_flags {
	PL_F_USED	= BIT(0),
	PL_F_REFERENCED	= BIT(1),
	PL_F_DIRTY	= BIT(2),
	PL_F_LOADING	= BIT(3),
	PL_F_WRITING	= BIT(4),
	PL_F_LEAVING	= BIT(5),	/* a victim: it goes when its write ends */
	PL_F_FAILED	= BIT(6),	/* its last write failed */
	PL_F_UNTOUCHED	= BIT(7),	/* prefetched, and not referenced since */
	PL_F_WRITTEN	= BIT(8),	/* written back since it was loaded */
	PL_F_COUNTED	= BIT(9),	/* a fault has counted the access that sets the accessed bit */
	PL_F_HOST	= BIT(10),	/* this bit and those above are the host's */
};

struct pl_frame {
	u64 key;		/* the page and its owner, from pl_key() */
	void *data;		/* from pl_host_alloc_page() */
	u32 chain;		/* the next frame of its hash bucket, plus 1 */
	u32 loaded;		/* the order of loading; wraps */
	u32 last_used;		/* the owner's clock at the last reference */
	u16 flags;
	u8 task_pins;		/* tasks that cannot make progress without the page */
	u8 owner;
};

/* Each field holds a frame's or a queue's number plus 1, so that 0 means none. */
struct pl_link {
	u32 older, newer, queue;
};

struct pl_rank {
	u64 major, minor;
	u32 frame;
};

/* Everything that grows with the table, in one allocation. */
struct pl_storage {
	u32 capacity;
	unsigned int hash_bits;
	struct pl_frame *frames;	/* the allocation starts here */
	u32 *buckets;
	struct pl_set used, holes, dirty, marks;
	u32 lone_hole;			/* plus 1: the only hole, which is then not in the set */
	struct pl_link *links;
	struct pl_link *dropped;	/* for one shadow after another, a link for each frame */
	struct pl_rank *heap;
	u32 *heap_place;		/* each frame's index in the heap, plus 1 */
	void *frame_state;
	void *state;
};

/* The core's part of a policy's state; zeroed when a policy starts. */
struct pl_order {
	struct pl_list queues[PAGELAB_QUEUES];
	u32 ranked;
	u32 hand;
	bool has_hand;
	bool cleans;			/* the policy has asked for a write-back */
	u32 last_missed;		/* the frame that the last miss got, plus 1 */
	u32 last_looked_at;		/* the frame of the policy's last look, plus 1 */
	u32 last_evictable;		/* the last frame that it was told may go, plus 1 */
	u64 draws;
	struct pl_history history;
};

struct pl_table {
	struct pagelab_policy policy;
	const struct pagelab_policy_ops *ops;
	struct pl_storage store;
	struct pl_order order;
	u32 epoch;			/* rises when a policy starts */
	u32 loads;
	u32 leaving;			/* frames with PL_F_LEAVING */
	u32 fallback_hand;
	bool refilling;			/* between the low and the high watermark */
	bool sampled;			/* the R bits are current, so the host is not asked */
	u8 nested_references;		/* calls of the policy's reference() that are under way */
	bool may_write;			/* the policy may ask for a write-back now */
	struct pl_pager *sole_owner;	/* the table's only pager, or NULL in a pool's table */
	struct pl_pager **owners;	/* the pagers of a pool's table, by id */
	struct pl_pager *caller;	/* the pager for which the policy is running */
	const struct pl_miss *miss;	/* the miss for which a victim is being chosen */
	struct pl_shadows *shadows;	/* if the policy has any */
	struct pl_shadows *shadow_of;	/* if this is the table of one of those */
};

/* Gives a zeroed or a running table a new policy. On failure nothing changes. */
int pl_table_start(struct pl_table *table, const struct pagelab_policy_ops *ops);
/* Makes the policy forget all but its parameters. It cannot fail for an empty table. */
int pl_table_restart(struct pl_table *table);
/* Drops all pages and the policy's state, and tells nobody. */
void pl_table_wipe(struct pl_table *table);
/* Frees the table's own memory, but not its pages'. */
void pl_table_destroy(struct pl_table *table);
/* Makes sure that @more pages can be inserted. */
int pl_table_reserve(struct pl_table *table, u32 more);
/* Puts a page into the lowest free frame; pl_table_reserve() has made sure of one. */
u32 pl_table_insert(struct pl_table *table, const struct pl_frame *contents,
		    const struct pagelab_arrival *arrival);
/* Frees a frame, and tells the policy whether its page was @evicted or only withdrawn. */
void pl_table_remove(struct pl_table *table, u32 frame, bool evicted);
/* Gives the policy a tick. The host has just sampled every page. */
void pl_table_tick(struct pl_table *table);
/*
 * Whether the policy acts on a tick. It then takes every R bit as just sampled, so no fault may
 * come between the sampling and the tick.
 */
bool pl_acts_on_ticks(const struct pagelab_policy_ops *ops);
/* False for every frame if the policy has never moved a hand. */
bool pl_under_hand(struct pl_table *table, u32 frame);
/* Puts the policy's own words on a frame into @buf, and returns their length. */
int pl_describe_frame(struct pl_table *table, u32 frame, char *buf, size_t size);

static inline unsigned int pl_count_shadows(const struct pagelab_policy_ops *ops)
{
	unsigned int count = 0;

	while (count < PAGELAB_MAX_SHADOWS && ops->shadows[count])
		count++;
	return count;
}

static inline struct pl_table *pl_table_of(struct pagelab_policy *p)
{
	return container_of(p, struct pl_table, policy);
}

static inline struct pl_frame *pl_frame(const struct pl_table *table, u32 frame)
{
	return &table->store.frames[frame];
}

/* Every frame number that comes from a policy passes through here. */
static inline bool pl_in_use(const struct pl_table *table, u32 frame)
{
	return frame < table->policy.span && (pl_frame(table, frame)->flags & PL_F_USED);
}

static inline struct pl_pager *pl_owner(const struct pl_table *table, u32 frame)
{
	return table->sole_owner ?: table->owners[pl_frame(table, frame)->owner];
}

static inline u32 *pl_bucket(const struct pl_storage *store, u64 key)
{
	return &store->buckets[pl_hash(key, store->hash_bits)];
}

static inline u32 pl_table_find(const struct pl_table *table, u64 key)
{
	u32 link = *pl_bucket(&table->store, key);

	while (link && pl_frame(table, link - 1)->key != key)
		link = pl_frame(table, link - 1)->chain;
	return link - 1;
}

#endif
