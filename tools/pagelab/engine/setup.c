// SPDX-License-Identifier: GPL-2.0
/* --param and --set: reading them, checking them, and writing them to a device. */
#include <stdlib.h>
#include <string.h>

#include "core/table.h"
#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "lib/sysfs.h"
#include "setup.h"

static const char *const host_names[NR_HOST_SETTINGS] = {
	[HOST_TRACKING]		= "tracking",
	[HOST_INTERVAL]		= "interval_ms",
	[HOST_DIRECT_IO]	= "direct_io",
	[HOST_READ_ONLY]	= "read_only",
};

/* Splits NAME=VALUE. Returns a copy of the name, and points @value into @assignment. */
static char *split_assignment(const char *option, const char *assignment, const char **value)
{
	const char *equals = strchr(assignment, '=');

	if (!equals || equals == assignment)
		misuse("%s takes NAME=VALUE, not '%s'", option, assignment);
	*value = equals + 1;
	return xsprintf("%.*s", (int)(equals - assignment), assignment);
}

void add_param(struct tuning *tuning, const char *assignment)
{
	const char *value, *name = split_assignment("--param", assignment, &value);

	vector_push(&tuning->params, ((struct param){ name, value }));
}

static void set_numbers(struct numbers *list, const struct pagelab_param *range, const char *value)
{
	list->length = 0;
	parse_numbers(range->name, value, range->min, range->max, list);
}

static void set_pool(struct tuning *tuning, enum pl_pool_setting which, const char *value)
{
	const struct pagelab_param *range = &pl_pool_settings[which];

	tuning->pooled = true;
	tuning->pool[which].length = 0;
	vector_push(&tuning->pool[which], which == PL_POOL_ALLOCATION ?
		    (u64)parse_choice(range->name, value, pl_allocation_names, PL_NR_ALLOCATIONS) :
		    parse_number(range->name, value, range->min, range->max));
}

static void set_host(struct tuning *tuning, int which, const char *value)
{
	const char *name = host_names[which];

	if (which == HOST_TRACKING)
		value = pl_tracking_names[parse_choice(name, value, pl_tracking_names, PL_NR_TRACKING)];
	else
		parse_number(name, value, 0, which == HOST_INTERVAL ? PL_MAX_INTERVAL_MS : 1);
	tuning->host[which] = value;
}

static void set_preload(struct tuning *tuning, const char *value)
{
	const char *dash = strchr(value, '-');
	u64 first;

	if (!dash)
		misuse("preload takes FIRST-LAST, not '%s'", value);
	first = parse_number("preload's first page", strndupa(value, dash - value), 0, U64_MAX / 4);
	tuning->preload_first = first;
	tuning->preload_count = parse_number("preload's last page", dash + 1, first,
					     first + PL_MAX_FRAMES - 1) - first + 1;
}

/*
 * The pager's and the pool's lists of settings both start with "frames". That one
 * has an option of its own, so the indices here skip it.
 */
void add_setting(struct tuning *tuning, const char *assignment)
{
	enum {
		POOL = PL_NR_SETTINGS - 1,
		HOST = POOL + PL_NR_POOL_SETTINGS - 1,
		PRELOAD = HOST + NR_HOST_SETTINGS,
	};
	const char *names[PRELOAD + 1], *value;
	char *name = split_assignment("--set", assignment, &value);
	int i;

	for (i = 0; i < PRELOAD; i++)
		names[i] = i < POOL ? pl_settings[i + 1].name :
			   i < HOST ? pl_pool_settings[i - POOL + 1].name : host_names[i - HOST];
	names[PRELOAD] = "preload";

	i = parse_choice("setting", name, names, ARRAY_SIZE(names));
	if (i < POOL)
		set_numbers(&tuning->pager[i + 1], &pl_settings[i + 1], value);
	else if (i < HOST)
		set_pool(tuning, i - POOL + 1, value);
	else if (i < PRELOAD)
		set_host(tuning, i - HOST, value);
	else
		set_preload(tuning, value);
	free(name);
}

int param_for(const struct pagelab_policy_ops *ops, const struct param *param, u64 *value)
{
	int index = pl_find_param(ops->params, PAGELAB_MAX_PARAMS, param->name);

	if (index >= 0)
		*value = parse_number(param->name, param->value, ops->params[index].min,
				      ops->params[index].max);
	return max(index, -1);
}

/* With several policies, each takes the parameters that it has. */
static void check_param(const struct param *param, const struct policies *policies)
{
	char valid[1024] = "";
	bool known = false;
	int length = 0, j;
	u64 value;
	size_t i;

	for (i = 0; i < policies->length; i++) {
		const struct pagelab_policy_ops *ops = policies->at[i].ops;

		known |= (!ops && !policies->at[i].is_linux) || param_for(ops, param, &value) >= 0;
		for (j = 0; ops && j < PAGELAB_MAX_PARAMS && ops->params[j].name; j++)
			length += scnprintf(valid + length, sizeof(valid) - length, " %s (%s)",
					    ops->params[j].name, ops->name);
	}
	if (!known)
		misuse("unknown parameter '%s'; there are:%s", param->name,
		       length ? valid : " none for this policy");
}

