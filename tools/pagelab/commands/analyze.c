// SPDX-License-Identifier: GPL-2.0
/* pagelab analyze: describes a trace, in sections that --show chooses from. */
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <pagelab/portable.h>

#include "cli/experiment_plan.h"
#include "cli/options.h"
#include "cli/trace_options.h"
#include "core/counters.h"
#include "core/hash.h"
#include "engine/drive.h"
#include "engine/jobs.h"
#include "engine/measures.h"
#include "engine/setup.h"
#include "engine/workload.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "lib/progress.h"
#include "lib/vector.h"
#include "output/plot.h"
#include "output/printer.h"
#include "output/report.h"
#include "trace/load.h"
#include "trace/trace.h"
#include "commands.h"

/* In output for people, a section is cut to this many rows unless --show names it. */
#define BRIEF_ROWS		24
#define MOST_DISTANCES		100000
#define BELADY_FRAMES		256U
#define BELADY_WORK		50000000
#define PLOT_POINTS		50000

enum section { SUMMARY, DISTANCES, CURVE, WORKING_SET, BELADY, PAGE_SIZE, NR_SECTIONS };

static const char *const section_names[NR_SECTIONS] = {
	"summary", "distances", "curve", "working_set", "belady", "page_size"
};

struct analysis {
	const struct options *options;
	struct trace *trace;
	size_t footprint;
	u64 page_size, window;
	u32 *distances, *working_set;
	struct plan plan;
	bool by_name;			/* --show named the sections */
	bool brief;
	struct printer printer;		/* of the section that is being printed */
};

static size_t stride(const struct analysis *a, size_t rows)
{
	return a->brief ? DIV_ROUND_UP(rows, BRIEF_ROWS) : 1;
}

static void summary(struct analysis *a)
{
	const struct trace *trace = a->trace;
	u64 writes = 0, total = 0, peak = 0;
	json_t *row = new_row(NULL);
	size_t i;

	for (i = 0; i < trace->length; i++) {
		writes += trace->write[i];
		total += a->working_set[i];
		peak = max_t(u64, peak, a->working_set[i]);
	}
	put_count(row, "references", trace->length);
	put_count(row, "footprint", a->footprint);
	put_count(row, "writes", writes);
	put_real(row, "write_share", (double)writes / trace->length);
	put_real(row, "hottest_tenth_share", hottest_tenth(trace));
	put_count(row, "window", a->window);
	put_real(row, "mean_working_set", (double)total / trace->length);
	put_count(row, "peak_working_set", peak);
	if (a->options->style == AS_JSON)
		print_nested_json(stdout, row, a->printer.depth);
	else if (a->options->style == AS_CSV)
		stream_row(stdout, row, AS_CSV, true);
	else
		print_fields(stdout, row);
	json_decref(row);
}

static void put_depth(json_t *row, const char *column, u32 depth)
{
	if (depth == INFINITE_DISTANCE)
		put_text(row, column, "inf");
	else
		put_count(row, column, depth);
}

static bool has_room_for_distances(const struct analysis *a)
{
	return a->trace->length <= (a->brief ? 2 * BRIEF_ROWS : MOST_DISTANCES);
}

static void print_distance_string(const struct analysis *a)
{
	size_t i;

	for (i = 0; i < a->trace->length; i++) {
		if (a->distances[i] == INFINITE_DISTANCE)
			printf("%sinf", i ? " " : "");
		else
			printf("%s%u", i ? " " : "", a->distances[i]);
	}
	putchar('\n');
}

static void distances(struct analysis *a)
{
	size_t i;

	if (a->options->style == FOR_PEOPLE) {
		print_distance_string(a);
		return;
	}
	for (i = 0; i < a->trace->length; i++) {
		json_t *row = new_row(NULL);

		put_text(row, "page", page_name(a->trace, a->trace->page[i]));
		put_depth(row, "distance", a->distances[i]);
		print_row(&a->printer, row);
	}
	end_table(&a->printer);
}

/*
 * C[j] counts the references at stack distance j, and F[j] those at j or more, which
 * are LRU's misses with j frames. The last row is for an infinite distance.
 */
static void curve(struct analysis *a)
{
	u64 *misses = lru_misses(a->trace, a->distances);
	size_t step = stride(a, a->footprint), j;

	for (j = 0; j < a->footprint + step; j += step) {
		bool infinite = j >= a->footprint;
		u64 missed = misses[min(j, a->footprint)];
		json_t *row = new_row(NULL);

		put_depth(row, "frames", infinite ? INFINITE_DISTANCE : j);
		put_count(row, "C", infinite ? missed : missed - misses[j + 1]);
		put_count(row, "F", missed);
		put_real(row, "lru_miss_ratio", (double)missed / a->trace->length);
		print_row(&a->printer, row);
	}
	free(misses);
	end_table(&a->printer);
}

