// SPDX-License-Identifier: GPL-2.0
/* A tick over many frames runs in batches, and paging goes on between them. */
#include <pthread.h>

#include "../lib/harness.h"

#define BATCH	4096
#define PAGES	(BATCH + BATCH / 2)

static struct lab *full_device(long frames)
{
	struct lab *lab = attached_device(sparse_file(test_dir(), PAGES * PAGE), frames, "fifo");
	long page;

	put(lab->dir, "direct_io", "0");
	map_device(lab);
	for (page = 0; page < PAGES; page++)
		peek(lab->map + page * PAGE);
	return lab;
}

/* The hits that come of one reference to every third page, and of a tick after that. */
static long hits_of_a_round(const struct lab *lab, const char *ticker)
{
	long before, page;

	put(ticker, "tick", "1");
	before = counter(lab, "hits");
	for (page = 0; page < PAGES; page += 3)
		peek(lab->map + page * PAGE);
	put(ticker, "tick", "1");
	return counter(lab, "hits") - before;
}

TEST(every_batch_is_sampled_once)
{
	struct lab *lab = full_device(PAGES);
	const char *pool = new_pool(PAGES, "global");

	EXPECT_EQ(PAGES / 3, hits_of_a_round(lab, lab->dir));
	join(lab, pool);
	EXPECT_EQ(PAGES / 3, hits_of_a_round(lab, pool));
	put(lab->dir, "tracking", "software");
	EXPECT_EQ(PAGES / 3, hits_of_a_round(lab, lab->dir));
	EXPECT_EQ(PAGES, counter(lab, "misses"));
}

static bool stop;

static void *keep_using_one_page(void *data)
{
	const struct lab *lab = data;

	while (!__atomic_load_n(&stop, __ATOMIC_RELAXED))
		peek(lab->map);
	return NULL;
}

/* If the page faulted between two batches, the tick would clear R and leave it mapped. */
TEST(a_policy_that_clears_r_at_a_tick_sees_the_next_reference)
{
	struct lab *lab = full_device(PAGES);
	pthread_t thread;
	long round;

	put(lab->dir, "tracking", "software");
	put(lab->dir, "policy", "aging");
	must(!pthread_create(&thread, NULL, keep_using_one_page, lab));
	ASSERT_TRUE(counter_reaches(lab, "hits", 1, 1));
	for (round = 0; round < 5; round++) {
		put(lab->dir, "tick", "1");
		ASSERT_TRUE(counter_reaches(lab, "hits", round + 2, round + 2));
		ASSERT_NE(NULL, strstr(debugfs(lab, "frames"), "\n0 0 1 "));
	}
	__atomic_store_n(&stop, true, __ATOMIC_RELAXED);
	pthread_join(thread, NULL);
}

static void *keep_missing(void *data)
{
	const struct lab *lab = data;
	uint64_t random = 1;

	while (!__atomic_load_n(&stop, __ATOMIC_RELAXED))
		peek(lab->map + next_random(&random) % PAGES * PAGE);
	return NULL;
}

/* Each page is in the window, whether it is resident or not, so the answer never changes. */
TEST(the_working_set_is_exact_while_pages_come_and_go)
{
	struct lab *lab = full_device(BATCH + 100);
	pthread_t thread;
	long round;

	put(lab->dir, "window", "100000");
	must(!pthread_create(&thread, NULL, keep_missing, lab));
	for (round = 0; round < scaled(100); round++) {
		put(lab->dir, "tick", "1");
		ASSERT_EQ(PAGES, counter(lab, "working_set"));
	}
	__atomic_store_n(&stop, true, __ATOMIC_RELAXED);
	pthread_join(thread, NULL);
	EXPECT_LT(PAGES, counter(lab, "misses"));
}

TEST_HARNESS_MAIN