void check_tuning(const struct tuning *tuning, const struct policies *policies, size_t members)
{
	const struct numbers *allocation = &tuning->pool[PL_POOL_ALLOCATION];
	size_t i;

	for (i = 0; i < tuning->params.length; i++)
		check_param(&tuning->params.at[i], policies);
	for (i = 0; i < PL_NR_SETTINGS; i++)
		if (tuning->pager[i].length > 1 && tuning->pager[i].length != members)
			misuse("%s takes one value, or one for each of the %zu traces",
			       pl_settings[i].name, members);
	if (tuning->params.length && allocation->length && allocation->at[0] == PL_GLOBAL)
		misuse("a pool's own policy runs with its default parameters; leave out --param");
}

bool member_setting(const struct tuning *tuning, enum pl_setting which, size_t member, u64 *value)
{
	const struct numbers *list = &tuning->pager[which];

	if (list->length)
		*value = list->at[list->length > 1 ? member : 0];
	return list->length;
}

enum pl_tracking tracking_of(const struct tuning *tuning)
{
	return parse_choice("tracking", tuning->host[HOST_TRACKING] ?: pl_tracking_names[PL_HARDWARE],
			    pl_tracking_names, PL_NR_TRACKING);
}

static bool needs_ticks(const struct pagelab_policy_ops *ops)
{
	unsigned int flags = ops->flags, i;

	for (i = 0; i < pl_count_shadows(ops); i++)
		flags |= ops->shadows[i]->flags;
	return flags & PAGELAB_NEEDS_TICK;
}

/*
 * If only the module knows the policy, we cannot tell whether it needs ticks. It
 * gets them, since they do no harm to a policy that needs none.
 */
u64 default_tick(const struct setup *setup)
{
	const struct pagelab_policy_ops *ops = setup->policy.ops;
	bool measures = setup->tuning->pooled || setup->tuning->pager[PL_SET_WINDOW].length;

	return !ops || needs_ticks(ops) || measures ? setup->frames : 0;
}

bool has_default_pager(const struct setup *setup)
{
	const struct tuning *tuning = setup->tuning;
	int i;

	for (i = 0; i < PL_NR_SETTINGS; i++)
		if (tuning->pager[i].length)
			return false;
	return !setup->sampled && !tuning->pooled && !tuning->preload_count;
}

/* A policy that only the module knows gets them all. */
static bool takes_param(const struct setup *setup, const struct param *param)
{
	u64 value;

	return !setup->policy.ops || param_for(setup->policy.ops, param, &value) >= 0;
}

static void write_params(const struct device *dev, const struct setup *setup)
{
	size_t i;

	for (i = 0; i < setup->tuning->params.length; i++) {
		const struct param *param = &setup->tuning->params.at[i];
		char *file = xsprintf("params/%s", param->name);

		if (takes_param(setup, param))
			sysfs_write(dev->dir, file, "%s", param->value);
		free(file);
	}
}

void configure_device(const struct device *dev, const struct setup *setup, size_t member,
		      const char *pool)
{
	const struct tuning *tuning = setup->tuning;
	u64 value;
	int i;

	if (pool)
		sysfs_write(dev->dir, "pool", "%s", pool);
	else
		sysfs_write(dev->dir, "frames", "%u", setup->frames);
	set_policy(dev->dir, setup->policy.name);
	write_params(dev, setup);
	for (i = 0; i < PL_NR_SETTINGS; i++)
		if (member_setting(tuning, i, member, &value))
			sysfs_write(dev->dir, pl_settings[i].name, "%llu", value);
	for (i = 0; i < NR_HOST_SETTINGS; i++)
		if (tuning->host[i])
			sysfs_write(dev->dir, host_names[i], "%s", tuning->host[i]);
}

void configure_pool(const char *dir, const struct setup *setup)
{
	const struct tuning *tuning = setup->tuning;
	const struct numbers *settings = tuning->pool;
	size_t i;

	sysfs_write(dir, "frames", "%u", setup->frames);
	set_policy(dir, setup->policy.name);
	for (i = 0; i < tuning->params.length; i++)
		if (takes_param(setup, &tuning->params.at[i]))
			sysfs_write(dir, "params", "%s=%s", tuning->params.at[i].name,
				    tuning->params.at[i].value);
	/* The loop writes pff_upper first, which must not fall below the old pff_lower. */
	if (settings[PL_POOL_PFF_LOWER].length)
		sysfs_write(dir, "pff_lower", "0");

	for (i = 0; i < PL_NR_POOL_SETTINGS; i++) {
		if (settings[i].length && i == PL_POOL_ALLOCATION)
			sysfs_write(dir, "allocation", "%s", pl_allocation_names[settings[i].at[0]]);
		else if (settings[i].length)
			sysfs_write(dir, pl_pool_settings[i].name, "%llu", settings[i].at[0]);
	}
}
