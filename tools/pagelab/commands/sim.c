// SPDX-License-Identifier: GPL-2.0
/* pagelab sim and replay: the same experiment, in the simulator or in the kernel. */
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <pagelab/policy.h>
#include <pagelab/portable.h>

#include "cli/experiment_plan.h"
#include "cli/options.h"
#include "cli/page_option.h"
#include "cli/trace_options.h"
#include "core/counters.h"
#include "core/settings.h"
#include "engine/backend.h"
#include "engine/drive.h"
#include "engine/grid.h"
#include "engine/jobs.h"
#include "engine/machine.h"
#include "engine/setup.h"
#include "engine/simulator.h"
#include "engine/warmup.h"
#include "engine/workload.h"
#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/progress.h"
#include "lib/vector.h"
#include "output/printer.h"
#include "output/report.h"
#include "trace/load.h"
#include "trace/read.h"
#include "trace/trace.h"
#include "commands.h"
#include "sim_page.h"

/* The most simulators that are fed side by side while the trace is being read. */
#define MAX_STREAMED 32

struct experiment {
	const struct options *options;
	struct trace_input inputs[MAX_MEMBERS];
	size_t members;
	struct trace_options reading;
	enum backend backend;
	struct plan plan;
	struct setup *setups;
	struct workload workload;
	json_t *table;
	struct page *page;		/* NULL without --html */
};

/*
 * Whether a counter gets a column after the fixed ones. Output for people has it
 * only if a setting has turned on the mechanism that it counts.
 */
static bool shown(const struct experiment *e, enum pl_counter counter)
{
	const struct tuning *tuning = &e->plan.tuning;
	const struct numbers *set = tuning->pager;

	if (counter == PL_MISSES || counter == PL_WRITEBACKS)
		return false;
	if (e->options->style != FOR_PEOPLE)
		return true;

	switch (counter) {
	case PL_PREFETCHED:
	case PL_PREFETCH_HITS:
	case PL_READ_IOS:
		return set[PL_SET_READAHEAD].length || set[PL_SET_CORRELATION].length ||
		       set[PL_SET_PREPAGE].length || tuning->preload_count;
	case PL_RESCUES:
		return set[PL_SET_PAGE_BUFFER].length;
	case PL_WRITE_IOS:
		return set[PL_SET_CLUSTER].length;
	case PL_WRITE_WAITS:
		return set[PL_SET_LOW_WATERMARK].length;
	case PL_SHARE:
		return tuning->pooled;
	case PL_WORKING_SET:
		return tuning->pooled || set[PL_SET_WINDOW].length;
	case PL_SUSPENSIONS:
		return tuning->pool[PL_POOL_LOAD_CONTROL].length;
	case PL_RECHECKS:
		return e->plan.sampled;
	case PL_COLOUR_FALLBACKS:
		return set[PL_SET_COLOURS].length;
	default:
		return false;
	}
}

static json_t *begin_row(struct experiment *e, const struct setup *setup)
{
	json_t *row = new_row(e->table);

	put_text(row, "policy", setup->policy.name);
	put_count(row, "frames", setup->frames);
	return row;
}

static void add_result(struct experiment *e, const struct setup *setup, size_t member,
		       const struct result *result)
{
	json_t *row = begin_row(e, setup);
	int i;

	put_count(row, "references", result->references);
	put_count(row, "misses", result->count[PL_MISSES]);
	put_count(row, "writebacks", result->count[PL_WRITEBACKS]);
	put_real(row, "miss_ratio", (double)result->count[PL_MISSES] / result->references);
	for (i = 0; i < PL_NR_COUNTERS; i++)
		if (shown(e, i))
			put_count(row, pl_counter_names[i], result->count[i]);
	if (e->members > 1)
		put_text(row, "trace", e->inputs[member].name);
	qualify_results(&setup->policy, result, 1);
}

struct stream {
	struct trace_sink sink;
	struct machine *machines[MAX_STREAMED];
	u64 after_warmup[MAX_STREAMED][PL_NR_COUNTERS];
	size_t count;
	u64 references, warmup;
};

static void feed_part(struct stream *stream, const struct batch *batch, size_t first, size_t end)
{
	size_t i;

	for (i = 0; i < stream->count; i++)
		simulate_batch(stream->machines[i], batch, first, end);
	stream->references += end - first;
}

static void feed(struct trace_sink *sink, const struct batch *batch)
{
	struct stream *stream = container_of(sink, struct stream, sink);
	size_t warming = 0, i;

	if (stream->references < stream->warmup) {
		warming = min_t(u64, batch->length, stream->warmup - stream->references);
		feed_part(stream, batch, 0, warming);
		for (i = 0; i < stream->count; i++)
			stream->machines[i]->counters(stream->machines[i], 0, stream->after_warmup[i]);
	}
	feed_part(stream, batch, warming, batch->length);
}

