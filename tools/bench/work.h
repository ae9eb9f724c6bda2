/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The work that is timed: touching the pages of a mapped file. A contender is one
 * way to page that file, such as pagelab or userfaultfd.
 */
#ifndef BENCH_WORK_H
#define BENCH_WORK_H

#include <unistd.h>
#include <pagelab/portable.h>

#define PAGE ((size_t)getpagesize())

/* A touch is one load from a page, or one store to it. */
struct work {
	const char *file;
	u64 pages, frames;	/* the size of the mapping, and how much of it may be resident */
	bool cached;		/* the file starts in the page cache, so no miss needs the disk */
	bool sequential;	/* the pages are touched in order, not at random */
	unsigned int write_percent, threads;
	u64 warm_up, touches;	/* how many touches come before the clock starts, and after */
};

struct outcome {
	double seconds;
	double extra;		/* misses, or peak memory: what the row shows beside its ratio */
};

/* The mapping that a contender gives the work to run on. */
struct arena {
	char *map;
	u64 (*misses)(void);	/* returns the count so far */
};

struct contender {
	struct outcome (*run)(const struct work *work, const char *variant);
	const char *variant;
};

/* Returns the monotonic clock, in seconds. */
double now(void);
/* Warms up, then returns the time and the misses of the touches. */
struct outcome do_work(const struct work *work, const struct arena *arena);
/* Reads the whole file into the page cache, or drops it from there. */
void set_cached(const char *file, bool cached);
/* Maps @pages of the file for reading and writing, or exits. */
void *map_shared(int fd, u64 pages);
/* Runs the contender in a process of its own, with the page cache as the work wants it. */
struct outcome run_apart(const struct contender *contender, const struct work *work);

#endif
