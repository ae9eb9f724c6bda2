/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BENCH_H
#define BENCH_H

#include <unistd.h>
#include <pagelab/portable.h>

#include "lib/device.h"

#define PAGE		((size_t)getpagesize())
#define FILE_PAGES	16384
#define FRAMES		4096
#define MAX_ROUNDS	32

/* Each page is touched by one load or store. */
struct work {
	const char *file;
	u64 pages, frames;
	bool cached, sequential;
	unsigned int write_percent, threads;
	u64 warm_up, touches;
};

struct outcome {
	double seconds;
	double extra;		/* misses, or peak memory: what the row shows beside its ratio */
};

/* What a contender gives the work to run on. */
struct arena {
	char *map;
	u64 (*misses)(void);
};

struct contender {
	struct outcome (*run)(const struct work *work, const char *variant);
	const char *variant;
};

double now(void);
struct outcome do_work(const struct work *work, const struct arena *arena);
void set_cached(const char *file, bool cached);
void *map_shared(int fd, u64 pages);
/* Runs it in a process of its own. */
struct outcome run_apart(const struct contender *contender, const struct work *work);

extern unsigned int rounds;
/* Prints the median and the range over the rounds of @theirs' time over @ours'. */
void print_row(const char *name, const struct outcome *ours, const struct outcome *theirs);

/* The variant is sysfs settings: "policy=fifo readahead=31". */
struct outcome on_pagelab(const struct work *work, const char *settings);
struct arena pagelab_arena(const struct work *work, const char *settings, struct device *dev);
/* Whose misses an arena of pagelab counts: the last one made, unless this is changed. */
extern const struct device *measured_device;
u64 misses_of(const struct device *dev);
/* "thread" or "sigbus" */
struct outcome on_userfaultfd(const struct work *work, const char *variant);
struct outcome on_cgroup(const struct work *work, const char *variant);
struct outcome on_file(const struct work *work, const char *variant);
void remove_cgroup(void);

void sim_rows(const char *pagelab);
void thrashing_rows(void);

#endif
