// SPDX-License-Identifier: GPL-2.0
/* A pool's members, and load control. */
#include "allocation.h"
#include "pool.h"
#include "working_set.h"

int pl_pool_init(struct pl_pool *pool, const struct pagelab_policy_ops *ops)
{
	unsigned int i;

	for (i = 0; i < PL_NR_POOL_SETTINGS; i++)
		pool->setting[i] = pl_pool_settings[i].initial;
	pool->table.owners = pool->members;
	pl_pool_allocate(pool);
	return pl_table_start(&pool->table, ops);
}

int pl_pool_check_minimums(const struct pl_pool *pool, u32 extra, struct pl_why *why)
{
	const struct pl_pager *member;
	u64 total = extra;

	pl_for_each_member(pool, member)
		total += pl_minimum(member);
	if (total <= pool->setting[PL_POOL_FRAMES])
		return 0;
	return pl_refuse(why, -EINVAL, "the members' minimums add up to %llu, over the pool's %u frames",
			 total, pool->setting[PL_POOL_FRAMES]);
}

static struct pl_table *table_for(struct pl_pool *pool, struct pl_pager *pager)
{
	return pool && pool->setting[PL_POOL_ALLOCATION] == PL_GLOBAL ?
	       &pool->table : &pager->own_table;
}

/* Makes sure that @to has room for the pager's pages, and for @others. */
static int reserve_move(struct pl_pager *pager, struct pl_table *to, u32 *others,
			struct pl_why *why)
{
	u32 pages = to->sole_owner ? 0 : *others, frame;

	if (pager->table == to)
		return 0;
	pl_for_each_owned(pager, used, frame)
		pages++;
	*others = pages;
	return pl_table_reserve(to, pages) ? pl_refuse(why, -ENOMEM, "out of memory") : 0;
}

static void move_pages(struct pl_pager *pager, struct pl_table *to)
{
	struct pl_table *from = pager->table;
	u32 frame;

	if (from == to)
		return;
	/* The host finds frames through pager->table, so it cannot sample during the move. */
	from->sampled = true;
	to->sampled = true;
	from->caller = pager;
	to->caller = pager;
	pl_set_for_each(&from->store.used, frame) {
		struct pl_frame contents = *pl_frame(from, frame);
		struct pagelab_arrival arrival = {
			.key = contents.key,
			.prefetched = contents.flags & PL_F_UNTOUCHED,
		};

		if (contents.owner != pager->id)
			continue;
		pl_table_remove(from, frame, false);
		pl_table_insert(to, &contents, &arrival);
	}
	from->sampled = false;
	to->sampled = false;
	from->caller = from->sole_owner;
	pager->table = to;
	pager->moves++;
	pl_restart_measuring(pager);
}

int pl_pool_regroup(struct pl_pool *pool, struct pl_why *why)
{
	struct pl_pager *member;
	u32 pages = 0;

	pl_for_each_member(pool, member)
		if (reserve_move(member, table_for(pool, member), &pages, why))
			return -ENOMEM;
	pl_for_each_member(pool, member) {
		move_pages(member, table_for(pool, member));
		if (!pool->setting[PL_POOL_LOAD_CONTROL])
			pl_set_suspended(member, PL_BY_POOL, false);
	}
	pl_pool_allocate(pool);
	return 0;
}

int pl_pool_join(struct pl_pool *pool, struct pl_pager *pager, struct pl_why *why)
{
	u32 pages = 0;
	int err = pl_pool_check_minimums(pool, pl_minimum(pager), why) ?:
		  reserve_move(pager, table_for(pool, pager), &pages, why);

	if (err)
		return err;
	pool->members[pager->id] = pager;
	pool->nr_members++;
	pager->pool = pool;
	pager->turn_began = pool->ticks;
	pager->misses_at_pool_tick = pager->count[PL_MISSES];
	move_pages(pager, table_for(pool, pager));
	pl_pool_allocate(pool);
	return 0;
}

int pl_pool_leave(struct pl_pager *pager, struct pl_why *why)
{
	struct pl_pool *pool = pager->pool;
	u32 pages = 0;

	if (reserve_move(pager, &pager->own_table, &pages, why))
		return -ENOMEM;
	move_pages(pager, &pager->own_table);
	pl_set_suspended(pager, PL_BY_POOL, false);
	pool->members[pager->id] = NULL;
	pool->nr_members--;
	pager->pool = NULL;
	pl_pool_allocate(pool);
	pl_pager_reshare(pager);
	return 0;
}

u64 pl_pool_demand(const struct pl_pool *pool)
{
	const struct pl_pager *member;
	u64 demand = 0;

	pl_for_each_member(pool, member)
		demand += member->count[PL_WORKING_SET];
	return demand;
}

static bool competes(const struct pl_pager *member)
{
	return !member->suspended && member->count[PL_WORKING_SET];
}

/* Whether the working sets of the running members, and of @guest if it ran too, exceed the pool. */
static bool overloaded(const struct pl_pool *pool, const struct pl_pager *guest)
{
	const struct pl_pager *member;
	u32 running = 0;
	u64 load = 0;

	pl_for_each_member(pool, member) {
		bool runs = member == guest || competes(member);

		running += runs;
		load += max_t(u64, pl_minimum(member), runs ? member->count[PL_WORKING_SET] : 0);
	}
	return running > 1 && load > pool->setting[PL_POOL_FRAMES];
}

/* The member that has waited, or that has run, for longest. */
static struct pl_pager *longest(const struct pl_pool *pool, bool waiting)
{
	struct pl_pager *member, *found = NULL;

	pl_for_each_member(pool, member)
		if ((waiting ? member->suspended & PL_BY_POOL : competes(member)) &&
		    (!found || member->turn_began < found->turn_began))
			found = member;
	return found;
}

static void begin_turn(struct pl_pool *pool, struct pl_pager *member, bool waiting)
{
	pl_set_suspended(member, PL_BY_POOL, waiting);
	member->turn_began = pool->ticks;
}

/*
 * Resumes the members that fit, and once a quantum the one that has waited longest even if it
 * does not. Then suspends those that have run longest until the rest fit.
 */
static bool control_load(struct pl_pool *pool)
{
	bool turn_over = pool->ticks - pool->last_turn >= pool->setting[PL_POOL_QUANTUM];
	struct pl_pager *member;
	bool changed = false;

	while ((member = longest(pool, true)) && (turn_over || !overloaded(pool, member))) {
		begin_turn(pool, member, false);
		turn_over = false;
		changed = true;
	}
	while (overloaded(pool, NULL)) {
		begin_turn(pool, longest(pool, false), true);
		changed = true;
	}
	if (changed)
		pool->last_turn = pool->ticks;
	return changed;
}

void pl_pool_tick(struct pl_pool *pool)
{
	struct pl_pager *member;

	pool->ticks++;
	if (pool->setting[PL_POOL_LOAD_CONTROL] && control_load(pool))
		pl_pool_allocate(pool);
	else
		pl_pool_adapt(pool);
	pl_for_each_member(pool, member)
		member->misses_at_pool_tick = member->count[PL_MISSES];
	pl_table_tick(&pool->table);
}
