// SPDX-License-Identifier: GPL-2.0
/* Seeded properties of the policies and of the simulator's shortcuts, under ASan and UBSan. */
#include <malloc.h>

#include "../lib/harness.h"

#undef ARRAY_SIZE
#undef __printf
#include "core/pool.h"
#include "core/settings.h"
#include "core/shadow.h"
#include "core/table.h"
#include "engine/drive.h"
#include "engine/jobs.h"
#include "engine/machine.h"
#include "engine/policies.h"
#include "engine/setup.h"
#include "engine/simulator.h"
#include "engine/stack.h"
#include "engine/workload.h"
#include "lib/alloc.h"
#include "trace/load.h"
#include "trace/trace.h"

#define SEEDS		40
#define LENGTH		400
#define MOST_FRAMES	12

static struct tuning untuned;

/* A mixture of loops, hot pages and noise, so that every policy's corners come up. */
static struct trace *random_trace(uint64_t seed, int length, u32 spread)
{
	char *references = xcalloc(length, 8), *end = references;
	uint64_t pages = 2 + next_random(&seed) % spread, page = 0;
	int i;

	for (i = 0; i < length; i++) {
		uint64_t kind = next_random(&seed) % 4;

		page = kind < 2 ? page + 1 : next_random(&seed) % (kind == 2 ? 3 : pages);
		page %= pages;
		end += sprintf(end, "%lu%s ", page, next_random(&seed) % 4 ? "" : "w");
	}
	return load_trace(&(struct trace_input){ "random", references }, &(struct trace_options){}, NULL);
}

static struct workload *random_workload(uint64_t seed)
{
	struct workload *workload = xcalloc(1, sizeof(*workload));

	add_to_workload(workload, random_trace(seed, LENGTH, 24), &untuned, 1);
	return workload;
}

static struct result run(const struct workload *workload, const char *policy, u32 frames,
			 const char *param)
{
	struct tuning tuning = {};
	struct setup setup = { builtin_policy(policy), frames, &tuning, .tick = 7 };

	if (param)
		add_param(&tuning, param);
	return simulate(&setup, workload);
}

static u64 misses(const struct workload *workload, const char *policy, u32 frames,
		  const char *param)
{
	return run(workload, policy, frames, param).count[PL_MISSES];
}

#define for_each_case(workload, frames)					\
	for (int seed = 0; seed < SEEDS; seed++)			\
		for (workload = random_workload(seed), frames = 1; frames <= MOST_FRAMES; frames++)

TEST(nothing_beats_opt_and_no_policy_needs_a_fallback)
{
	const struct workload *workload;
	u32 frames, i;

	for_each_case(workload, frames) {
		u64 best = misses(workload, "opt", frames, NULL);

		for (i = 0; i < ARRAY_SIZE(all_policies); i++) {
			struct result result = run(workload, all_policies[i], frames, NULL);
			const u64 *count = result.count;

			ASSERT_GE(count[PL_MISSES], best)
				TH_LOG("%s, seed %d", all_policies[i], seed);
			ASSERT_EQ(0, count[PL_FALLBACKS] + count[PL_BORROWED]);
			ASSERT_EQ(count[PL_RESIDENT], count[PL_MISSES] - count[PL_EVICTIONS]);
			ASSERT_EQ(count[PL_DIRTY], count[PL_DIRTIED] - count[PL_WRITEBACKS]);
			ASSERT_TRUE(frames > 1 || count[PL_MISSES] == best);
		}
	}
}

TEST(lru_and_opt_never_show_beladys_anomaly)
{
	const struct workload *w;
	u32 frames;

	for_each_case(w, frames) {
		ASSERT_LE(misses(w, "lru", frames + 1, NULL), misses(w, "lru", frames, NULL));
		ASSERT_LE(misses(w, "opt", frames + 1, NULL), misses(w, "opt", frames, NULL));
	}
}

TEST(two_hand_is_fifo_at_0_and_clock_at_360)
{
	const struct workload *w;
	u32 frames;

	for_each_case(w, frames) {
		ASSERT_EQ(misses(w, "fifo", frames, NULL), misses(w, "two_hand", frames, "angle=0"));
		ASSERT_EQ(misses(w, "clock", frames, NULL), misses(w, "two_hand", frames, "angle=360"));
	}
}

