// SPDX-License-Identifier: GPL-2.0
/* Named pools: their lives, their members' locks, and their timer. */
#include "device.h"
#include "policy/builtin.h"

/* Guards each slot's node and lease. */
static DEFINE_MUTEX(pools_lock);
static struct pl_named_pool pools[PL_MAX_POOLS];

#define for_each_pool(pool) for (pool = pools; pool < pools + PL_MAX_POOLS; pool++)

static struct pl_named_pool *find(const char *name)
{
	struct pl_named_pool *pool;

	lockdep_assert_held(&pools_lock);
	for_each_pool(pool)
		if (pool->node && !strcmp(dev_name(pool->node), name))
			return pool;
	return NULL;
}

/* The shares have changed. */
static void kick_members(struct pl_named_pool *pool)
{
	struct pl_pager *member;

	pl_for_each_member(&pool->core, member)
		pl_kick_daemon(pl_device_of(member), true);
	pl_domain_wake(&pool->domain);
}

void pl_kick_pool(struct pl_device *dev)
{
	if (dev->pager.pool)
		kick_members(pl_pool_of(dev));
}

/* A member that waits for its turn needs the timer, whether it is mapped or not. */
static bool needs_timer(struct pl_named_pool *pool)
{
	struct pl_pager *member;

	pl_for_each_member(&pool->core, member)
		if (pl_device_of(member)->mappings || (member->suspended & PL_BY_POOL))
			return pool->interval_ms;
	return false;
}

void pl_pool_arm_timer(struct pl_named_pool *pool)
{
	lockdep_assert_held(&pool->domain.lock);
	if (needs_timer(pool))
		queue_delayed_work(pl_wq, &pool->timer, msecs_to_jiffies(pool->interval_ms));
	else
		cancel_delayed_work(&pool->timer);
}

void pl_pool_run_tick(struct pl_named_pool *pool)
{
	struct pl_pager *member;

	pl_for_each_member(&pool->core, member)
		if (member->table == &pool->core.table)
			pl_sample_all(pl_device_of(member));
	pl_pool_tick(&pool->core);
	kick_members(pool);
	pl_pool_arm_timer(pool);
}

static void timer_work(struct work_struct *work)
{
	struct pl_named_pool *pool = container_of(work, struct pl_named_pool, timer.work);

	mutex_lock(&pool->domain.lock);
	if (needs_timer(pool))
		pl_pool_run_tick(pool);
	pl_domain_unlock(&pool->domain);
}

/* Evicts until each member has been within its share, as far as that can be done. */
int pl_pool_trim(struct pl_named_pool *pool)
{
	unsigned int id = 0;
	struct pl_pager *member;
	int err = 0;

	kick_members(pool);
	/* By number, since members come and go while the lock is dropped. */
	while (!err && (member = pl_next_member(&pool->core, id))) {
		const struct pl_table *table = member->table;

		if (table->policy.resident <= table->policy.limit) {
			id = member->id + 1;
		} else if (pl_reclaim(member, false) || table->leaving) {
			err = pl_domain_sleep(&pool->domain, table->leaving ? HZ : 0);
			mutex_lock(&pool->domain.lock);
		} else {
			id = member->id + 1;
		}
	}
	return err;
}

static void free_core(struct pl_named_pool *pool)
{
	struct pl_why why;

	if (pool->core.table.ops)
		pl_policy_put(pool->core.table.ops);
	pl_table_destroy(&pool->core.table);
	memset(&pool->core, 0, sizeof(pool->core));
	pl_reserve_frames(&pool->reserved, 0, &why);
}

static int create(struct pl_named_pool *pool, const char *name, struct pl_why *why)
{
	struct device *node;
	int err = pl_pool_init(&pool->core, &pl_clock) ?:
		  pl_reserve_frames(&pool->reserved, pool->core.setting[PL_POOL_FRAMES], why);

	pool->interval_ms = PL_DEFAULT_INTERVAL_MS;
	node = err ? ERR_PTR(err) :
	       device_create_with_groups(&pl_pool_class, NULL, 0, pool, pl_pool_groups, "%s", name);
	if (IS_ERR(node)) {
		free_core(pool);
		return PTR_ERR(node);
	}
	mutex_lock(&pool->domain.lock);
	pool->node = node;
	pool->open = true;
	mutex_unlock(&pool->domain.lock);
	return 0;
}

