// SPDX-License-Identifier: GPL-2.0
/* Counts, for a plain program that only maps and touches pages. */
#include <limits.h>
#include <pthread.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <pagelab/ioctl.h>

#include "../lib/harness.h"

static void touch_all(const struct lab *lab, char *references)
{
	while (*references) {
		char *address = lab->map + strtol(references, &references, 10) * PAGE;

		if (*references == 'w')
			poke(address, *references++);
		else
			peek(address);
	}
}

static bool sees_enough(const char *policy, const char *tracking)
{
	return !strcmp(policy, "fifo") || !strcmp(policy, "clock") ||
	       (!strcmp(policy, "lru") && !strcmp(tracking, "exact"));
}

TEST(textbook_answers_under_each_tracking_mode)
{
	FILE *cases = fopen("cases/textbook.tsv", "r");
	struct lab *lab = mapped_device(32, 1, "fifo");
	char line[512], references[400], policy[32];
	long frames, misses, runs = 0;
	size_t mode;

	ASSERT_NE(NULL, cases);
	while (fgets(line, sizeof(line), cases)) {
		if (sscanf(line, "%399[^\t]\t%ld\t%31s\t-\t0\t%ld", references, &frames, policy,
			   &misses) != 4)
			continue;
		for (mode = 0; mode < ARRAY_SIZE(all_trackings); mode++) {
			if (!sees_enough(policy, all_trackings[mode]))
				continue;
			put(lab->dir, "frames", "%ld", frames);
			put(lab->dir, "policy", "%s", policy);
			put(lab->dir, "tracking", "%s", all_trackings[mode]);
			put(lab->dir, "reset", "1");
			touch_all(lab, references);
			EXPECT_EQ(misses, counter(lab, "misses"))
				TH_LOG("%s: %s", all_trackings[mode], line);
			EXPECT_TRUE(counters_add_up(lab));
			runs++;
		}
	}
	EXPECT_EQ(63, runs);
}

/* A stale TLB entry would hide references only now and then, so this takes many. */
TEST(clock_counts_the_same_under_each_tracking_mode)
{
	struct lab *lab = mapped_device(64, 48, "clock");
	long misses[3], i;
	size_t mode;

	for (mode = 0; mode < ARRAY_SIZE(all_trackings); mode++) {
		uint64_t random = 1;

		put(lab->dir, "tracking", "%s", all_trackings[mode]);
		put(lab->dir, "reset", "1");
		for (i = 0; i < scaled(6000); i++)
			read_pages(lab, next_random(&random) % 64, 1);
		misses[mode] = counter(lab, "misses");
	}
	EXPECT_EQ(misses[2], misses[0]);
	EXPECT_EQ(misses[2], misses[1]);
}

/* The kernel keeps references to the pages of a locked mapping in batches, one for each CPU. */
TEST(a_locked_mapping_counts_as_any_other)
{
	struct lab *lab = mapped_device(16, 8, "clock");
	long misses[2], i;
	size_t mode, locked;

	for (mode = 0; mode < ARRAY_SIZE(all_trackings); mode++) {
		put(lab->dir, "tracking", "%s", all_trackings[mode]);
		for (locked = 0; locked < 2; locked++) {
			uint64_t random = 1;

			must(!(locked ? mlock : munlock)(lab->map, lab->size));
			put(lab->dir, "reset", "1");
			for (i = 0; i < scaled(400); i++) {
				move_to_cpu(i / 3 % 2);
				write_pages(lab, next_random(&random) % 16, 1, 'x');
			}
			misses[locked] = counter(lab, "misses");
			EXPECT_EQ(0, counter(lab, "borrowed") + counter(lab, "fallbacks"));
		}
		EXPECT_EQ(misses[0], misses[1]);
	}
}

TEST(hardware_tracking_sees_references_without_faults)
{
	struct lab *lab = mapped_device(64, 64, "aging");

	read_pages(lab, 0, 64);
	put(lab->dir, "tick", "1");
	EXPECT_EQ(0, counter(lab, "hits"))
		TH_LOG("the loading access is not a hit");
	read_pages(lab, 0, 40);
	put(lab->dir, "tick", "1");
	read_pages(lab, 0, 5);
	EXPECT_NE(NULL, strstr(debugfs(lab, "frames"), "\n4 4 1 0 0 0 age=c0\n5 5 0 0 0 0 age=c0\n"));
	EXPECT_NE(NULL, strstr(debugfs(lab, "frames"), "\n63 63 0 0 0 0 age=40\n"));
	put(lab->dir, "tick", "1");
	EXPECT_EQ(45, counter(lab, "hits"));
	EXPECT_EQ(0, counter(lab, "soft_faults"));
	EXPECT_EQ(3, counter(lab, "ticks"));
}