static bool shows_frames(const struct experiment *e)
{
	return option(e->options, "steps") || option(e->options, "grid") || e->page;
}

static bool can_stream(const struct experiment *e)
{
	size_t i;

	for (i = 0; i < e->plan.policies.length; i++)
		if (e->plan.policies.at[i].ops->flags & PAGELAB_NEEDS_FUTURE)
			return false;
	return !count_shares(&e->plan.limits) && !e->plan.tuning.pooled &&
	       plan_size(&e->plan) <= MAX_STREAMED && !shows_frames(e);
}

/* Simulates the trace as it is read, so that a longer trace needs no more memory. */
static void run_streamed(struct experiment *e)
{
	struct stream stream = {
		.sink.take = feed,
		.count = plan_size(&e->plan),
		.warmup = e->plan.warmup,
	};
	struct result result;
	size_t i;

	e->workload.nr_members = 1;
	e->workload.members[0].preload_first = e->plan.tuning.preload_first;
	for (i = 0; i < stream.count; i++)
		stream.machines[i] = new_simulator(&e->setups[i], &e->workload);
	read_trace(&e->inputs[0], &e->reading, &stream.sink);

	check_warmup(stream.warmup, e->inputs[0].name, stream.references);
	result.references = stream.references - stream.warmup;
	for (i = 0; i < stream.count; i++) {
		stream.machines[i]->counters(stream.machines[i], 0, result.count);
		discount_warmup(result.count, stream.after_warmup[i]);
		stream.machines[i]->destroy(stream.machines[i]);
		add_result(e, &e->setups[i], 0, &result);
	}
}

static void make_setups(struct experiment *e, u64 footprint)
{
	resolve_frames(&e->plan, footprint);
	if (!e->plan.frames.length)
		vector_push(&e->plan.frames, PL_DEFAULT_FRAMES);
	if (e->page)
		check_plan_for_page(&e->plan);
	e->setups = plan_setups(&e->plan, e->members);
}

static void load_workload(struct experiment *e)
{
	const struct tuning *tuning = &e->plan.tuning;
	struct load_options load = {
		.extra_first = tuning->preload_first,
		.extra_count = tuning->preload_count,
	};
	const struct trace *traces[MAX_MEMBERS];
	u64 footprint = 0;
	size_t i;

	for (i = 0; i < e->members; i++) {
		traces[i] = load_trace(&e->inputs[i], &e->reading, &load);
		check_warmup(e->plan.warmup, traces[i]->name, traces[i]->length);
		footprint += traces[i]->footprint;
	}
	if (!e->setups)
		make_setups(e, footprint);
	for (i = 0; i < e->members; i++)
		add_to_workload(&e->workload, traces[i], tuning, most_frames(&e->plan));
}

static struct grid *begin_grid(const struct experiment *e, const struct setup *setup)
{
	progress_end();
	if (plan_size(&e->plan) > 1)
		printf("%s with %u frames:\n", setup->policy.name, setup->frames);
	return new_grid(stdout, &e->workload.members[0], setup->frames);
}

static void run_loaded(struct experiment *e)
{
	enum style style = e->options->style;
	struct printer steps = { stdout, style };
	struct drive run = {
		.workload = &e->workload,
		.steps = option(e->options, "steps") ? &steps : NULL,
	};
	struct result results[MAX_MEMBERS];
	size_t i, member;

	load_workload(e);
	run.label_steps = style != FOR_PEOPLE || plan_size(&e->plan) > 1;
	for (i = 0; i < plan_size(&e->plan); i++) {
		run.setup = &e->setups[i];
		if (option(e->options, "grid"))
			run.grid = begin_grid(e, run.setup);
		if (e->page)
			run.log = add_run(e->page, run.setup, e->workload.members);
		run_on(e->backend, run, results);
		if (run.log)
			free_step_log(run.log);
		if (run.grid)
			end_grid(run.grid);
		for (member = 0; member < e->members; member++)
			add_result(e, run.setup, member, &results[member]);
	}

	if (e->backend == CHECKED_KERNEL)
		notice("the kernel and the simulator agree at every reference");
	if (run.steps)
		end_table(&steps);
	if (run.steps && style != AS_CSV)
		putchar('\n');
}

