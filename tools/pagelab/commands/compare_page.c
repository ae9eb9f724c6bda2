// SPDX-License-Identifier: GPL-2.0
/* The page of compare has a view of each trace and, if there are several, one of their mean. */
#include <stdlib.h>
#include <string.h>

#include "lib/alloc.h"
#include "output/report.h"
#include "compare_page.h"

static json_t *add_view(struct page *page, const char *title, bool by_share)
{
	json_t *view = new_row(list_in(page->data, "views"));

	put_text(view, "title", title);
	put_text(view, "unit", by_share ? "percent" : "frames");
	return view;
}

/* Returns the list for the points of a row of the ranking. Two policies may share a name. */
static json_t *begin_curve(json_t *view, const struct score *scores, size_t place)
{
	json_t *row = json_array_get(list_in(view, "ranking"), place);

	put_count(row, "id", scores[place].policy);
	return list_in(row, "points");
}

static json_t *add_point(json_t *points, double x, double miss_ratio)
{
	json_t *point = new_row(points);

	put_real(point, "x", x);
	put_real(point, "miss_ratio", miss_ratio);
	return point;
}

static void add_mean_view(struct page *page, const struct comparison *c)
{
	char *title = xsprintf("mean of %zu traces", c->nr_traces);
	json_t *view = add_view(page, title, drawn_by_share(c));
	size_t place, i;

	add_overall_ranking(c, list_in(view, "ranking"));
	for (place = 0; place < c->plan.policies.length; place++) {
		struct series curve = mean_curve(c, c->overall[place].policy);
		json_t *points = begin_curve(view, c->overall, place);

		for (i = 0; i < curve.points.length; i++)
			add_point(points, curve.points.at[i].x, curve.points.at[i].y);
		free(curve.points.at);
	}
	free(title);
}

static void add_trace_view(struct page *page, const struct comparison *c, const struct study *study)
{
	size_t limits = study->frames.length, place, i;
	struct score *scores = rank_in_study(study, c->plan.policies.length, 0, limits);
	const char *title = c->nr_traces > 1 ? study->trace : basename(study->trace);
	json_t *view = add_view(page, title, false);

	add_ranking(c, study, list_in(view, "ranking"), 0, limits, false);
	for (place = 0; place < c->plan.policies.length; place++) {
		json_t *points = begin_curve(view, scores, place);

		for (i = 0; i < limits; i++) {
			struct score score = score_of(study, scores[place].policy, i, 1);

			put_count(add_point(points, study->frames.at[i], score.miss_ratio), "misses",
				  score.misses);
		}
	}
	free(scores);
}

void end_curves_page(struct page *page, const struct comparison *c)
{
	size_t i;

	put_count(page->data, "logarithmic", c->logarithmic);
	put_count(page->data, "opt", c->opt);
	if (c->nr_traces > 1)
		add_mean_view(page, c);
	for (i = 0; i < c->nr_traces; i++)
		add_trace_view(page, c, &c->studies[i]);
	publish_page(page, CURVES_PAGE);
}
