/* SPDX-License-Identifier: GPL-2.0 */
/* What an experiment runs under: a policy, its parameters, and settings. */
#ifndef TOOL_SETUP_H
#define TOOL_SETUP_H

#include <pagelab/policy.h>
#include <pagelab/portable.h>

#include "core/settings.h"
#include "lib/device.h"
#include "lib/vector.h"

struct policy {
	const char *name;
	const struct pagelab_policy_ops *ops;	/* NULL if only the module knows it */
};

struct policies {
	struct policy *at;
	size_t length, capacity;
};

/* A name, "all", or a C file. With @in_kernel, any name may be a loaded module's. */
void add_policies(struct policies *policies, const char *list, bool in_kernel);
struct policy builtin_policy(const char *name);

struct param {
	const char *name;
	const char *value;
};

/* Settings that mean something to the module only. */
enum { HOST_TRACKING, HOST_INTERVAL, HOST_DIRECT_IO, NR_HOST_SETTINGS };

struct tuning {
	VECTOR(struct param) params;
	struct numbers pager[PL_NR_SETTINGS];	/* one value for all members, or one each */
	struct numbers pool[PL_NR_POOL_SETTINGS];
	const char *host[NR_HOST_SETTINGS];
	u64 preload_first, preload_count;
	bool pooled;
};

void add_param(struct tuning *tuning, const char *assignment);
void add_setting(struct tuning *tuning, const char *assignment);
int param_for(const struct pagelab_policy_ops *ops, const struct param *param, u64 *value);
void check_tuning(const struct tuning *tuning, const struct policies *policies, size_t members);
bool member_setting(const struct tuning *tuning, enum pl_setting which, size_t member, u64 *value);

struct setup {
	struct policy policy;
	u32 frames;
	const struct tuning *tuning;
	u64 tick;			/* references from one tick to the next; 0 for none */
	u32 trial;			/* added to the policy's seed */
};

u64 default_tick(const struct setup *setup);
/* With a @pool, the device joins it, and the frames are the pool's. */
void configure_device(const struct device *dev, const struct setup *setup, size_t member,
		      const char *pool);

#endif