static void working_set(struct analysis *a)
{
	size_t length = a->trace->length, step = stride(a, length), time;

	if (!a->by_name)
		step = max(step, DIV_ROUND_UP(length, 1000));
	for (time = (length - 1) % step; time < length; time += step) {
		json_t *row = new_row(NULL);

		put_count(row, "time", time + 1);
		put_count(row, "pages", a->working_set[time]);
		print_row(&a->printer, row);
	}
	end_table(&a->printer);
}

static bool has_time_for_belady(const struct analysis *a)
{
	return a->plan.frames.length ||
	       min_t(size_t, a->footprint, BELADY_FRAMES) * a->trace->length <= BELADY_WORK;
}

static void belady(struct analysis *a)
{
	struct numbers *frames = &a->plan.frames;
	struct workload workload = {};
	u64 fewest = fewest_frames(&a->plan);
	struct result *results;
	struct setup *setups;
	size_t i;

	/* If only one frame limit was given, compare it with the limit just below it. */
	if (frames->length == 1 && frames->at[0] > fewest) {
		u64 below = frames->at[0] - 1;

		vector_push(frames, below);
	}
	if (!frames->length) {
		size_t most = min_t(size_t, a->footprint, BELADY_FRAMES);

		if (most < a->footprint)
			notice("looking for Belady's anomaly up to %zu frames; --frames looks further",
			       most);
		for (i = fewest; i == fewest || i <= most; i++)
			vector_push(frames, i);
	}
	qsort(frames->at, frames->length, sizeof(*frames->at), compare_u64);
	add_to_workload(&workload, a->trace, &a->plan.tuning, most_frames(&a->plan));
	setups = plan_setups(&a->plan, 1);
	results = simulate_all(setups, plan_size(&a->plan), &workload);
	qualify_plan(&a->plan, results);

	for (i = 1; i < plan_size(&a->plan); i++) {
		json_t *row;

		if (!(i % frames->length) ||
		    results[i].count[PL_MISSES] <= results[i - 1].count[PL_MISSES])
			continue;
		row = new_row(NULL);
		put_text(row, "policy", setups[i].policy.name);
		put_count(row, "frames", setups[i].frames);
		put_count(row, "misses", results[i].count[PL_MISSES]);
		put_count(row, "fewer_frames", setups[i - 1].frames);
		put_count(row, "fewer_misses", results[i - 1].count[PL_MISSES]);
		print_row(&a->printer, row);
	}
	end_table(&a->printer);
	progress_end();
	if (!a->printer.rows && a->options->style != AS_JSON)
		puts(a->options->style == AS_CSV ? "policy,frames,misses,fewer_frames,fewer_misses" : "none");
}

static bool has_addresses(const struct analysis *a)
{
	return a->trace->extents.length;
}

static void add_page_size(struct analysis *a, u64 size, u64 memory, u64 touched)
{
	struct trace *trace = repage_trace(a->trace, size);
	u32 *depths = stack_distances(trace);
	u64 *misses = lru_misses(trace, depths), frames = max(memory / size, 1ULL);
	double bytes = (double)trace->original.length * size;
	json_t *row = new_row(NULL);

	put_count(row, "page_size", size);
	put_count(row, "footprint", trace->original.length);
	put_count(row, "frames", frames);
	put_count(row, "lru_misses", misses[min_t(u64, frames, trace->original.length)]);
	put_count(row, "untouched_bytes", fmin(bytes - touched, 0x1p62));
	put_real(row, "internal_fragmentation", 1 - touched / bytes);
	print_row(&a->printer, row);
	free(misses);
	free(depths);
	free_trace(trace);
}

/* Compares page sizes, giving each the same number of bytes of memory. */
static void page_sizes(struct analysis *a)
{
	const char *given = option(a->options, "page-size"), *limit = option(a->options, "memory");
	u64 memory = DIV_ROUND_UP(a->footprint, 2) * a->page_size, touched, size;
	char *list, *item;

	if (limit)
		memory = parse_size("--memory", limit);
	else if (option(a->options, "frames"))
		memory = most_frames(&a->plan) * a->page_size;
	touched = bytes_touched(a->trace);

	if (given && strchr(given, ','))
		for (list = strdupa(given); (item = strsep(&list, ","));)
			add_page_size(a, parse_size("--page-size", item), memory, touched);
	else
		for (size = a->page_size / 4 ?: a->page_size; size / 16 <= a->page_size; size *= 2)
			add_page_size(a, size, memory, touched);
	end_table(&a->printer);
}

