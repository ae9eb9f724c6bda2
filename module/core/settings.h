/* SPDX-License-Identifier: GPL-2.0 */
/* The settings that the kernel and the simulator share, and their checks. */
#ifndef PAGELAB_SETTINGS_H
#define PAGELAB_SETTINGS_H

#include <pagelab/policy.h>

struct pl_pager;
struct pl_pool;
struct pl_table;

/* Starting from the defaults, any valid settings can be applied in this order. */
enum pl_setting {
	PL_SET_FRAMES,
	PL_SET_READAHEAD,
	PL_SET_CORRELATION,
	PL_SET_PREPAGE,
	PL_SET_HIGH_WATERMARK,
	PL_SET_LOW_WATERMARK,
	PL_SET_PAGE_BUFFER,
	PL_SET_CLUSTER,
	PL_SET_WRITE_THROUGH,
	PL_SET_COLOURS,
	PL_SET_WINDOW,
	PL_SET_MIN_FRAMES,
	PL_SET_PRIORITY,
	PL_SET_RECHECK,
	PL_NR_SETTINGS
};

enum pl_pool_setting {
	PL_POOL_FRAMES,
	PL_POOL_ALLOCATION,
	PL_POOL_PFF_UPPER,
	PL_POOL_PFF_LOWER,
	PL_POOL_LOAD_CONTROL,
	PL_POOL_QUANTUM,
	PL_NR_POOL_SETTINGS
};

enum pl_allocation {
	PL_EQUAL,
	PL_PROPORTIONAL,
	PL_PRIORITY,
	PL_GLOBAL,
	PL_BY_WORKING_SET,
	PL_PFF,
	PL_NR_ALLOCATIONS
};

#define PL_DEFAULT_FRAMES	1024
#define PL_MAX_COLOURS		256
#define PL_MAX_IO_PAGES		256

/* How references to resident pages are seen; see sample.c. */
enum pl_tracking {
	PL_HARDWARE,
	PL_SOFTWARE,
	PL_EXACT,
	PL_NR_TRACKING
};

#define PL_MAX_INTERVAL_MS 3600000

/* A message for the user that says why a call failed. */
struct pl_why {
	char text[256];
};

#define pl_refuse(why, error, ...) \
	({ snprintf((why)->text, sizeof((why)->text), __VA_ARGS__); error; })

extern const struct pagelab_param pl_settings[PL_NR_SETTINGS];
extern const struct pagelab_param pl_pool_settings[PL_NR_POOL_SETTINGS];
extern const char *const pl_allocation_names[PL_NR_ALLOCATIONS];
extern const char *const pl_tracking_names[PL_NR_TRACKING];

/* The index of the parameter called @name, or -ENOENT. */
int pl_find_param(const struct pagelab_param *params, unsigned int count, const char *name);
/* These two return 0, or -EINVAL with the reason in @why. */
int pl_check_range(const struct pagelab_param *param, u64 value, struct pl_why *why);
int pl_check_policy(const struct pagelab_policy_ops *ops, struct pl_why *why);
/* Whether a policy, a parameter or a pool may be called so. */
bool pl_valid_name(const char *name);
/* Changes a parameter of the table's policy. */
int pl_set_param(struct pl_table *table, unsigned int index, u64 value, struct pl_why *why);
/* If one of these two fails, nothing changes. After a success, pl_reclaim() may have work. */
int pl_pager_set(struct pl_pager *pager, enum pl_setting which, u64 value, struct pl_why *why);
int pl_pool_set(struct pl_pool *pool, enum pl_pool_setting which, u64 value, struct pl_why *why);

#endif