TEST(a_reference_outlives_the_unmapping_of_its_page)
{
	struct lab *lab = mapped_device(2, 2, "aging");

	read_pages(lab, 0, 2);
	put(lab->dir, "tick", "1");
	read_pages(lab, 0, 1);
	madvise(lab->map, lab->size, MADV_DONTNEED);
	put(lab->dir, "tick", "1");
	EXPECT_EQ(1, counter(lab, "hits"));
}

/* The second unmapping can lose the reference only without MGLRU, as on the checking kernel. */
TEST(a_reference_outlives_the_unmapping_of_two_mappings)
{
	struct lab *lab = mapped_device(1, 1, "aging");
	char *other = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, lab->fd, 0);
	int round;

	for (round = 0; round < 2; round++) {
		put(lab->dir, "tick", "1");
		peek(lab->map);
		peek(other);
	}
	madvise(lab->map, PAGE, MADV_DONTNEED);
	munmap(other, PAGE);
	put(lab->dir, "tick", "1");
	EXPECT_EQ(1, counter(lab, "hits") - counter(lab, "soft_faults"));
}

TEST(a_reused_frame_starts_with_no_reference)
{
	struct lab *lab = mapped_device(2, 1, "fifo");
	char byte;

	read_pages(lab, 0, 1);
	ASSERT_EQ(1, pread(lab->fd, &byte, 1, PAGE));
	put(lab->dir, "tick", "1");
	EXPECT_EQ(0, counter(lab, "hits"));
}

TEST(software_tracking_takes_one_fault_a_page_a_tick)
{
	struct lab *lab = mapped_device(8, 8, "aging");

	put(lab->dir, "tracking", "software");
	read_pages(lab, 0, 8);
	put(lab->dir, "tick", "1");
	read_pages(lab, 0, 5);
	read_pages(lab, 0, 5);
	EXPECT_EQ(5, counter(lab, "soft_faults"));
}

TEST(a_read_then_a_write_is_one_miss_and_a_clean_page_is_never_written)
{
	struct lab *lab = mapped_device(8, 2, "fifo");

	read_pages(lab, 0, 1);
	write_pages(lab, 0, 1, 'x');
	read_pages(lab, 1, 7);
	EXPECT_EQ(0, fsync(lab->fd));
	EXPECT_EQ(8, counter(lab, "misses"));
	EXPECT_EQ(0, counter(lab, "soft_faults"));
	EXPECT_EQ(1, counter(lab, "dirtied"));
	EXPECT_EQ(1, counter(lab, "write_ios"));
}

TEST(a_store_after_msync_dirties_the_page_again)
{
	struct lab *lab = mapped_device(3, 3, "fifo");

	write_pages(lab, 0, 3, 'x');
	EXPECT_EQ(0, msync(lab->map + PAGE, PAGE, MS_SYNC));
	EXPECT_EQ(2, counter(lab, "dirty"));
	write_pages(lab, 1, 1, 'y');
	EXPECT_EQ(4, counter(lab, "dirtied"));
	EXPECT_EQ(0, fsync(lab->fd));
	EXPECT_TRUE(file_has(lab, 1, 1, 'y'));
}

static long major_faults_to_touch(const struct lab *lab, long pages)
{
	struct rusage before, after;
	long page;

	getrusage(RUSAGE_THREAD, &before);
	for (page = 0; page < pages; page++)
		if (page % 2)
			poke(lab->map + page * PAGE, 'x');
		else
			peek(lab->map + page * PAGE);
	getrusage(RUSAGE_THREAD, &after);
	return after.ru_majflt - before.ru_majflt;
}

TEST(a_miss_is_one_major_fault_and_a_soft_fault_is_none)
{
	int direct;

	for (direct = 0; direct < 2; direct++) {
		struct lab *lab = attached_device(new_backing_file(64 * PAGE), 64, "fifo");

		put(lab->dir, "direct_io", "%d", direct);
		map_device(lab);
		/* This takes the faults of the test's own code. */
		major_faults_to_touch(lab, 2);
		EXPECT_EQ(62, major_faults_to_touch(lab, 64));
		must(!madvise(lab->map, lab->size, MADV_DONTNEED));
		EXPECT_EQ(0, major_faults_to_touch(lab, 64));
		put(lab->dir, "frames", "1");
		EXPECT_EQ(64, major_faults_to_touch(lab, 64));
	}
}