static const struct {
	bool (*applies)(const struct analysis *a);	/* NULL if it always does */
	void (*print)(struct analysis *a);
	const char *heading;
} sections[NR_SECTIONS] = {
	{ NULL, summary, "Summary" },
	{ has_room_for_distances, distances, "Distance string" },
	{ NULL, curve, "C and F vectors; F is LRU's misses with that many frames" },
	{ NULL, working_set, "Working set over time" },
	{ has_time_for_belady, belady, "Belady's anomaly: more misses with more frames" },
	{ has_addresses, page_sizes, "Page sizes, in the same bytes of memory" },
};

static unsigned int wanted_sections(const struct options *options)
{
	const char *given = option(options, "show");
	unsigned int wanted = 0;
	char *list, *name;

	if (!given)
		return options->style == AS_CSV ? BIT(SUMMARY) : BIT(NR_SECTIONS) - 1;
	for (list = strdupa(given); (name = strsep(&list, ","));)
		wanted |= BIT(parse_choice("section", name, section_names, NR_SECTIONS));
	return wanted;
}

static void print_sections(struct analysis *a, unsigned int wanted)
{
	enum style style = a->options->style;
	int section, printed = 0;

	if (a->by_name && wanted & BIT(PAGE_SIZE) && !has_addresses(a))
		die("%s has pages, not addresses, so their size cannot change", a->trace->name);
	for (section = 0; section < NR_SECTIONS; section++) {
		if (!(wanted & BIT(section)) ||
		    (!a->by_name && sections[section].applies && !sections[section].applies(a)))
			continue;
		progress_end();
		if (style == AS_JSON)
			printf("%c\n \"%s\": ", printed ? ',' : '{', section_names[section]);
		else if (printed)
			putchar('\n');
		if (style == FOR_PEOPLE)
			printf("%s:\n", sections[section].heading);
		a->printer = (struct printer){ stdout, style, .depth = 1 };
		sections[section].print(a);
		printed++;
	}
	if (style == AS_JSON)
		puts("\n}");
}

static void draw_pages(const struct trace *trace, const char *path)
{
	struct series series[] = { { .name = "read" }, { .name = "write" } };
	struct plot plot = {
		.title = basename(trace->name),
		.x_label = "time (references)",
		.y_label = "page (rank)",
		.scatter = true,
		.series = series,
	};
	size_t step = DIV_ROUND_UP(trace->length, PLOT_POINTS), block, i;

	/*
	 * Take a random reference from each block. Samples at even steps would
	 * interfere with any loop in the trace, and draw a pattern that is not
	 * there.
	 */
	for (block = 0; block < trace->length; block += step) {
		i = min(block + pl_hash(block, 31) % step, trace->length - 1);
		vector_push(&series[trace->write[i]].points, ((struct point){ i, trace->page[i] }));
	}
	plot.series += !series[0].points.length;
	plot.nr_series = !!series[0].points.length + !!series[1].points.length;
	draw_plot(&plot, path);
}

static int run(struct options *options)
{
	struct trace_options reading = get_trace_options(options);
	unsigned int wanted = wanted_sections(options);
	const char *picture = option(options, "plot");
	struct load_options load = { .keep_extents = wanted & BIT(PAGE_SIZE) };
	struct trace_input input;
	static struct analysis a;

	get_inputs(options, &input, 1);
	get_plan(options, "fifo", false, 1, &a.plan);
	if (a.plan.tuning.preload_count)
		misuse("analyze does not preload");
	if (picture)
		check_plot_path(picture);

	a.options = options;
	a.by_name = option(options, "show");
	a.brief = !a.by_name && options->style == FOR_PEOPLE;
	a.page_size = reading.page_size ?: DEFAULT_PAGE_SIZE;
	a.trace = load_trace(&input, &reading, &load);
	a.footprint = a.trace->footprint;
	resolve_frames(&a.plan, a.footprint);
	a.window = number_option(options, "window", clamp(a.trace->length / 10, (size_t)4,
							  (size_t)10000), 1, U32_MAX);
	a.distances = stack_distances(a.trace);
	a.working_set = working_set_sizes(a.trace, a.window);

	print_sections(&a, wanted);
	if (picture)
		draw_pages(a.trace, picture);
	return EXIT_SUCCESS;
}

static const struct option_spec own_options[] = {
	{ "show", "LIST", "in full: summary distances curve working_set belady page_size" },
	{ "window", "N", "the working set's, in references (a tenth of the trace, 4 to 10000)" },
	{ "memory", "BYTES", "to compare a list of --page-size in (--frames, or half the footprint)" },
	{ "plot", "FILE", "draw pages against time to FILE.svg, FILE.png or -" },
	{}
};

const struct command analyze_command = {
	.name = "analyze",
	.operands = "TRACE",
	.summary = "Describe a trace: distances, working set, Belady's anomaly, page sizes",
	.example = "pagelab analyze --refs 'A B C D A B E A B C D E'",
	.takes_page_size_list = true,
	.groups = { own_options, policy_options, trace_options, output_options },
	.run = run,
};
