/* SPDX-License-Identifier: GPL-2.0 */
/* What an experiment runs under: a policy, its parameters, and settings. */
#ifndef TOOL_SETUP_H
#define TOOL_SETUP_H

#include <pagelab/policy.h>
#include <pagelab/portable.h>

#include "core/settings.h"
#include "lib/device.h"
#include "lib/vector.h"
#include "policies.h"

/* One --param, not yet checked against a policy. */
struct param {
	const char *name;
	const char *value;
};

/* Settings that only the module has. The simulator ignores them, but for tracking when it samples. */
enum { HOST_TRACKING, HOST_INTERVAL, HOST_DIRECT_IO, HOST_READ_ONLY, NR_HOST_SETTINGS };

/* All that --param and --set have said. An empty list or a NULL leaves the default. */
struct tuning {
	VECTOR(struct param) params;
	struct numbers pager[PL_NR_SETTINGS];	/* one value for all members, or one each */
	struct numbers pool[PL_NR_POOL_SETTINGS];
	const char *host[NR_HOST_SETTINGS];
	u64 preload_first, preload_count;
	bool pooled;				/* the members share a pool of frames */
};

/* These two take the NAME=VALUE of a --param and of a --set. */
void add_param(struct tuning *tuning, const char *assignment);
void add_setting(struct tuning *tuning, const char *assignment);
/* Returns the parameter's index in the policy and sets @value, or returns -1 if it has none. */
int param_for(const struct pagelab_policy_ops *ops, const struct param *param, u64 *value);
/* Exits with a usage error unless the tuning suits these policies and this many members. */
void check_tuning(const struct tuning *tuning, const struct policies *policies, size_t members);
/* Returns whether the setting was given. Only then does it set @value, to the member's. */
bool member_setting(const struct tuning *tuning, enum pl_setting which, size_t member, u64 *value);

enum pl_tracking tracking_of(const struct tuning *tuning);

/* The conditions of one run. */
struct setup {
	struct policy policy;
	u32 frames;
	const struct tuning *tuning;
	u64 tick;			/* references from one tick to the next; 0 for none */
	u64 warmup;			/* references of each trace that are not counted */
	u32 trial;			/* added to the policy's seed */
	bool sampled;			/* the policy sees only what a tick or a look finds */
};

/* Returns the frame limit if the policy or the settings need ticks, and otherwise 0. */
u64 default_tick(const struct setup *setup);
/* Whether only the policy is at work: it sees every reference, and no setting was given. */
bool has_default_pager(const struct setup *setup);
/* Writes the setup to a device. With a @pool, the device joins it and uses the pool's frames. */
void configure_device(const struct device *dev, const struct setup *setup, size_t member,
		      const char *pool);
/* Writes the setup to the pool that has this folder in sysfs. */
void configure_pool(const char *dir, const struct setup *setup);

#endif