static void add_distribution(struct experiment *e, const struct setup *setup,
			     const struct result *results, size_t trials)
{
	u64 *misses = xcalloc(trials, sizeof(*misses));
	double mean = 0, squares = 0, writebacks = 0;
	json_t *row = begin_row(e, setup), *counts;
	size_t i, same;

	for (i = 0; i < trials; i++) {
		misses[i] = results[i].count[PL_MISSES];
		mean += (double)misses[i] / trials;
		writebacks += (double)results[i].count[PL_WRITEBACKS] / trials;
	}
	for (i = 0; i < trials; i++)
		squares += (misses[i] - mean) * (misses[i] - mean);
	qsort(misses, trials, sizeof(*misses), compare_u64);

	put_count(row, "references", results[0].references);
	put_real(row, "misses", mean);
	put_real(row, "writebacks", writebacks);
	put_count(row, "trials", trials);
	put_real(row, "stddev", trials > 1 ? sqrt(squares / (trials - 1)) : 0);
	put_count(row, "min", misses[0]);
	put_count(row, "p5", misses[trials / 20]);
	put_count(row, "median", misses[trials / 2]);
	put_count(row, "p95", misses[trials - 1 - trials / 20]);
	put_count(row, "max", misses[trials - 1]);

	counts = json_array();
	for (i = 0; i < trials; i += same) {
		json_t *bin = new_row(counts);

		for (same = 1; i + same < trials && misses[i + same] == misses[i]; same++)
			;
		put_count(bin, "misses", misses[i]);
		put_count(bin, "trials", same);
	}
	if (e->options->style == AS_JSON) {
		json_object_set(row, "distribution", counts);
	} else if (e->options->style == FOR_PEOPLE && plan_size(&e->plan) == 1 &&
		   json_array_size(counts) <= 24) {
		print_table(stdout, counts, FOR_PEOPLE);
		putchar('\n');
	}
	json_decref(counts);
	free(misses);
}

static void run_trials(struct experiment *e)
{
	size_t trials = number_option(e->options, "trials", 0, 1, 1000000), i, trial;
	struct setup *setups = xcalloc(trials, sizeof(*setups));

	if (e->members > 1 || shows_frames(e))
		misuse("--trials takes one trace, and no --steps or --grid, nor --html");
	load_workload(e);
	for (i = 0; i < plan_size(&e->plan); i++) {
		struct result *results;

		for (trial = 0; trial < trials; trial++) {
			setups[trial] = e->setups[i];
			setups[trial].trial = trial;
		}
		results = simulate_all(setups, trials, &e->workload);
		qualify_results(&e->setups[i].policy, results, trials);
		add_distribution(e, &e->setups[i], results, trials);
		free(results);
	}
	free(setups);
}

static int run(struct options *options)
{
	bool in_kernel = options->command == &replay_command;
	static struct experiment experiment;
	struct experiment *e = &experiment;

	e->options = options;
	e->members = get_inputs(options, e->inputs, MAX_MEMBERS);
	if (option(options, "grid") &&
	    (e->members > 1 || options->style != FOR_PEOPLE || option(options, "steps")))
		misuse("--grid draws one trace for people; for a pool, CSV or JSON, give --steps instead");
	if (option(options, "html") && e->members > 1)
		misuse("--html draws one trace; for a pool, give --steps instead");
	e->page = get_page(options, in_kernel);
	e->reading = get_trace_options(options);
	e->backend = !in_kernel ? SIMULATOR : option(options, "check") ? CHECKED_KERNEL : KERNEL;
	get_plan(options, "clock", e->backend == KERNEL, e->members, &e->plan);
	/* A usage error should show before the trace is read, but a share has to wait for that. */
	if (!count_shares(&e->plan.limits))
		make_setups(e, 0);
	e->table = json_array();

	if (in_kernel)
		need_kernel(options, &e->plan, e->members);
	if (option(options, "trials"))
		run_trials(e);
	else if (!in_kernel && can_stream(e))
		run_streamed(e);
	else
		run_loaded(e);
	/* CSV and JSON are one table, so there the steps take the place of the totals. */
	if (options->style == FOR_PEOPLE || !option(options, "steps"))
		print_table(stdout, e->table, options->style);
	if (e->page)
		end_steps_page(e->page, e->workload.members, e->plan.warmup, e->table);
	return EXIT_SUCCESS;
}

static const struct option_spec step_options[] = {
	{ "steps", NULL, "show the frames after each reference" },
	{ "grid", NULL, "the same as books draw it, with a column for each reference" },
	{ "html", "FILE", "write a page that steps through the references in a browser" },
	{}
};

static const struct option_spec sim_options[] = {
	{ "trials", "N", "run with N seeds, and give the distribution of the misses" },
	{}
};

static const struct option_spec replay_options[] = {
	{ "check", NULL, "run the simulator too, and stop where the two differ" },
	{}
};

const struct command sim_command = {
	.name = "sim",
	.operands = "TRACE...",
	.summary = "Count misses in the simulator; several traces share a pool",
	.example = "pagelab sim --policy fifo,lru --frames 3,4 --refs '1 2 3 4 1 2 5 1 2 3 4 5'",
	.groups = {
		policy_options, sampling_options, step_options, sim_options, trace_options,
		output_options
	},
	.run = run,
};

const struct command replay_command = {
	.name = "replay",
	.operands = "TRACE...",
	.summary = "Count misses by running a trace through a real device",
	.example = "pagelab replay --policy clock --frames 3 --steps --refs '1 2w 3 4 1w'",
	.groups = {
		policy_options, sampling_options, step_options, replay_options, trace_options,
		output_options
	},
	.run = run,
};
