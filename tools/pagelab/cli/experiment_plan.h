/* SPDX-License-Identifier: GPL-2.0 */
/* The experiments that a command line asks for: --policy by --frames. */
#ifndef TOOL_PLAN_H
#define TOOL_PLAN_H

#include <pagelab/portable.h>

#include "engine/drive.h"
#include "engine/policies.h"
#include "engine/setup.h"
#include "lib/vector.h"
#include "options.h"

extern const struct option_spec policy_options[], live_options[];

struct plan {
	struct policies policies;
	struct numbers frames;
	struct tuning tuning;
	bool has_tick;
	u64 tick;
};

void get_plan(const struct options *options, const char *policies, bool in_kernel, size_t members,
	      struct plan *plan);
size_t plan_size(const struct plan *plan);
/* All frame counts of the first policy come first. */
struct setup *plan_setups(const struct plan *plan, size_t members);
u32 most_frames(const struct plan *plan);
/* The lowest limit that the settings allow. */
u64 fewest_frames(const struct plan *plan);
/* qualify_results() for each policy. */
void qualify_plan(const struct plan *plan, const struct result *results);
/* For a device that programs will use: one policy, which needs no trace, and one limit. */
struct setup get_live_setup(const struct options *options);

#endif
