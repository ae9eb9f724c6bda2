// SPDX-License-Identifier: GPL-2.0
/* pagelab compare: runs each policy with each frame limit, and ranks and draws the results. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <pagelab/portable.h>

#include "cli/experiment_plan.h"
#include "cli/options.h"
#include "cli/page_option.h"
#include "cli/trace_options.h"
#include "core/table.h"
#include "engine/backend.h"
#include "engine/drive.h"
#include "engine/policies.h"
#include "engine/ranking.h"
#include "engine/setup.h"
#include "engine/warmup.h"
#include "engine/workload.h"
#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "lib/progress.h"
#include "lib/vector.h"
#include "output/plot.h"
#include "output/report.h"
#include "trace/load.h"
#include "trace/trace.h"
#include "commands.h"
#include "compare_page.h"
#include "comparison.h"

#define DEFAULT_POINTS		10
/* With more frame limits than this, output for people has one row for each policy. */
#define LISTED_IN_FULL		2
#define MATRIX_COLUMNS		12
/* More curves than this cannot be told apart in a terminal. */
#define TERMINAL_CURVES		5

static void print_study(const struct comparison *c, const struct study *study)
{
	size_t count = study->frames.length, i;
	json_t *table = json_array();

	if (count > LISTED_IN_FULL) {
		printf("Means over %zu frame limits:\n", count);
		add_ranking(c, study, table, 0, count, false);
	} else {
		for (i = 0; i < count; i++)
			add_ranking(c, study, table, i, 1, false);
	}
	print_table(stdout, table, FOR_PEOPLE);
}

static void print_matrix(const struct comparison *c, const struct study *study)
{
	size_t count = study->frames.length, step = DIV_ROUND_UP(count, MATRIX_COLUMNS), i, j;
	json_t *matrix = json_array();
	char column[16];

	for (i = 0; i < c->plan.policies.length; i++) {
		json_t *row = new_row(matrix);

		put_text(row, "policy", name_of(c, &c->overall[i]));
		for (j = (count - 1) % step; j < count; j += step) {
			snprintf(column, sizeof(column), "%llu", study->frames.at[j]);
			put_real(row, column, score_of(study, c->overall[i].policy, j, 1).miss_ratio);
		}
	}
	printf("\nMiss ratio by frames:\n");
	print_table(stdout, matrix, FOR_PEOPLE);
}

static void print_studies(const struct comparison *c)
{
	json_t *table = json_array();
	size_t i;

	for (i = 0; i < c->nr_traces; i++) {
		printf("%s:\n", c->studies[i].trace);
		print_study(c, &c->studies[i]);
		putchar('\n');
	}
	add_overall_ranking(c, table);
	printf("Means over all %zu traces:\n", c->nr_traces);
	print_table(stdout, table, FOR_PEOPLE);
}

static void print_every_run(const struct comparison *c, enum style style)
{
	const struct study *study;
	json_t *table = json_array();
	size_t i;

	for (study = c->studies; study < c->studies + c->nr_traces; study++)
		for (i = 0; i < study->frames.length; i++)
			add_ranking(c, study, table, i, 1, c->nr_traces > 1);
	print_table(stdout, table, style);
}

static bool drawn_in_terminal(const struct comparison *c, size_t policy, size_t place)
{
	const char *name = c->plan.policies.at[policy].name;
	size_t count = c->plan.policies.length;

	return count <= TERMINAL_CURVES || place < 2 || place == count - 1 ||
	       !strcmp(name, "lru") || !strcmp(name, "fifo");
}

/* The worst policy comes first, so that the key is in the order of the curves from the top. */
static void draw_curves(const struct comparison *c, const char *path)
{
	size_t place = c->plan.policies.length;
	struct plot plot = {
		.title = c->nr_traces > 1 ? xsprintf("mean of %zu traces", c->nr_traces) :
					    basename(c->studies->trace),
		.x_label = drawn_by_share(c) ? "frames, in % of the footprint" : "frames",
		.y_label = "miss ratio",
		.logarithmic = c->logarithmic,
		.series = xcalloc(place, sizeof(struct series)),
	};

	while (place--) {
		size_t policy = c->overall[place].policy;
		struct series *series = &plot.series[plot.nr_series];

		if (!strcmp(path, "-") && !drawn_in_terminal(c, policy, place))
			continue;
		*series = mean_curve(c, policy);
		series->baseline = policy == c->opt && series->points.length > 1;
		plot.nr_series++;
	}
	draw_plot(&plot, path);
}

static size_t find_opt(struct policies *policies)
{
	struct policy opt = builtin_policy("opt");
	size_t i;

	for (i = 0; i < policies->length; i++)
		if (policies->at[i].ops == opt.ops)
			return i;
	vector_push(policies, opt);
	return i;
}

/* The default is even steps up to the footprint, which is the number of distinct pages. */
static void add_default_limits(struct frame_limits *limits)
{
	size_t i;

	for (i = 1; i <= DEFAULT_POINTS; i++)
		vector_push(limits, ((struct frame_limit){
			.share = i * 100 * PARTS_PER_PERCENT / DEFAULT_POINTS,
			.rounds_up = true,
		}));
}

static struct numbers sorted_without_duplicates(const struct numbers *numbers)
{
	struct numbers sorted = {};
	size_t kept = 0, i;

