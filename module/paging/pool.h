/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The paging mechanism of a pool: the lock that its members share, and its timer.
 * The caller holds that lock, unless a comment says otherwise.
 */
#ifndef PAGELAB_PAGING_POOL_H
#define PAGELAB_PAGING_POOL_H

#include "core/pool.h"
#include "paging.h"

struct pl_pool_paging {
	struct pl_domain domain;	/* its lock guards the rest, and the members */
	u32 interval_ms;		/* between ticks; 0 stops the timer */
	struct delayed_work timer;
	struct pl_pool core;
};

/* The device's pool, or NULL. The device's config_lock keeps the answer true as well. */
static inline struct pl_pool_paging *pl_pool_paging_of(const struct pl_paging *paging)
{
	struct pl_pool *core = paging->pager.pool;

	return core ? container_of(core, struct pl_pool_paging, core) : NULL;
}

/*
 * Call these three without the lock. The domain is set up once and never torn down, because
 * a task in pl_lock() may still take it after the pool has gone. The structure then serves
 * any number of pools, each from a start to a stop. A failed start needs a stop too.
 */
void pl_pool_paging_init(struct pl_pool_paging *pool);
int pl_pool_paging_start(struct pl_pool_paging *pool, const struct pagelab_policy_ops *policy);
void pl_pool_paging_stop(struct pl_pool_paging *pool);

/* These take the device's own lock and the pool's, and make the device use the right one. */
int pl_join_domain(struct pl_paging *paging, struct pl_pool_paging *pool, struct pl_why *why);
int pl_leave_domain(struct pl_paging *paging, struct pl_why *why);

/* If the device is in a pool, wakes every member. Call it when their shares may have changed. */
void pl_wake_pool(struct pl_paging *paging);
/* Starts the timer if it is needed and not running, and stops it if it is not needed. */
void pl_pool_update_timer(struct pl_pool_paging *pool);
void pl_pool_set_interval(struct pl_pool_paging *pool, u32 interval_ms);
/* It may drop the lock between batches. */
void pl_pool_run_tick(struct pl_pool_paging *pool);
/* Evicts until each member has been within its share, if it can. It drops the lock meanwhile. */
int pl_pool_shrink_to_shares(struct pl_pool_paging *pool);

#endif