static void *read_all(void *lab)
{
	read_pages(lab, 0, 256);
	return NULL;
}

TEST(threads_on_one_page_make_one_miss)
{
	struct lab *lab = mapped_device(256, 256, "clock");
	pthread_t threads[4];
	int i;

	for (i = 0; i < 4; i++)
		pthread_create(&threads[i], NULL, read_all, lab);
	for (i = 0; i < 4; i++)
		pthread_join(threads[i], NULL);
	EXPECT_EQ(256, counter(lab, "misses"));
	EXPECT_EQ(256, counter(lab, "read_ios"));
}

/*
 * The result must not depend on the machine's speed. A fast one waits here for the timer, and
 * on a slow one a long counter remembers enough ticks.
 */
static long misses_on_80_20(const char *policy, const char *tracking)
{
	struct lab *lab = mapped_device(250, 75, policy);
	uint64_t random = 1;
	long i;

	put(lab->dir, "tracking", "%s", tracking);
	put(lab->dir, "interval_ms", "%d", getenv("PAGELAB_SLOW") ? 100 : 10);
	if (!strcmp(policy, "aging"))
		put(lab->dir, "params/bits", "32");
	for (i = 0; i < 6000; i++) {
		read_pages(lab, next_random(&random) % 5 ? next_random(&random) % 50 :
							   50 + next_random(&random) % 200, 1);
		if (i % 150 == 0)
			must(counter_reaches(lab, "ticks", i / 150, LONG_MAX));
	}
	unmap_device(lab);
	return counter(lab, "misses");
}

TEST(with_the_timer_aging_misses_clearly_less_than_fifo)
{
	long fifo = misses_on_80_20("fifo", "hardware");
	long hardware = misses_on_80_20("aging", "hardware");
	long software = misses_on_80_20("aging", "software");

	TH_LOG("fifo %ld, aging %ld and %ld", fifo, hardware, software);
	EXPECT_LT(hardware, fifo * 85 / 100);
	EXPECT_LT(software, fifo * 85 / 100);
}

TEST(the_timer_runs_only_while_the_device_is_mapped)
{
	struct lab *lab = mapped_device(1, 1, "clock");
	long ticks;

	put(lab->dir, "interval_ms", "1");
	EXPECT_TRUE(counter_reaches(lab, "ticks", 3, LONG_MAX));
	munmap(lab->map, lab->size);
	ticks = counter(lab, "ticks");
	usleep(200000);
	EXPECT_EQ(ticks, counter(lab, "ticks"));
	must(mmap(NULL, PAGE, PROT_READ, MAP_SHARED, lab->fd, 0) != MAP_FAILED);
	EXPECT_TRUE(counter_reaches(lab, "ticks", ticks + 3, LONG_MAX));
}

TEST(the_hand_counts_its_frames_and_turns)
{
	struct lab *lab = mapped_device(5, 4, "clock");

	read_pages(lab, 0, 5);
	EXPECT_EQ(5, counter(lab, "scanned"));
	EXPECT_EQ(1, counter(lab, "revolutions"));
}

TEST(opt_without_a_trace_shows_as_fallbacks)
{
	struct lab *lab = mapped_device(5, 2, "opt");

	read_pages(lab, 0, 5);
	EXPECT_EQ(3, counter(lab, "fallbacks"));
}

static int announce(const struct lab *lab, long page, long write)
{
	return ioctl(lab->fd, PAGELAB_ANNOUNCE, &(struct pagelab_reference){ ~0ULL, page, write });
}

TEST(an_announced_reference_counts_once_whether_it_faults_or_not)
{
	struct lab *lab = mapped_device(2, 2, "lru");
	long hits = 0;
	size_t i;

	must(!announce(lab, 0, 0));
	peek(lab->map);
	for (i = 0; i < ARRAY_SIZE(all_trackings); i++) {
		put(lab->dir, "tracking", "%s", all_trackings[i]);
		must(!announce(lab, 0, 1));
		poke(lab->map, 1);
		put(lab->dir, "tick", "1");
		EXPECT_EQ(++hits, counter(lab, "hits"));
		must(!madvise(lab->map, PAGE, MADV_DONTNEED) && !announce(lab, 0, 0));
		peek(lab->map);
		EXPECT_EQ(++hits, counter(lab, "hits"));
	}
	EXPECT_EQ(1, counter(lab, "misses"));
	EXPECT_ERRNO(EINVAL, announce(lab, 2, 0));
	EXPECT_ERRNO(EINVAL, announce(lab, 0, 2));
}

TEST_HARNESS_MAIN
