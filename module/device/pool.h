/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The lives, settings and members of pools. The interface makes a pool with pl_pool_create(),
 * publishes it, and then calls pl_pool_open(). Removal takes the same steps backwards.
 */
#ifndef PAGELAB_DEVICE_POOL_H
#define PAGELAB_DEVICE_POOL_H

#include "device.h"
#include "paging/pool.h"

#define PL_MAX_POOLS 16

struct pl_named_pool {
	char name[PAGELAB_NAME_SIZE];	/* empty while the slot is free */
	const void *lease;		/* as a device's, but under pl_pools_lock */
	bool open;			/* to members and to settings; under the domain's lock */
	u32 reserved;			/* frames; under the domain's lock while it is open */
	struct pl_pool_paging paging;
};

/* The slots are never freed, so a device can always take the lock of the pool that it last saw. */
extern struct pl_named_pool pl_pools[PL_MAX_POOLS];
/* Guards which slots are in use, and is held through all steps of making or removing a pool. */
extern struct mutex pl_pools_lock;

#define pl_for_each_pool(pool) for (pool = pl_pools; pool < pl_pools + PL_MAX_POOLS; pool++)

void pl_pools_init(void);

/* These need pl_pools_lock. */

/* The pool of that name, or NULL. */
struct pl_named_pool *pl_pool_find(const char *name);
/* Returns a closed pool, or an error pointer. With a @lease, its name is "lease" and its slot. */
struct pl_named_pool *pl_pool_create(const char *name, const void *lease, struct pl_why *why);
void pl_pool_open(struct pl_named_pool *pool);
/* Fails with -EBUSY if the pool has members. */
int pl_pool_close(struct pl_named_pool *pool);
/* Frees the slot of a closed pool. */
void pl_pool_destroy(struct pl_named_pool *pool);

/* These need the lock of the pool's domain, and the first may drop it for a while. */

int pl_pool_configure(struct pl_named_pool *pool, enum pl_pool_setting which, u64 value,
		      struct pl_why *why);
int pl_pool_switch_policy(struct pl_named_pool *pool, const char *name, struct pl_why *why);

/* These need the device's config_lock. */

int pl_join_pool(struct pl_device *dev, const char *name, struct pl_why *why);
/* Succeeds too if the device is in no pool. */
int pl_leave_pool(struct pl_device *dev, struct pl_why *why);

/* The device's pool, or NULL. It is stable under config_lock, and under pl_lock(). */
static inline struct pl_named_pool *pl_pool_of(const struct pl_device *dev)
{
	struct pl_pool_paging *paging = pl_pool_paging_of(&dev->paging);

	return paging ? container_of(paging, struct pl_named_pool, paging) : NULL;
}

#endif
