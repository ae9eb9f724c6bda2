// SPDX-License-Identifier: GPL-2.0
/* The total throughput of processes that share a pool, as more of them join it. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "lib/alloc.h"
#include "lib/device.h"
#include "lib/message.h"
#include "lib/program.h"
#include "lib/scratch.h"
#include "lib/sysfs.h"
#include "contenders.h"
#include "rounds.h"
#include "thrashing.h"
#include "work.h"

#define POOL_FRAMES	100
#define LOOP_PAGES	40
#define MAX_MEMBERS	4
#define WARM_UP_SECONDS	1
#define RUN_SECONDS	2

struct member {
	struct device dev;
	pid_t pid;
	u64 passes;
} __attribute__((aligned(4096)));

struct crowd {
	const char *name;
	unsigned int members;
	bool load_control;
};

static void loop_until_killed(struct member *member)
{
	const char *map = map_shared(open_device(&member->dev), LOOP_PAGES);
	u64 page;

	for (;;) {
		for (page = 0; page < LOOP_PAGES; page++)
			__atomic_load_n(map + page * PAGE, __ATOMIC_RELAXED);
		__atomic_store_n(&member->passes, member->passes + 1, __ATOMIC_RELAXED);
	}
}

static void start_member(struct member *member, const char *pool)
{
	char *contents = xcalloc(LOOP_PAGES, PAGE);
	int fd = open_scratch(LOOP_PAGES * PAGE);
	pid_t pid;

	/* Write the whole file, because a hole in it would be read without using the disk. */
	if (pwrite(fd, contents, LOOP_PAGES * PAGE, 0) < 0 || fsync(fd))
		die("cannot fill a scratch file: %m");
	free(contents);
	member->dev = lease_device();
	attach_scratch(&member->dev, fd);
	close(fd);
	sysfs_write(member->dev.dir, "pool", "%s", pool);
	pid = fork();
	if (pid < 0)
		die("fork: %m");
	if (!pid)
		loop_until_killed(member);
	member->pid = pid;
}

static void stop_member(struct member *member)
{
	kill(member->pid, SIGKILL);
	wait_for(member->pid);
	remove_device(&member->dev);
}

static void add_up(const struct member *members, unsigned int count, u64 *passes, u64 *misses)
{
	*passes = 0;
	*misses = 0;
	for (; count--; members++) {
		*passes += __atomic_load_n(&members->passes, __ATOMIC_RELAXED);
		*misses += misses_of(&members->dev);
	}
}

/* Returns the time in which the members together make a thousand passes over their loops. */
static struct outcome run_crowd(const struct crowd *crowd, const char *pool)
{
	size_t size = MAX_MEMBERS * sizeof(struct member);
	struct member *members = mmap(NULL, size, PROT_READ | PROT_WRITE,
				      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	u64 passes[2], misses[2];
	double seconds;
	unsigned int i;

	if (members == MAP_FAILED)
		die("mmap: %m");
	sysfs_write(POOL_CLASS, xsprintf("%s/load_control", pool), "%d", crowd->load_control);
	for (i = 0; i < crowd->members; i++)
		start_member(&members[i], pool);
	sleep(WARM_UP_SECONDS);
	seconds = now();
	add_up(members, crowd->members, &passes[0], &misses[0]);
	sleep(RUN_SECONDS);
	seconds = now() - seconds;
	add_up(members, crowd->members, &passes[1], &misses[1]);
	for (i = 0; i < crowd->members; i++)
		stop_member(&members[i]);
	munmap(members, size);
	return (struct outcome){ 1000 * seconds / (passes[1] - passes[0]), misses[1] - misses[0] };
}

void thrashing_rows(void)
{
	static const struct crowd crowds[] = {
		{ "2", 2 }, { "3", 3 }, { "4", 4 },
		{ "3, load control", 3, true }, { "4, load control", 4, true },
	};
	struct outcome outcomes[ARRAY_SIZE(crowds)][MAX_ROUNDS];
	const char *pool = lease_pool();
	size_t round, i;

	sysfs_write(POOL_CLASS, xsprintf("%s/frames", pool), "%d", POOL_FRAMES);
	for (round = 0; round < rounds; round++)
		for (i = 0; i < ARRAY_SIZE(crowds); i++)
			outcomes[i][round] = run_crowd(&crowds[i], pool);
	puts("Loops over 40 pages in a pool of 100 frames. A: so many, B: two");
	for (i = 1; i < ARRAY_SIZE(crowds); i++)
		print_row(crowds[i].name, outcomes[i], outcomes[0]);
}
