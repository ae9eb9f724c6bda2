// SPDX-License-Identifier: GPL-2.0
/* pagelab gen: writes synthetic traces, which are the same for the same seed. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <pagelab/portable.h>

#include "cli/options.h"
#include "core/hash.h"
#include "lib/alloc.h"
#include "lib/parse.h"
#include "lib/progress.h"
#include "output/draft.h"
#include "trace/trace.h"
#include "trace/writer.h"
#include "commands.h"

enum kind { UNIFORM, HOT_80_20, HOT_90_10, ZIPF, LOOP, SHUFFLED, SCAN, PHASES, NR_KINDS };

static const char *const kind_names[NR_KINDS] = {
	"uniform", "80-20", "90-10", "zipf", "loop", "shuffled", "scan", "phases"
};

struct generator {
	enum kind kind;
	u64 pages, count, phases;
	u64 seed, draws;
	double *cumulative;		/* Zipf's weights, summed */
	u32 *order;			/* of a shuffled loop */
};

static double uniform(u64 seed, u64 draw)
{
	return (pl_draw(seed, draw) >> 11) * 0x1p-53;
}

static u64 below(struct generator *g, u64 bound)
{
	return uniform(g->seed, ++g->draws) * bound;
}

/* The lowest pages are the hot ones. */
static u64 hot_or_cold(struct generator *g, unsigned int hot_percent)
{
	u64 hot = max(g->pages * hot_percent / 100, 1ULL);

	if (below(g, 100) >= hot_percent || hot == g->pages)
		return below(g, hot);
	return hot + below(g, g->pages - hot);
}

static u64 zipf(struct generator *g)
{
	double drawn = uniform(g->seed, ++g->draws) * g->cumulative[g->pages - 1];
	u64 low = 0, high = g->pages - 1;

	while (low < high) {
		u64 middle = (low + high) / 2;

		if (g->cumulative[middle] > drawn)
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}

static u64 next_page(struct generator *g, u64 time)
{
	u64 set = g->pages / g->phases;

	switch (g->kind) {
	case HOT_80_20:
		return hot_or_cold(g, 20);
	case HOT_90_10:
		return hot_or_cold(g, 10);
	case ZIPF:
		return zipf(g);
	case LOOP:
		return time % g->pages;
	case SHUFFLED:
		return g->order[time % g->pages];
	case SCAN:
		return time;
	case PHASES:
		return (__uint128_t)time * g->phases / g->count * set + below(g, set);
	default:
		return below(g, g->pages);
	}
}

static void prepare(struct generator *g, double alpha)
{
	double sum = 0;
	u64 i;

	if (g->kind == ZIPF) {
		g->cumulative = xcalloc(g->pages, sizeof(*g->cumulative));
		for (i = 0; i < g->pages; i++) {
			sum += pow(i + 1, -alpha);
			g->cumulative[i] = sum;
		}
	} else if (g->kind == SHUFFLED) {
		g->order = xcalloc(g->pages, sizeof(*g->order));
		for (i = 0; i < g->pages; i++) {
			u64 other = below(g, i + 1);

			g->order[i] = g->order[other];
			g->order[other] = i;
		}
	}
}

static int run(struct options *options)
{
	double writes = parse_real("--writes", option(options, "writes") ?: "0", 0, 1);
	struct generator g = {};
	struct writer writer;
	u64 time;

	need_operands(options, 1, 1);
	g.kind = parse_choice("workload", options->operands[0], kind_names, NR_KINDS);
	g.pages = number_option(options, "pages", 100, 1, MAX_DISTINCT_PAGES);
	g.count = number_option(options, "count", g.kind == SCAN && option(options, "pages") ?
				g.pages : 10000, 1, U64_MAX / 2);
	g.phases = number_option(options, "phases", min(g.pages, 4ULL), 1, g.pages);
	g.seed = number_option(options, "seed", 1, 0, U64_MAX);
	if (option(options, "output"))
		fail_on_interrupt();
	prepare(&g, parse_real("--alpha", option(options, "alpha") ?: "0.9", 0, 10));

	writer = open_writer(option(options, "output"), options->style);
	for (time = 0; time < g.count && !ferror_unlocked(writer.out); time++) {
		/* Writes are drawn with another seed, so --writes does not change the pages. */
		write_page(&writer, next_page(&g, time), uniform(~g.seed, time + 1) < writes);
		if (time % BATCH == 0 && writer.out != stdout)
			progress("generating", time, g.count);
	}
	close_writer(&writer);
	return EXIT_SUCCESS;
}

static const struct option_spec own_options[] = {
	{ "pages", "N", "to choose from (100); a scan never returns to one" },
	{ "count", "N", "references (10000; for scan, --pages if that is given)" },
	{ "writes", "SHARE", "from 0 to 1 (0)" },
	{ "seed", "N", "the same seed gives the same trace (1)" },
	{ "alpha", "A", "Zipf's exponent (0.9)" },
	{ "phases", "N", "each is uniform over its own part of the pages (4)" },
	{ "output", "FILE", "or -o: write there" },
	{}
};

const struct command gen_command = {
	.name = "gen",
	.operands = "uniform|80-20|90-10|zipf|loop|shuffled|scan|phases",
	.summary = "Write a synthetic trace",
	.example = "pagelab gen zipf --pages 1000 --count 20 --writes 0.3",
	.groups = { own_options, output_options },
	.run = run,
};
