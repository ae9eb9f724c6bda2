// SPDX-License-Identifier: GPL-2.0
/* How a pool divides its frames among its members. */
#include "allocation.h"

/* Keeps frames x weight within 64 bits; sizes are in proportion up to 4 PiB. */
#define MAX_WEIGHT (BIT_ULL(40) - 1)

static u64 weight(const struct pl_pool *pool, const struct pl_pager *member)
{
	if (member->suspended)
		return 0;

	switch (pool->setting[PL_POOL_ALLOCATION]) {
	case PL_PROPORTIONAL:
		return min(member->pages, MAX_WEIGHT);
	case PL_PRIORITY:
		return member->setting[PL_SET_PRIORITY];
	case PL_BY_WORKING_SET:
		/* Until a tick has measured it, a member gets an equal part. */
		return member->count[PL_WORKING_SET] ?:
		       member->clock ? 0 : pool->setting[PL_POOL_FRAMES] / pool->nr_members;
	default:
		return 1;
	}
}

static void give(struct pl_pager *member, u32 share)
{
	pl_pager_set_share(member, share, share - 1);
}

static u32 part(const struct pl_pool *pool, const struct pl_pager *member, u32 frames, u64 total)
{
	u64 own = weight(pool, member);

	if (pool->setting[PL_POOL_ALLOCATION] == PL_BY_WORKING_SET && total <= frames)
		return own;
	return own ? div64_u64(own * frames, total) : 0;
}

/* Divides the frames by weight. A member that would get less than its minimum gets that first. */
static void divide(struct pl_pool *pool)
{
	u32 frames = pool->setting[PL_POOL_FRAMES];
	struct pl_pager *member;
	u64 total = 0;
	bool again;

	pl_for_each_member(pool, member) {
		total += weight(pool, member);
		member->share = 0;
	}
	do {
		again = false;
		pl_for_each_member(pool, member) {
			if (member->share || part(pool, member, frames, total) >= pl_minimum(member))
				continue;
			member->share = pl_minimum(member);
			frames -= member->share;
			total -= weight(pool, member);
			again = true;
		}
	} while (again);

	pl_for_each_member(pool, member)
		give(member, member->share ?: part(pool, member, frames, total));
}

static void share_all(struct pl_pool *pool)
{
	u32 frames = pool->setting[PL_POOL_FRAMES], limit = frames;
	struct pl_pager *member;

	pl_for_each_member(pool, member) {
		pl_pager_set_share(member, frames, frames / pool->nr_members - 1);
		limit -= member->buffer_size;
	}
	pool->table.policy.limit = limit;
}

void pl_pool_allocate(struct pl_pool *pool)
{
	if (pool->setting[PL_POOL_ALLOCATION] == PL_GLOBAL || !pool->nr_members)
		share_all(pool);
	else
		divide(pool);
}

static u64 recent_misses(const struct pl_pager *member)
{
	return member->count[PL_MISSES] - member->misses_at_pool_tick;
}

static bool short_of_frames(const struct pl_pool *pool, const struct pl_pager *member)
{
	return !member->suspended && recent_misses(member) > pool->setting[PL_POOL_PFF_UPPER];
}

/* A member that seldom misses gives up an eighth, if another misses often. */
static void follow_fault_rates(struct pl_pool *pool)
{
	u32 spare = pool->setting[PL_POOL_FRAMES], needy = 0;
	struct pl_pager *member;

	pl_for_each_member(pool, member)
		needy += short_of_frames(pool, member);
	if (!needy)
		return;

	pl_for_each_member(pool, member) {
		if (recent_misses(member) < pool->setting[PL_POOL_PFF_LOWER])
			give(member, max(member->share - DIV_ROUND_UP(member->share, 8),
					 pl_minimum(member)));
		spare -= member->share;
	}
	pl_for_each_member(pool, member) {
		if (short_of_frames(pool, member)) {
			u32 gain = spare / needy--;

			give(member, member->share + gain);
			spare -= gain;
		}
	}
}

void pl_pool_adapt(struct pl_pool *pool)
{
	if (pool->setting[PL_POOL_ALLOCATION] == PL_PFF)
		follow_fault_rates(pool);
	else if (pool->setting[PL_POOL_ALLOCATION] == PL_BY_WORKING_SET)
		pl_pool_allocate(pool);
}
