// SPDX-License-Identifier: GPL-2.0
/* Turning the results of compare into rows of a ranking and points of a curve. */
#include <stdlib.h>

#include "output/report.h"
#include "comparison.h"

const char *name_of(const struct comparison *c, const struct score *score)
{
	return c->plan.policies.at[score->policy].name;
}

/* After a warm-up, even opt may have no misses. */
static void put_score(const struct comparison *c, json_t *row, const struct score *scores, size_t i)
{
	double ratio = scores[i].miss_ratio, floor = find_score(scores, c->opt)->miss_ratio;

	put_real(row, "miss_ratio", ratio);
	put_real(row, "vs_opt", ratio == floor ? 1 : ratio / floor);
	put_real(row, "access_time_ns", (1 - ratio) * c->memory_ns + ratio * c->disk_ns);
	put_count(row, "rank", scores[i].rank);
}

void add_ranking(const struct comparison *c, const struct study *study, json_t *table,
		 size_t first, size_t count, bool with_overall)
{
	struct score *scores = rank_in_study(study, c->plan.policies.length, first, count);
	size_t i;

	for (i = 0; i < c->plan.policies.length; i++) {
		const struct score *overall = find_score(c->overall, scores[i].policy);
		json_t *row = new_row(table);

		put_text(row, "policy", name_of(c, &scores[i]));
		if (count == 1)
			put_count(row, "frames", study->frames.at[first]);
		put_count(row, "references", study->results->references);
		put_count(row, "misses", scores[i].misses + 0.5);
		put_count(row, "writebacks", scores[i].writebacks + 0.5);
		put_score(c, row, scores, i);
		if (!with_overall)
			continue;
		put_text(row, "trace", study->trace);
		put_real(row, "overall_miss_ratio", overall->miss_ratio);
		put_count(row, "overall_rank", overall->rank);
	}
	free(scores);
}

void add_overall_ranking(const struct comparison *c, json_t *table)
{
	size_t i;

	for (i = 0; i < c->plan.policies.length; i++) {
		json_t *row = new_row(table);

		put_text(row, "policy", name_of(c, &c->overall[i]));
		put_score(c, row, c->overall, i);
	}
}

bool drawn_by_share(const struct comparison *c)
{
	return c->nr_traces > 1 && count_shares(&c->plan.limits);
}

/* The mean miss ratio of all traces at one of the plan's limits. */
static struct point point_at(const struct comparison *c, size_t policy, size_t limit)
{
	struct point point = { c->limits[0].at[limit], 0 };
	size_t i;

	if (drawn_by_share(c))
		point.x = (double)c->plan.limits.at[limit].share / PARTS_PER_PERCENT;
	for (i = 0; i < c->nr_traces; i++) {
		const struct numbers *frames = &c->studies[i].frames;
		const u64 *found = bsearch(&c->limits[i].at[limit], frames->at, frames->length,
					   sizeof(*found), compare_u64);

		point.y += score_of(&c->studies[i], policy, found - frames->at, 1).miss_ratio;
	}
	point.y /= c->nr_traces;
	return point;
}

struct series mean_curve(const struct comparison *c, size_t policy)
{
	struct series curve = { .name = c->plan.policies.at[policy].name };
	size_t i;

	for (i = 0; i < c->plan.limits.length; i++)
		add_point_in_order(&curve, point_at(c, policy, i));
	return curve;
}