/* The book's algorithm, which the policy shortcuts with marks. */
static u64 plain_enhanced_clock(const struct trace *trace, u32 frames)
{
	struct { u32 page; bool r, m; } table[MOST_FRAMES];
	u32 used = 0, hand = 0, at, step;
	u64 missed = 0;
	size_t i;

	for (i = 0; i < trace->length; i++) {
		for (at = 0; at < used && table[at].page != trace->page[i]; at++)
			;
		if (at == used) {
			missed++;
			for (step = 0; used == frames; step++) {
				bool second_turn = step / frames % 2;

				at = hand;
				hand = (hand + 1) % frames;
				if (!table[at].r && table[at].m == second_turn)
					break;
				table[at].r &= !second_turn;
			}
			used += used < frames;
			table[at].page = trace->page[i];
			table[at].m = false;
		}
		table[at].r = true;
		table[at].m |= trace->write[i];
	}
	return missed;
}

TEST(enhanced_clock_equals_its_plain_form)
{
	const struct workload *w;
	u32 frames;

	for_each_case(w, frames)
		ASSERT_EQ(plain_enhanced_clock(w->members[0].trace, frames),
			  misses(w, "enhanced_clock", frames, NULL));
}

/* Whether a result is, in every counter, what drive() gets one reference at a time. */
static bool is_the_long_ways(const struct result *result, const struct setup *setup,
			     const struct workload *workload)
{
	struct result expected;

	drive(&(struct drive){ setup, workload, new_simulator(setup, workload), .quiet = true },
	      &expected);
	return !memcmp(result, &expected, sizeof(expected));
}

TEST(batches_and_plain_misses_count_as_single_references_do)
{
	struct workload w = {};
	size_t policy;
	int seed;

	for (seed = 0; seed < SEEDS; seed++, free_layouts(&w)) {
		add_to_workload(&w, random_trace(seed, seed % 7 ? LENGTH : 2 * BATCH + 9, 200), &untuned, 1);
		for (policy = 0; policy < ARRAY_SIZE(all_policies); policy++) {
			struct setup setup = {
				builtin_policy(all_policies[policy]), 1 + seed, &untuned,
				.tick = seed % 3 * 10, .warmup = seed % 4 * 50,
			};
			struct result result = simulate(&setup, &w);

			ASSERT_TRUE(is_the_long_ways(&result, &setup, &w))
				TH_LOG("%s, seed %d", all_policies[policy], seed);
		}
	}
}

TEST(one_pass_gives_every_counter_of_lru_and_opt)
{
	struct setup setups[40];
	struct workload w = {};
	struct result *results;
	size_t i;
	int seed;

	for (seed = 0; seed < SEEDS; seed++, free_layouts(&w)) {
		add_to_workload(&w, random_trace(seed, seed < 3 ? 1 + seed : 5 * LENGTH, 100), &untuned, 1);
		/* Some limits repeat, some are above the footprint, and the last ones start again. */
		for (i = 0; i < ARRAY_SIZE(setups); i++)
			setups[i] = (struct setup){
				builtin_policy(i < 20 ? "lru" : "opt"), 1 + i % 20 % 18 * (1 + seed) / 4,
				&untuned, .warmup = seed / 3 % 3 * 100,
			};
		ASSERT_EQ(16, count_stackable(setups, 40, &w));
		ASSERT_EQ(16, count_stackable(setups + 20, 20, &w));
		results = simulate_all(setups, ARRAY_SIZE(setups), &w);
		for (i = 0; i < ARRAY_SIZE(setups); i++) {
			ASSERT_TRUE(is_the_long_ways(&results[i], &setups[i], &w))
				TH_LOG("setup %zu, seed %d", i, seed);
		}
	}
}