/* With a @lease, the name is "leaseN". Returns N. */
int pl_pool_add(const char *name, const void *lease, struct pl_why *why)
{
	char leased_name[16];
	int slot, err;

	if (!lease && (!pl_valid_name(name) || !strcmp(name, "add") || !strcmp(name, "remove") ||
		       str_has_prefix(name, "lease")))
		return pl_refuse(why, -EINVAL,
				 "a pool's name is 1 to %d of a-z, 0-9 and _, and not add, remove or lease*",
				 PAGELAB_NAME_SIZE - 1);

	mutex_lock(&pools_lock);
	for (slot = 0; slot < PL_MAX_POOLS && pools[slot].node; slot++)
		;
	snprintf(leased_name, sizeof(leased_name), "lease%d", slot);
	if (!lease && find(name))
		err = -EEXIST;
	else if (slot == PL_MAX_POOLS)
		err = pl_refuse(why, -ENOSPC, "there can be %d pools at most", PL_MAX_POOLS);
	else
		err = create(&pools[slot], lease ? leased_name : name, why);
	if (!err)
		pools[slot].lease = lease;
	mutex_unlock(&pools_lock);
	return err ?: slot;
}

static int destroy(struct pl_named_pool *pool)
{
	struct device *node = pool->node;
	bool in_use;

	mutex_lock(&pool->domain.lock);
	in_use = pool->core.nr_members;
	pool->open = in_use;
	pl_domain_wake(&pool->domain);
	mutex_unlock(&pool->domain.lock);
	if (in_use)
		return -EBUSY;

	device_unregister(node);
	cancel_delayed_work_sync(&pool->timer);
	free_core(pool);
	pool->node = NULL;
	return 0;
}

int pl_pool_remove(const char *name, struct pl_why *why)
{
	struct pl_named_pool *pool;
	int err;

	mutex_lock(&pools_lock);
	pool = find(name);
	err = pool ? destroy(pool) : -ENOENT;
	mutex_unlock(&pools_lock);
	return err == -EBUSY ? pl_refuse(why, err, "pool %s has members", name) : err;
}

void pl_pools_change_lease(const void *from, const void *to)
{
	struct pl_named_pool *pool;

	mutex_lock(&pools_lock);
	for_each_pool(pool)
		if (pool->node && pool->lease == from)
			pool->lease = to;
	mutex_unlock(&pools_lock);
}

/* Removes the empty pools that have @lease, or all of them for NULL. */
void pl_pools_reap(const void *lease)
{
	struct pl_named_pool *pool;

	mutex_lock(&pools_lock);
	for_each_pool(pool)
		if (pool->node && (!lease || pool->lease == lease))
			destroy(pool);
	mutex_unlock(&pools_lock);
}

/* Joins @pool or leaves it, and takes on the lock that goes with that. */
static int change_domain(struct pl_device *dev, struct pl_named_pool *pool, bool join,
			 struct pl_why *why)
{
	int err;

	lockdep_assert_held(&dev->config);
	mutex_lock(&dev->own_domain.lock);
	mutex_lock(&pool->domain.lock);
	err = join ? pl_pool_join(&pool->core, &dev->pager, why) : pl_pool_leave(&dev->pager, why);
	if (!err) {
		WRITE_ONCE(dev->domain, join ? &pool->domain : &dev->own_domain);
		pl_kick_daemon(dev, true);
		kick_members(pool);
		pl_domain_wake(&dev->own_domain);
		pl_pool_arm_timer(pool);
		if (READ_ONCE(pool->lease) == &pl_expired_lease)
			pl_reap_leases();
	}
	pl_domain_unlock(&pool->domain);
	pl_domain_unlock(&dev->own_domain);
	return err;
}

int pl_join_pool(struct pl_device *dev, const char *name, struct pl_why *why)
{
	struct pl_named_pool *pool;
	int err;

	mutex_lock(&pools_lock);
	pool = find(name);
	if (!pool)
		err = pl_refuse(why, -ENOENT, "there is no pool called %s", name);
	else if (!dev->pager.pool)
		err = change_domain(dev, pool, true, why);
	else if (pl_pool_of(dev) != pool)
		err = pl_refuse(why, -EBUSY, "in another pool; leave it with an empty line first");
	else
		err = 0;
	mutex_unlock(&pools_lock);
	return err;
}

int pl_leave_pool(struct pl_device *dev, struct pl_why *why)
{
	return dev->pager.pool ? change_domain(dev, pl_pool_of(dev), false, why) : 0;
}

void pl_pools_init(void)
{
	static struct lock_class_key pool_domain_key;
	struct pl_named_pool *pool;

	for_each_pool(pool) {
		pl_domain_init(&pool->domain, &pool_domain_key);
		INIT_DELAYED_WORK(&pool->timer, timer_work);
	}
}
