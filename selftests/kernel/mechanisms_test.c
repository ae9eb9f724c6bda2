// SPDX-License-Identifier: GPL-2.0
/* Loading early, writing early and colouring. */
#include <limits.h>

#include "../lib/harness.h"

static void switch_on(struct lab *lab, const char *setting, long value)
{
	put(lab->dir, setting, "%ld", value);
	put(lab->dir, "reset", "1");
}

TEST(readahead_7_leaves_a_scan_an_eighth_of_its_misses)
{
	struct lab *lab = mapped_device(256, 32, "clock");

	read_pages(lab, 0, 256);
	EXPECT_EQ(256, counter(lab, "misses"));
	switch_on(lab, "readahead", 7);
	read_pages(lab, 0, 256);
	EXPECT_EQ(32, counter(lab, "misses"));
	EXPECT_EQ(32, counter(lab, "read_ios"));
	EXPECT_EQ(224, counter(lab, "prefetched"));
	EXPECT_EQ(224, counter(lab, "prefetch_hits"));
	EXPECT_TRUE(counters_add_up(lab));
}

TEST(a_batch_does_not_evict_itself_and_unused_pages_go_first)
{
	struct lab *lab = mapped_device(64, 4, "mru");

	switch_on(lab, "readahead", 1000);
	read_pages(lab, 0, 64);
	EXPECT_EQ(16, counter(lab, "misses"));

	put(lab->dir, "policy", "clock");
	switch_on(lab, "readahead", 3);
	read_pages(lab, 0, 1);
	put(lab->dir, "readahead", "0");
	read_pages(lab, 20, 1);
	EXPECT_NE(NULL, strstr(debugfs(lab, "frames"), "\n0 0 0 0 0 0 -\n1 20 1 "));
}

static long misses_of_shuffled_loop(struct lab *lab)
{
	int i;

	for (i = 0; i < 10 * 101; i++)
		read_pages(lab, i * 37 % 101, 1);
	return counter(lab, "misses");
}

TEST(correlation_prefetch_learns_a_shuffled_loop)
{
	struct lab *lab = mapped_device(101, 32, "clock");

	EXPECT_EQ(1010, misses_of_shuffled_loop(lab));
	switch_on(lab, "correlation", 128);
	EXPECT_LE(misses_of_shuffled_loop(lab), 1010 * 60 / 100);
}

TEST(a_range_is_preloaded_on_request)
{
	struct lab *lab = mapped_device(64, 32, "clock");

	put(lab->dir, "preload", "10-19");
	EXPECT_EQ(10, counter(lab, "prefetched"));
	ASSERT_EQ(0, madvise(lab->map + 20 * PAGE, 5 * PAGE, MADV_WILLNEED));
	read_pages(lab, 10, 16);
	EXPECT_EQ(1, counter(lab, "misses"));
}

TEST(sequential_and_random_advice_are_honoured)
{
	struct lab *lab = mapped_device(64, 64, "clock");

	madvise(lab->map, lab->size, MADV_SEQUENTIAL);
	read_pages(lab, 0, 64);
	EXPECT_EQ(2, counter(lab, "misses"));
	switch_on(lab, "readahead", 7);
	madvise(lab->map, lab->size, MADV_RANDOM);
	read_pages(lab, 0, 64);
	EXPECT_EQ(64, counter(lab, "misses"));
}

static long misses_after_suspension(struct lab *lab)
{
	long before;

	write_pages(lab, 0, 20, 'x');
	put(lab->dir, "suspended", "1");
	must(counter(lab, "resident") == 0);
	before = counter(lab, "misses");
	put(lab->dir, "suspended", "0");
	read_pages(lab, 0, 20);
	return counter(lab, "misses") - before;
}

TEST(prepaging_brings_the_working_set_back)
{
	struct lab *lab = mapped_device(64, 32, "clock");

	EXPECT_EQ(20, misses_after_suspension(lab));
	switch_on(lab, "prepage", 1);
	EXPECT_EQ(0, misses_after_suspension(lab));
}

