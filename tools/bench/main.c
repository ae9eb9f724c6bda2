// SPDX-License-Identifier: GPL-2.0
/*
 * bench ROW...: measures pagelab against other ways to page. bench.sh prepares the
 * files and runs it, and Documentation/performance.rst has the results.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "lib/alloc.h"
#include "lib/device.h"
#include "lib/installed.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "lib/scratch.h"
#include "lib/sysfs.h"
#include "contenders.h"
#include "rounds.h"
#include "sim.h"
#include "thrashing.h"
#include "ticks.h"
#include "userfaultfd.h"
#include "work.h"

#define FILE_PAGES	16384
#define FRAMES		4096
#define MANY_FRAMES	262144

static const struct work standard = {
	.file = "file", .pages = FILE_PAGES, .frames = FRAMES, .warm_up = 2 * FRAMES, .touches = 8000,
};

/* The contenders take turns in each round, so a slow spell of the machine hits all alike. */
static void run_rounds(const struct work *work, const struct contender *contenders, size_t count,
		       struct outcome outcomes[][MAX_ROUNDS])
{
	size_t round, i;

	for (round = 0; round < rounds; round++)
		for (i = 0; i < count; i++)
			outcomes[i][round] = run_apart(&contenders[i], work);
}

static void run_cached(void)
{
	static const struct contender contenders[] = {
		{ on_pagelab, "policy=fifo" }, { on_pagelab, "policy=clock" },
		{ on_userfaultfd, "sigbus" }, { on_userfaultfd, "thread" },
	};
	struct outcome outcomes[ARRAY_SIZE(contenders)][MAX_ROUNDS];
	struct work work = standard;

	work.cached = true;
	work.touches = 20000;
	puts("Random reads, file cached. A: pagelab, B: userfaultfd");
	run_rounds(&work, contenders, ARRAY_SIZE(contenders), outcomes);
	print_row("fifo, against SIGBUS", outcomes[0], outcomes[2]);
	print_row("clock, against SIGBUS", outcomes[1], outcomes[2]);
	print_row("fifo, against a thread", outcomes[0], outcomes[3]);
	print_row("clock, against a thread", outcomes[1], outcomes[3]);
}

static void run_instructions(void)
{
	static const struct contender contenders[] = {
		{ on_bare_handler }, { on_userfaultfd, "sigbus" }, { on_userfaultfd, "thread" },
		{ on_pagelab, "policy=fifo" }, { on_pagelab, "policy=clock" },
		{ on_pagelab, "policy=lru recheck=1" }, { on_pagelab, "policy=sieve recheck=1" },
		{ on_pagelab, "policy=s3fifo recheck=1" },
	};
	struct outcome outcomes[ARRAY_SIZE(contenders)][MAX_ROUNDS];
	struct work work = standard;
	size_t i;

	work.cached = true;
	work.touches = 100000;
	run_rounds(&work, contenders, ARRAY_SIZE(contenders), outcomes);
	puts("Random reads, file cached. A: the bare handler, B: pagelab");
	for (i = 3; i < ARRAY_SIZE(contenders); i++)
		print_row(contenders[i].variant, outcomes[0], outcomes[i]);
	puts("The same. A: pagelab, B: userfaultfd");
	print_row("fifo, against SIGBUS", outcomes[3], outcomes[1]);
	print_row("clock, against SIGBUS", outcomes[4], outcomes[1]);
	print_row("fifo, against a thread", outcomes[3], outcomes[2]);
	print_row("clock, against a thread", outcomes[4], outcomes[2]);
}

/* Each row is a name and its settings; an empty one ends them. */
static void against_cgroup(const struct work *work, const char *const rows[][2])
{
	struct contender contenders[4] = { { on_cgroup } };
	struct outcome outcomes[ARRAY_SIZE(contenders)][MAX_ROUNDS];
	size_t count, i;

	for (count = 0; rows[count][0]; count++)
		contenders[count + 1] = (struct contender){ on_pagelab, rows[count][1] };
	run_rounds(work, contenders, count + 1, outcomes);
	for (i = 0; i < count; i++)
		print_row(rows[i][0], outcomes[i + 1], outcomes[0]);
	remove_cgroup();
}

static void run_disk(void)
{
	static const char *const reads[][2] = { { "random reads", "" }, {} };
	static const char *const writes[][2] = {
		{ "50% writes", "" },
		{ "50% writes, watermarks 16 and 64", "high_watermark=64 low_watermark=16" }, {}
	};
	struct work work = standard;

	puts("From the disk. A: pagelab, B: mmap under a cgroup");
	against_cgroup(&work, reads);
	work.write_percent = 50;
	against_cgroup(&work, writes);
}

static void run_scan(void)
{
	static const char *const scans[][2] = { { "readahead 31", "readahead=31" }, {} };
	struct work work = standard;

	work.sequential = true;
	work.warm_up = FILE_PAGES;
	work.touches = 2 * FILE_PAGES;
	puts("A scan from the disk. A: pagelab, B: mmap under a cgroup");
	against_cgroup(&work, scans);
}

static void run_resident(void)
{
	static const struct contender contenders[] = { { on_file }, { on_pagelab, "" } };
	struct outcome outcomes[ARRAY_SIZE(contenders)][MAX_ROUNDS];
	struct work work = standard;

	work.cached = true;
	work.pages = FRAMES;
	work.warm_up = 100 * FRAMES;
	work.touches = 40000000;
	puts("Everything resident. A: a cached file, B: pagelab");
	run_rounds(&work, contenders, ARRAY_SIZE(contenders), outcomes);
	print_row("hardware tracking, default timer", outcomes[0], outcomes[1]);
}

