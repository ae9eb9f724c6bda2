// SPDX-License-Identifier: GPL-2.0
/* The settings' names, defaults and ranges, and the checks on changing one. */
#include "pool.h"
#include "working_set.h"

const char *const pl_tracking_names[PL_NR_TRACKING] = {
	[PL_HARDWARE]	= "hardware",
	[PL_SOFTWARE]	= "software",
	[PL_EXACT]	= "exact",
};

const struct pagelab_param pl_settings[PL_NR_SETTINGS] = {
	[PL_SET_FRAMES]		= { "frames", PL_DEFAULT_FRAMES, 1, PL_MAX_FRAMES },
	[PL_SET_READAHEAD]	= { "readahead", 0, 0, PL_MAX_FRAMES },
	[PL_SET_CORRELATION]	= { "correlation", 0, 0, 1 << 20 },
	[PL_SET_PREPAGE]	= { "prepage", 0, 0, 1 },
	[PL_SET_HIGH_WATERMARK]	= { "high_watermark", 0, 0, PL_MAX_FRAMES },
	[PL_SET_LOW_WATERMARK]	= { "low_watermark", 0, 0, PL_MAX_FRAMES },
	[PL_SET_PAGE_BUFFER]	= { "page_buffer", 0, 0, PL_MAX_FRAMES },
	[PL_SET_CLUSTER]	= { "cluster", 1, 1, PL_MAX_IO_PAGES },
	[PL_SET_WRITE_THROUGH]	= { "write_through", 0, 0, 1 },
	[PL_SET_COLOURS]	= { "colours", 1, 1, PL_MAX_COLOURS },
	[PL_SET_WINDOW]		= { "window", 10, 1, 1 << 20 },
	[PL_SET_MIN_FRAMES]	= { "min_frames", 0, 0, PL_MAX_FRAMES },
	[PL_SET_PRIORITY]	= { "priority", 1, 1, 1000 },
	[PL_SET_RECHECK]	= { "recheck", 1, 0, 1 },
};

const struct pagelab_param pl_pool_settings[PL_NR_POOL_SETTINGS] = {
	[PL_POOL_FRAMES]	= { "frames", PL_DEFAULT_FRAMES, 1, PL_MAX_FRAMES },
	[PL_POOL_ALLOCATION]	= { "allocation", PL_EQUAL, 0, PL_NR_ALLOCATIONS - 1 },
	[PL_POOL_PFF_UPPER]	= { "pff_upper", 10, 0, U32_MAX },
	[PL_POOL_PFF_LOWER]	= { "pff_lower", 2, 0, U32_MAX },
	[PL_POOL_LOAD_CONTROL]	= { "load_control", 0, 0, 1 },
	[PL_POOL_QUANTUM]	= { "quantum", 10, 1, 10000 },
};

const char *const pl_allocation_names[PL_NR_ALLOCATIONS] = {
	[PL_EQUAL]		= "equal",
	[PL_PROPORTIONAL]	= "proportional",
	[PL_PRIORITY]		= "priority",
	[PL_GLOBAL]		= "global",
	[PL_BY_WORKING_SET]	= "working_set",
	[PL_PFF]		= "pff",
};

int pl_find_param(const struct pagelab_param *params, unsigned int count, const char *name)
{
	unsigned int i;

	for (i = 0; i < count && params[i].name; i++)
		if (!strcmp(params[i].name, name))
			return i;
	return -ENOENT;
}

int pl_check_range(const struct pagelab_param *param, u64 value, struct pl_why *why)
{
	if (value >= param->min && value <= param->max)
		return 0;
	return pl_refuse(why, -EINVAL, "%s must be from %u to %u, not %llu",
			 param->name, param->min, param->max, value);
}

bool pl_valid_name(const char *name)
{
	size_t length = name ? strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_") : 0;

	return length && length < PAGELAB_NAME_SIZE && !name[length];
}

