/* SPDX-License-Identifier: GPL-2.0 */
/* The results of compare, and the rows and points that its tables, plot and page are made of. */
#ifndef TOOL_COMPARISON_H
#define TOOL_COMPARISON_H

#include <jansson.h>
#include <pagelab/portable.h>

#include "cli/experiment_plan.h"
#include "engine/ranking.h"
#include "output/plot.h"

struct comparison {
	struct plan plan;
	bool default_limits, in_kernel, logarithmic;
	size_t opt;			/* the index of opt among the plan's policies */
	double memory_ns, disk_ns;
	size_t nr_traces;
	struct study *studies;
	struct numbers *limits;		/* for each trace, the frames of each of the plan's limits */
	struct score *overall;
};

const char *name_of(const struct comparison *c, const struct score *score);
/* Adds a row for each policy, the best first, with its means over @count limits from @first. */
void add_ranking(const struct comparison *c, const struct study *study, json_t *table,
		 size_t first, size_t count, bool with_overall);
/* The same over all traces and limits. */
void add_overall_ranking(const struct comparison *c, json_t *table);
/* Several traces have the same shares, but not the same frames. */
bool drawn_by_share(const struct comparison *c);
/* Returns a policy's mean miss ratio over all traces at each of the plan's limits. */
struct series mean_curve(const struct comparison *c, size_t policy);

#endif
