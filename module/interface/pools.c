// SPDX-License-Identifier: GPL-2.0
/* Publishing pools in sysfs, and taking them away again. */
#include "device/pool.h"
#include "pool_sysfs.h"
#include "pools.h"

struct class pl_pool_class = { .name = "pagelab_pool" };

/* The folder of each slot's pool, or NULL; under pl_pools_lock. */
static struct device *nodes[PL_MAX_POOLS];

/* A pool's folder lies beside the class's own files, and leased pools need their names. */
static bool may_be_called(const char *name)
{
	return pl_valid_name(name) && strcmp(name, "add") && strcmp(name, "remove") &&
	       !str_has_prefix(name, "lease");
}

/* Returns the pool's slot. If it fails, the pool is gone. */
static int publish(struct pl_named_pool *pool)
{
	struct device *node = device_create_with_groups(&pl_pool_class, NULL, 0, pool,
							pl_pool_groups, "%s", pool->name);

	if (IS_ERR(node)) {
		pl_pool_destroy(pool);
		return PTR_ERR(node);
	}
	nodes[pool - pl_pools] = node;
	pl_pool_open(pool);
	return pool - pl_pools;
}

int pl_add_pool(const char *name, const void *lease, struct pl_why *why)
{
	struct pl_named_pool *pool;
	int result;

	if (!lease && !may_be_called(name))
		return pl_refuse(why, -EINVAL,
				 "a pool's name is 1 to %d of a-z, 0-9 and _, and not add, remove or lease*",
				 PAGELAB_NAME_SIZE - 1);

	mutex_lock(&pl_pools_lock);
	pool = pl_pool_create(name, lease, why);
	result = IS_ERR(pool) ? PTR_ERR(pool) : publish(pool);
	mutex_unlock(&pl_pools_lock);
	return result;
}

static int remove_if_empty(struct pl_named_pool *pool)
{
	int err = pl_pool_close(pool);

	if (err)
		return err;
	device_unregister(nodes[pool - pl_pools]);
	nodes[pool - pl_pools] = NULL;
	pl_pool_destroy(pool);
	return 0;
}

int pl_remove_pool(const char *name, struct pl_why *why)
{
	struct pl_named_pool *pool;
	int err;

	mutex_lock(&pl_pools_lock);
	pool = pl_pool_find(name);
	err = pool ? remove_if_empty(pool) : -ENOENT;
	mutex_unlock(&pl_pools_lock);
	return err == -EBUSY ? pl_refuse(why, err, "pool %s has members", name) : err;
}

void pl_change_pool_leases(const void *from, const void *to)
{
	struct pl_named_pool *pool;

	mutex_lock(&pl_pools_lock);
	pl_for_each_pool(pool)
		if (nodes[pool - pl_pools] && pool->lease == from)
			pool->lease = to;
	mutex_unlock(&pl_pools_lock);
}

void pl_remove_empty_pools(const void *lease)
{
	struct pl_named_pool *pool;

	mutex_lock(&pl_pools_lock);
	pl_for_each_pool(pool)
		if (nodes[pool - pl_pools] && (!lease || pool->lease == lease))
			remove_if_empty(pool);
	mutex_unlock(&pl_pools_lock);
}

int pl_pool_class_init(void)
{
	pl_pool_sysfs_init();
	return class_register(&pl_pool_class);
}

void pl_pool_class_exit(void)
{
	pl_remove_empty_pools(NULL);
	class_unregister(&pl_pool_class);
}
