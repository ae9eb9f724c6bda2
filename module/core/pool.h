/* SPDX-License-Identifier: GPL-2.0 */
/* A pool: pagers that share one budget of frames. */
#ifndef PAGELAB_POOL_H
#define PAGELAB_POOL_H

#include "pager.h"

struct pl_pool {
	u32 setting[PL_NR_POOL_SETTINGS];
	struct pl_pager *members[PL_MAX_PAGERS];	/* by id */
	u32 nr_members;
	u64 ticks;
	u64 last_turn;			/* the tick at which load control last acted */
	struct pl_table table;		/* in use under global allocation */
};

static inline struct pl_pager *pl_next_member(const struct pl_pool *pool, unsigned int id)
{
	while (id < PL_MAX_PAGERS && !pool->members[id])
		id++;
	return id < PL_MAX_PAGERS ? pool->members[id] : NULL;
}

#define pl_for_each_member(pool, m) \
	for (m = pl_next_member(pool, 0); m; m = pl_next_member(pool, m->id + 1))

/* A policy needs one frame, so no share is 0. */
static inline u32 pl_minimum(const struct pl_pager *pager)
{
	return max(pager->setting[PL_SET_MIN_FRAMES], 1U);
}

/* Sets up a zeroed pool, with the default settings. */
int pl_pool_init(struct pl_pool *pool, const struct pagelab_policy_ops *ops);
/* Fails unless the members' minimums, and @extra frames, fit into the pool. */
int pl_pool_check_minimums(const struct pl_pool *pool, u32 extra, struct pl_why *why);
/* Brings the members' tables, suspensions and shares in line with the settings. */
int pl_pool_regroup(struct pl_pool *pool, struct pl_why *why);
/* The pager keeps its pages through these two. On failure nothing changes. */
int pl_pool_join(struct pl_pool *pool, struct pl_pager *pager, struct pl_why *why);
int pl_pool_leave(struct pl_pager *pager, struct pl_why *why);
/* The sum of the working sets. The pool is thrashing when it is above the frames. */
u64 pl_pool_demand(const struct pl_pool *pool);
/* Afterwards, pl_reclaim() and pl_next_saved_page() may have work for any member. */
void pl_pool_tick(struct pl_pool *pool);

#endif