	for (i = 0; i < numbers->length; i++)
		vector_push(&sorted, numbers->at[i]);
	qsort(sorted.at, sorted.length, sizeof(*sorted.at), compare_u64);
	for (i = 0; i < sorted.length; i++)
		if (!kept || sorted.at[i] != sorted.at[kept - 1])
			sorted.at[kept++] = sorted.at[i];
	sorted.length = kept;
	return sorted;
}

/* Only one trace at a time is in memory. */
static void study_trace(struct comparison *c, size_t index, const struct trace_input *input,
			const struct trace_options *reading)
{
	struct plan *plan = &c->plan;
	struct load_options load = {
		.extra_first = plan->tuning.preload_first,
		.extra_count = plan->tuning.preload_count,
	};
	struct trace *trace = load_trace(input, reading, &load);
	struct study *study = &c->studies[index];
	struct workload workload = {};
	struct setup *setups;
	size_t i;

	check_warmup(plan->warmup, trace->name, trace->length);
	resolve_frames(plan, c->default_limits ? min_t(u64, trace->original.length, PL_MAX_FRAMES) :
						 trace->footprint);
	for (i = 0; c->default_limits && i < plan->frames.length; i++)
		plan->frames.at[i] = max(plan->frames.at[i], fewest_frames(plan));
	c->limits[index] = plan->frames;
	plan->frames = sorted_without_duplicates(&c->limits[index]);

	add_to_workload(&workload, trace, &plan->tuning, most_frames(plan));
	setups = plan_setups(plan, 1);
	*study = (struct study){ trace->name, plan->frames };
	study->results = run_all_on(c->in_kernel ? KERNEL : SIMULATOR, setups, plan_size(plan), &workload);
	qualify_plan(plan, study->results);
	free(setups);
	free_layouts(&workload);
	free_trace(trace);
}

static void report(const struct comparison *c, enum style style, const char *picture)
{
	bool overview = style == FOR_PEOPLE && c->nr_traces == 1 &&
			c->studies->frames.length > LISTED_IN_FULL;

	progress_end();
	if (style != FOR_PEOPLE)
		print_every_run(c, style);
	else if (c->nr_traces > 1)
		print_studies(c);
	else
		print_study(c, c->studies);
	if (overview)
		print_matrix(c, c->studies);

	if (picture)
		draw_curves(c, picture);
	else if (overview && have_gnuplot())
		draw_curves(c, "-");
	else if (overview)
		notice("install gnuplot (Debian: gnuplot-nox) to see the curves");
}

static int run(struct options *options)
{
	const char *picture = option(options, "plot");
	struct trace_options reading = get_trace_options(options);
	size_t most = options->nr_operands + options->given.length + 1, i;
	struct trace_input *inputs = xcalloc(most, sizeof(*inputs));
	static struct comparison c;
	struct page *page;

	c.nr_traces = get_inputs(options, inputs, most);
	c.in_kernel = option(options, "kernel");
	get_plan(options, "all", c.in_kernel, 1, &c.plan);
	c.default_limits = !c.plan.limits.length;
	if (c.default_limits)
		add_default_limits(&c.plan.limits);
	c.logarithmic = option(options, "log");
	c.opt = find_opt(&c.plan.policies);
	c.memory_ns = parse_nanoseconds("--memory-time", option(options, "memory-time") ?: "100ns");
	c.disk_ns = parse_nanoseconds("--disk-time", option(options, "disk-time") ?: "10ms");
	page = get_page(options, c.in_kernel);
	if ((picture || page) && drawn_by_share(&c) &&
	    count_shares(&c.plan.limits) < c.plan.limits.length)
		misuse("to plot several traces, give all of --frames as percentages, or none");
	if (picture)
		check_plot_path(picture);
	if (c.in_kernel)
		need_kernel(options, &c.plan, 1);

	c.studies = xcalloc(c.nr_traces, sizeof(*c.studies));
	c.limits = xcalloc(c.nr_traces, sizeof(*c.limits));
	for (i = 0; i < c.nr_traces; i++)
		study_trace(&c, i, &inputs[i], &reading);
	c.overall = rank_overall(c.studies, c.nr_traces, c.plan.policies.length);
	report(&c, options->style, picture);
	if (page)
		end_curves_page(page, &c);
	free(inputs);
	return EXIT_SUCCESS;
}

static const struct option_spec own_options[] = {
	{ "kernel", NULL, "take the numbers from the module, which allows policy linux too" },
	{ "memory-time", "TIME", "of a hit (100ns)" },
	{ "disk-time", "TIME", "of a miss (10ms)" },
	{ "plot", "FILE", "draw the curves to FILE.svg or FILE.png" },
	{ "log", NULL, "on a logarithmic scale, which spreads the good policies out" },
	{ "html", "FILE", "write a page with the curves and the ranking, for a browser" },
	{}
};

const struct command compare_command = {
	.name = "compare",
	.operands = "TRACE...",
	.summary = "Rank policies over frame limits and traces, and draw their curves",
	.example = "pagelab gen 80-20 | pagelab compare --policy fifo,clock,lru --plot curves.svg -",
	.groups = { policy_options, sampling_options, own_options, trace_options, output_options },
	.run = run,
};
