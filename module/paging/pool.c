// SPDX-License-Identifier: GPL-2.0
/* The paging mechanism of a pool: its timer, and moving a device under its lock. */
#include "core/evict.h"
#include "pool.h"
#include "workqueue.h"

static void wake_members(struct pl_pool_paging *pool)
{
	struct pl_pager *member;

	pl_for_each_member(&pool->core, member)
		pl_wake_daemon(pl_paging_of(member), true);
	pl_domain_wake(&pool->domain);
}

void pl_wake_pool(struct pl_paging *paging)
{
	if (paging->pager.pool)
		wake_members(pl_pool_paging_of(paging));
}

/* Only a tick resumes a member that load control has suspended, whether it is mapped or not. */
static bool needs_timer(struct pl_pool_paging *pool)
{
	struct pl_pager *member;

	pl_for_each_member(&pool->core, member)
		if (pl_wants_ticks(&pl_paging_of(member)->users) || (member->suspended & PL_BY_POOL))
			return pool->interval_ms;
	return false;
}

void pl_pool_update_timer(struct pl_pool_paging *pool)
{
	lockdep_assert_held(&pool->domain.lock);
	if (needs_timer(pool))
		queue_delayed_work(pl_wq, &pool->timer, msecs_to_jiffies(pool->interval_ms));
	else
		cancel_delayed_work(&pool->timer);
}

void pl_pool_set_interval(struct pl_pool_paging *pool, u32 interval_ms)
{
	pool->interval_ms = interval_ms;
	cancel_delayed_work(&pool->timer);
	pl_pool_update_timer(pool);
}

struct pool_pass {
	u32 epoch;			/* a new policy gets a new pass */
	unsigned int id;		/* of the member in hand, since members come and go */
	struct pl_pass member;
};

/* Returns whether the tick has run. If not, the lock may have been dropped for a moment. */
static bool advance_tick(struct pl_pool_paging *pool, struct pool_pass *pass)
{
	u32 epoch = pool->core.table.epoch;
	struct pl_pager *member;

	if (pass->epoch != epoch)
		*pass = (struct pool_pass){ .epoch = epoch };
	/* Under global allocation the pool's policy gets this tick, and needs fresh R bits. */
	while ((member = pl_next_member(&pool->core, pass->id))) {
		if (member->id != pass->id)
			*pass = (struct pool_pass){ .epoch = epoch, .id = member->id };
		if (member->table == &pool->core.table &&
		    !pl_sample_some(pl_paging_of(member), &pass->member)) {
			if (!pl_acts_on_ticks(pool->core.table.ops)) {
				pl_domain_give_way(&pool->domain);
				pl_domain_lock(&pool->domain);
			}
			cond_resched();
			return false;
		}
		*pass = (struct pool_pass){ .epoch = epoch, .id = member->id + 1 };
	}
	pl_pool_tick(&pool->core);
	wake_members(pool);
	pl_pool_update_timer(pool);
	return true;
}

void pl_pool_run_tick(struct pl_pool_paging *pool)
{
	struct pool_pass pass = {};

	while (!advance_tick(pool, &pass))
		;
}

static void timer_work(struct work_struct *work)
{
	struct pl_pool_paging *pool = container_of(work, struct pl_pool_paging, timer.work);
	struct pool_pass pass = {};
	struct pl_pager *member;

	pl_domain_lock(&pool->domain);
	pl_for_each_member(&pool->core, member)
		pl_recheck_mappings(pl_paging_of(member));
	while (needs_timer(pool) && !advance_tick(pool, &pass))
		;
	pl_domain_unlock(&pool->domain);
}

int pl_pool_shrink_to_shares(struct pl_pool_paging *pool)
{
	unsigned int id = 0;
	struct pl_pager *member;
	int err = 0;

	wake_members(pool);
	/* This goes by number, since members come and go while the lock is dropped. */
	while (!err && (member = pl_next_member(&pool->core, id))) {
		const struct pl_table *table = member->table;

		if (table->policy.resident > table->policy.limit &&
		    (pl_reclaim(member, false) || table->leaving)) {
			err = pl_domain_sleep(&pool->domain, PL_FREEZABLE_SLEEP,
					      table->leaving ? HZ : 0);
			pl_domain_lock(&pool->domain);
		} else {
			id = member->id + 1;
		}
	}
	return err;
}

static int change_domain(struct pl_paging *paging, struct pl_pool_paging *pool, bool join,
			 struct pl_why *why)
{
	int err;

	pl_domain_lock(&paging->own_domain);
	pl_domain_lock(&pool->domain);
	err = join ? pl_pool_join(&pool->core, &paging->pager, why) :
		     pl_pool_leave(&paging->pager, why);
	if (!err) {
		WRITE_ONCE(paging->domain, join ? &pool->domain : &paging->own_domain);
		pl_wake_daemon(paging, true);
		/* Tasks that sleep on the old domain would miss the wake-ups of the new one. */
		wake_members(pool);
		pl_domain_wake(&paging->own_domain);
		pl_pool_update_timer(pool);
	}
	pl_domain_unlock(&pool->domain);
	pl_domain_unlock(&paging->own_domain);
	return err;
}

int pl_join_domain(struct pl_paging *paging, struct pl_pool_paging *pool, struct pl_why *why)
{
	return change_domain(paging, pool, true, why);
}

int pl_leave_domain(struct pl_paging *paging, struct pl_why *why)
{
	return change_domain(paging, pl_pool_paging_of(paging), false, why);
}

void pl_pool_paging_init(struct pl_pool_paging *pool)
{
	static struct lock_class_key pool_domain_key;

	pl_domain_init(&pool->domain, &pool_domain_key);
	INIT_DELAYED_WORK(&pool->timer, timer_work);
}

int pl_pool_paging_start(struct pl_pool_paging *pool, const struct pagelab_policy_ops *policy)
{
	pool->interval_ms = PL_DEFAULT_INTERVAL_MS;
	return pl_pool_init(&pool->core, policy);
}

void pl_pool_paging_stop(struct pl_pool_paging *pool)
{
	cancel_delayed_work_sync(&pool->timer);
	pl_table_destroy(&pool->core.table);
	memset(&pool->core, 0, sizeof(pool->core));
}