static void scale_up(const char *name, const struct contender *contender, struct work work,
		     unsigned int threads)
{
	struct outcome many[MAX_ROUNDS], one[MAX_ROUNDS];
	size_t round;

	for (round = 0; round < rounds; round++) {
		work.threads = threads;
		many[round] = run_apart(contender, &work);
		work.threads = 1;
		one[round] = run_apart(contender, &work);
	}
	print_row(name, many, one);
}

static void run_threads(void)
{
	static const struct contender pagelab = { on_pagelab, "" }, cgroup = { on_cgroup };
	struct work work = standard;

	puts("Threads that miss on different pages. A: several, B: one");
	scale_up("2, from the disk", &pagelab, work, 2);
	scale_up("2, from the disk, under a cgroup", &cgroup, work, 2);
	remove_cgroup();
	work.cached = true;
	work.touches = 40000;
	scale_up("2, file cached", &pagelab, work, 2);
	scale_up("8, from a disk with 5 ms of delay", &pagelab, (struct work){
			.file = "delayed", .pages = FILE_PAGES, .frames = 16, .touches = 160,
		 }, 8);
}

static u64 kernel_memory(void)
{
	const char *info = sysfs_read("/proc", "meminfo");

	return 1024 * (strtoull(strstr(info, "VmallocUsed:") + 12, NULL, 10) +
		       strtoull(strstr(info, "SUnreclaim:") + 11, NULL, 10));
}

/*
 * Returns a device that has scanned twice as many pages as it has frames. The first
 * half fills the frames, and the second the history of evicted pages.
 */
static struct arena filled_arena(struct work *work, u64 frames, struct device *dev)
{
	struct arena arena;

	*work = (struct work){
		.file = xsprintf("/dev/shm/pagelab-bench-%d", getpid()), .pages = 16 * frames,
		.frames = frames, .sequential = true, .warm_up = 2 * frames,
	};
	close(open(work->file, O_WRONLY | O_CREAT | O_EXCL, 0600));
	if (truncate(work->file, work->pages * PAGE))
		die("%s: %m", work->file);
	arena = pagelab_arena(work, "interval_ms=0", dev);
	unlink(work->file);
	do_work(work, &arena);

	work->sequential = false;
	work->warm_up = 2000;
	work->touches = 4000;
	return arena;
}

static void run_growth(void)
{
	struct device devs[2];
	struct arena arenas[2];
	struct work works[2];
	char *policies, *policy;
	u64 memory;
	size_t i;

	arenas[0] = filled_arena(&works[0], 1024, &devs[0]);
	memory = kernel_memory();
	arenas[1] = filled_arena(&works[1], MANY_FRAMES, &devs[1]);
	printf("The module's memory with clock: %llu bytes a frame\n",
	       (kernel_memory() - memory) / MANY_FRAMES);

	puts("The cost of a miss, timer stopped. A: 1,024 frames, B: 262,144");
	policies = strdupa(sysfs_read(devs[0].dir, "available_policies"));
	while ((policy = strsep(&policies, " "))) {
		struct outcome outcomes[2][MAX_ROUNDS];

		/* opt needs a trace. Without one, this would time the core's fallback. */
		if (!strcmp(policy, "opt"))
			continue;
		for (i = 0; i < 2 * rounds; i++) {
			if (i < 2)
				sysfs_write(devs[i].dir, "policy", "%s", policy);
			measured_device = &devs[i % 2];
			outcomes[i % 2][i / 2] = do_work(&works[i % 2], &arenas[i % 2]);
		}
		print_row(policy, outcomes[0], outcomes[1]);
	}
	for (i = 0; i < 2; i++) {
		munmap(arenas[i].map, works[i].pages * PAGE);
		remove_device(&devs[i]);
	}
}

static double attach_time(u64 size)
{
	struct device dev = lease_device();
	int fd = open_scratch(size);
	double seconds = now();

	attach_scratch(&dev, fd);
	seconds = now() - seconds;
	remove_device(&dev);
	close(fd);
	return seconds;
}

static void run_attach(void)
{
	puts("Attaching a sparse file. A: 1 MiB, B: 1 TiB");
	compare_sizes("attach", attach_time, BIT_ULL(20), BIT_ULL(40));
}

static void run_sim(void)
{
	sim_rows(find_own_file((const char *[]){ "pagelab", NULL }));
}

int main(int argc, char **argv)
{
	static const char *const names[] = {
		"cached", "disk", "scan", "resident", "threads", "growth", "attach", "sim",
		"thrashing", "instructions", "ticks"
	};
	static void (*const rows[])(void) = {
		run_cached, run_disk, run_scan, run_resident, run_threads, run_growth, run_attach,
		run_sim, thrashing_rows, run_instructions, tick_rows
	};

	rounds = parse_number("ROUNDS", getenv("ROUNDS") ?: "5", 1, MAX_ROUNDS);
	printf("  %-34s %-19s %8s %8s %7s %7s\n", "", "B/A time (range)", "A ms", "B ms", "A miss",
	       "B miss");
	while (*++argv)
		rows[parse_choice("row", *argv, names, ARRAY_SIZE(names))]();
	return EXIT_SUCCESS;
}