TEST(the_daemon_keeps_frames_free_so_that_misses_do_not_wait)
{
	struct lab *lab = mapped_device(128, 32, "clock");
	int page;

	write_pages(lab, 0, 128, 'x');
	EXPECT_EQ(96, counter(lab, "write_waits"));
	put(lab->dir, "high_watermark", "16");
	switch_on(lab, "low_watermark", 8);
	for (page = 0; page < 128; page += 4) {
		write_pages(lab, page, 4, 'y');
		ASSERT_TRUE(counter_reaches(lab, "free", 8, LONG_MAX));
	}
	EXPECT_EQ(0, counter(lab, "write_waits"));
	EXPECT_GE(counter(lab, "resident"), 16);
	EXPECT_TRUE(file_has(lab, 0, 64, 'y'));
}

TEST(the_page_buffer_rescues_pages_within_the_frame_limit)
{
	struct lab *lab = mapped_device(16, 8, "fifo");

	write_pages(lab, 0, 8, 'x');
	read_pages(lab, 0, 8);
	EXPECT_EQ(0, counter(lab, "rescues"));
	switch_on(lab, "page_buffer", 3);
	write_pages(lab, 0, 8, 'y');
	EXPECT_EQ('y', peek(lab->map));
	read_pages(lab, 1, 7);
	EXPECT_EQ(8, counter(lab, "rescues"));
	EXPECT_EQ(8, counter(lab, "read_ios"));
	read_pages(lab, 8, 8);
	EXPECT_EQ(5, counter(lab, "resident"));
	EXPECT_EQ(3, counter(lab, "buffered"));
	EXPECT_TRUE(counters_add_up(lab));
}

static long writes_of_a_scan(struct lab *lab, int value)
{
	write_pages(lab, 0, 256, value);
	must(!fsync(lab->fd) && file_has(lab, 0, 256, value) && counter(lab, "writebacks") == 256);
	return counter(lab, "write_ios");
}

TEST(clustering_needs_an_eighth_of_the_writes)
{
	struct lab *lab = mapped_device(256, 32, "clock");

	EXPECT_EQ(256, writes_of_a_scan(lab, 'x'));
	switch_on(lab, "cluster", 8);
	EXPECT_EQ(32, writes_of_a_scan(lab, 'y'));
}

TEST(write_through_needs_no_sync)
{
	struct lab *lab = mapped_device(4, 4, "clock");

	ASSERT_EQ(1, pwrite(lab->fd, "x", 1, 0));
	EXPECT_FALSE(file_has(lab, 0, 1, 'x'));
	switch_on(lab, "write_through", 1);
	ASSERT_EQ(1, pwrite(lab->fd, "y", 1, 0));
	EXPECT_TRUE(file_has(lab, 0, 1, 'y'));
	write_pages(lab, 1, 1, 'z');
	EXPECT_TRUE(counter_reaches(lab, "dirty", 0, 0));
	EXPECT_TRUE(file_has(lab, 1, 1, 'z'));
}

/* By the page tables' word, not the module's. */
static int pages_in_colour(struct lab *lab)
{
	int matches = 0, i;

	for (i = 0; i < 101; i++) {
		long page = i * 37 % 101;

		matches += physical_page(lab->map + page * PAGE) % 16 == (uint64_t)page % 16;
	}
	return matches;
}

TEST(colouring_matches_physical_frames_to_pages)
{
	struct lab *lab = mapped_device(101, 8, "fifo");

	EXPECT_LT(pages_in_colour(lab), 50);
	switch_on(lab, "colours", 16);
	EXPECT_EQ(101, pages_in_colour(lab));
	EXPECT_EQ(0, counter(lab, "colour_fallbacks"));
	EXPECT_NE(NULL, strstr(debugfs(lab, "frames"), " 27 1 0 0 11 -\n"));
}

TEST_HARNESS_MAIN
