// SPDX-License-Identifier: GPL-2.0
/* What the page of sim and replay needs to know besides the steps themselves. */
#include <string.h>

#include "lib/message.h"
#include "output/report.h"
#include "trace/load.h"
#include "sim_page.h"

/* Beyond these a browser gets slow, and a reader gains nothing. */
#define MOST_DRAWN_FRAMES	1024
#define MOST_DRAWN_RUNS		64

void check_plan_for_page(const struct plan *plan)
{
	size_t i;

	for (i = 0; i < plan->policies.length; i++)
		if (plan->policies.at[i].is_linux)
			misuse("policy linux has no frames to draw; for its curve, use compare --kernel --html");
	if (most_frames(plan) > MOST_DRAWN_FRAMES)
		misuse("--html draws up to %d frames, not %u; for curves, use compare --html",
		       MOST_DRAWN_FRAMES, most_frames(plan));
	if (plan_size(plan) > MOST_DRAWN_RUNS)
		misuse("--html draws up to %d runs side by side, not %zu; for curves, use compare --html",
		       MOST_DRAWN_RUNS, plan_size(plan));
}

static void put_references(struct page *page, const struct member *member, u64 warmup)
{
	const struct trace *trace = member->trace;
	size_t end = min_t(u64, trace->length, warmup + MOST_LOGGED_STEPS), i;

	put_text(page->data, "trace", basename(trace->name));
	put_count(page->data, "length", trace->length);
	put_count(page->data, "warmup", warmup);
	for (i = warmup; i < end; i++) {
		json_t *reference = new_row(list_in(page->data, "references"));

		put_count(reference, "page", member->place[trace->page[i]]);
		put_count(reference, "write", trace->write[i]);
	}
}

struct step_log *add_run(struct page *page, const struct setup *setup, const struct member *member)
{
	json_t *run = new_row(list_in(page->data, "runs"));

	put_text(run, "policy", setup->policy.name);
	put_count(run, "builtin", is_builtin(&setup->policy));
	put_count(run, "frames", setup->frames);
	return new_step_log(run, row_in(page->data, "names"), member);
}

void end_steps_page(struct page *page, const struct member *member, u64 warmup, json_t *totals)
{
	put_references(page, member, warmup);
	if (json_object_set(page->data, "totals", totals))
		die("out of memory");
	publish_page(page, STEPS_PAGE);
}