int pl_check_policy(const struct pagelab_policy_ops *ops, struct pl_why *why)
{
	const struct pagelab_param *params = ops->params;
	int i;

	if (!pl_valid_name(ops->name))
		return pl_refuse(why, -EINVAL, "a policy's name is 1 to %d of a-z, 0-9 and _",
				 PAGELAB_NAME_SIZE - 1);
	if (!ops->victim)
		return pl_refuse(why, -EINVAL, "policy %s has no victim operation", ops->name);
	if (ops->frame_state_size > 256 || ops->state_size > BIT(24) || ops->history_per_frame > 8)
		return pl_refuse(why, -EINVAL,
				 "policy %s is over 16 MiB of state, or 256 bytes or 8 remembered pages a frame",
				 ops->name);

	for (i = 0; i < PAGELAB_MAX_PARAMS && params[i].name; i++) {
		if (!pl_valid_name(params[i].name) || pl_find_param(params, i, params[i].name) >= 0)
			return pl_refuse(why, -EINVAL, "policy %s: bad or repeated parameter '%s'",
					 ops->name, params[i].name);
		if (pl_check_range(&params[i], params[i].initial, why))
			return -EINVAL;
	}

	for (i = 0; i < (int)pl_count_shadows(ops); i++) {
		const struct pagelab_policy_ops *shadow = ops->shadows[i];

		if (shadow->shadows[0] || (shadow->flags & PAGELAB_NEEDS_FUTURE))
			return pl_refuse(why, -EINVAL,
					 "policy %s: shadow %d needs the future, or has shadows itself",
					 ops->name, i);
		if (pl_check_policy(shadow, why))
			return -EINVAL;
	}
	return 0;
}

int pl_set_param(struct pl_table *table, unsigned int index, u64 value, struct pl_why *why)
{
	int err = pl_check_range(&table->ops->params[index], value, why);

	if (!err) {
		table->policy.param[index] = value;
		table->order.draws = 0;		/* a seed gives its sequence from the start */
	}
	return err;
}

static int check_pager(const struct pl_pager *pager, enum pl_setting which, struct pl_why *why)
{
	const u32 *setting = pager->setting;
	u32 frames = pager->pool ? pager->pool->setting[PL_POOL_FRAMES] : setting[PL_SET_FRAMES];

	if (setting[PL_SET_LOW_WATERMARK] > setting[PL_SET_HIGH_WATERMARK])
		return pl_refuse(why, -EINVAL, "low_watermark %u would be above high_watermark %u",
				 setting[PL_SET_LOW_WATERMARK], setting[PL_SET_HIGH_WATERMARK]);
	if ((which == PL_SET_HIGH_WATERMARK || which == PL_SET_PAGE_BUFFER) &&
	    setting[which] >= frames)
		return pl_refuse(why, -EINVAL, "%s must be from 0 to %u, below the frame limit",
				 pl_settings[which].name, frames - 1);
	if (setting[PL_SET_COLOURS] & (setting[PL_SET_COLOURS] - 1))
		return pl_refuse(why, -EINVAL, "colours must be a power of two, not %u",
				 setting[PL_SET_COLOURS]);
	return pager->pool ? pl_pool_check_minimums(pager->pool, 0, why) : 0;
}

int pl_pager_set(struct pl_pager *pager, enum pl_setting which, u64 value, struct pl_why *why)
{
	u32 old = pager->setting[which];
	int err = pl_check_range(&pl_settings[which], value, why);

	if (err)
		return err;
	pager->setting[which] = value;
	err = check_pager(pager, which, why);
	if (err) {
		pager->setting[which] = old;
		return err;
	}

	if (which == PL_SET_CORRELATION)
		pl_history_clear(&pager->successors);
	if (which == PL_SET_WINDOW)
		pl_restart_measuring(pager);
	if (which == PL_SET_WRITE_THROUGH)
		pager->unwritten = value;
	pl_pager_reshare(pager);
	return 0;
}

int pl_pool_set(struct pl_pool *pool, enum pl_pool_setting which, u64 value, struct pl_why *why)
{
	u32 *setting = pool->setting, old = setting[which];
	int err = pl_check_range(&pl_pool_settings[which], value, why);

	if (err)
		return err;
	setting[which] = value;
	if (setting[PL_POOL_PFF_LOWER] > setting[PL_POOL_PFF_UPPER])
		err = pl_refuse(why, -EINVAL, "pff_lower %u would be above pff_upper %u",
				setting[PL_POOL_PFF_LOWER], setting[PL_POOL_PFF_UPPER]);
	else
		err = pl_pool_check_minimums(pool, 0, why) ?: pl_pool_regroup(pool, why);
	if (err)
		setting[which] = old;
	return err;
}