TEST(no_shortcut_is_taken_where_it_would_change_a_count)
{
	static const char *const settings[] = {
		NULL, "readahead=2", "correlation=8", "page_buffer=2", "cluster=4", "write_through=1",
		"window=3", "preload=0-3", "allocation=equal", "tracking=software",
	};
	struct trace *trace = random_trace(1, LENGTH, 24);
	size_t i;

	for (i = 0; i < 4 * ARRAY_SIZE(settings); i++) {
		struct tuning tuning = {};
		struct setup setup = { builtin_policy(i % 2 ? "lru" : "opt"), 5, &tuning };
		struct workload w = {};

		setup.tick = i & 2 ? 7 : 0;
		if (settings[i / 4])
			add_setting(&tuning, settings[i / 4]);
		setup.sampled = tuning.host[HOST_TRACKING];
		add_to_workload(&w, trace, &tuning, setup.frames);
		EXPECT_TRUE(is_the_long_ways(simulate_all(&setup, 1, &w), &setup, &w))
			TH_LOG("case %zu", i);
	}
}

static void disturb(struct pl_pager *pager, uint64_t *random)
{
	struct pl_table *table = pager->table;
	u32 frame = next_random(random) % 40;
	struct pl_why why;

	switch (next_random(random) % 40) {
	case 0:
		must(!pl_pager_set(pager, PL_SET_FRAMES, 1 + frame, &why));
		break;
	case 1:
		must(!pl_table_restart(table));
		break;
	case 2:
		must(!pl_pager_set(pager, PL_SET_READAHEAD, frame % 4, &why));
		break;
	case 3 ... 12:
		if (pl_in_use(table, frame))
			pl_frame(table, frame)->task_pins ^= 1;
		break;
	}
}

TEST(every_policy_copes_with_resizes_takeovers_and_held_frames)
{
	struct workload workload = { .nr_members = 1 };
	uint64_t random = 1;
	size_t policy;
	int i;

	for (policy = 0; policy < ARRAY_SIZE(all_policies); policy++) {
		struct setup setup = { builtin_policy(all_policies[policy]), 8, &untuned };
		struct machine *m = new_simulator(&setup, &workload);
		struct pl_pager *pager = simulated_pager(m, 0);

		for (i = 0; i < 20000; i++) {
			m->reference(m, 0, next_random(&random) % 200 % (i % 3 ? 200 : 9), i % 5 == 0, i);
			disturb(pager, &random);
			if (i % 50 == 0)
				m->tick(m);
			ASSERT_LE(pager->table->order.history.length,
				  pager->table->ops->history_per_frame * 41);
		}
		EXPECT_EQ(0, pager->count[PL_FALLBACKS])
			TH_LOG("%s", all_policies[policy]);
		m->destroy(m);
	}
}

static size_t bytes_of(const struct pl_table *table)
{
	size_t bytes = malloc_usable_size(table->store.frames) +
		       malloc_usable_size(table->order.history.entries) +
		       malloc_usable_size(table->shadows);
	unsigned int i;

	for (i = 0; table->shadows && i < table->shadows->count; i++)
		bytes += bytes_of(&table->shadows->at[i].table);
	return bytes;
}

/* Just above a third of a power of two, the hash tables are at their largest. */
TEST(auto_takes_at_most_768_bytes_a_frame)
{
	struct setup setup = { builtin_policy("auto"), 1366, &untuned };
	struct machine *m = new_simulator(&setup, &(struct workload){ .nr_members = 1 });
	uint64_t random = 1;
	int i;

	for (i = 0; i < 100000; i++)
		m->reference(m, 0, next_random(&random) % (i % 2 ? 100000 : 1500), false, 0);
	EXPECT_LE(bytes_of(simulated_pager(m, 0)->table), 768 * setup.frames);
	TH_LOG("%zu bytes", bytes_of(simulated_pager(m, 0)->table) / setup.frames);
}

TEST(a_resize_keeps_lrus_order)
{
	struct setup setup = { builtin_policy("lru"), 20, &untuned };
	struct machine *m = new_simulator(&setup, &(struct workload){ .nr_members = 1 });
	struct pl_why why;
	int page;

	for (page = 0; page < 21; page++)
		m->reference(m, 0, page % 20, false, 0);
	pl_pager_set(simulated_pager(m, 0), PL_SET_FRAMES, 100, &why);
	for (page = 20; page <= 100; page++)
		m->reference(m, 0, page, false, 0);
	EXPECT_EQ(1, m->status(m, 0).last_victim);
}

TEST_HARNESS_MAIN
