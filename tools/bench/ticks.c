// SPDX-License-Identifier: GPL-2.0
/* What a tick costs, and how long it keeps a fault waiting. */
#include <pthread.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "lib/device.h"
#include "lib/message.h"
#include "lib/scratch.h"
#include "lib/sysfs.h"
#include "rounds.h"
#include "ticks.h"
#include "work.h"

/* A mapped device with its timer stopped, on a sparse file. */
struct subject {
	struct device dev;
	char *map;
	u64 pages;
};

static struct subject new_subject(u64 pages, u64 frames)
{
	struct subject subject = { .dev = lease_device(), .pages = pages };
	int fd = open_scratch(pages * PAGE);

	sysfs_write(subject.dev.dir, "frames", "%llu", frames);
	sysfs_write(subject.dev.dir, "interval_ms", "0");
	sysfs_write(subject.dev.dir, "direct_io", "0");
	attach_scratch(&subject.dev, fd);
	close(fd);
	fd = open_device(&subject.dev);
	subject.map = map_shared(fd, pages);
	close(fd);
	return subject;
}

static void remove_subject(struct subject *subject)
{
	munmap(subject->map, subject->pages * PAGE);
	remove_device(&subject->dev);
}

static void touch_every(const struct subject *subject, u64 stride)
{
	u64 page;

	for (page = 0; page < subject->pages; page += stride)
		__atomic_load_n(subject->map + page * PAGE, __ATOMIC_SEQ_CST);
}

/* A touch in each 2 MiB of a file leaves a page table there, however few frames there are. */
static double time_of_ticks(u64 tables)
{
	u64 stride = PAGE / sizeof(u64), i;
	struct subject subject = new_subject(tables * stride, 16);
	double seconds;

	touch_every(&subject, stride);
	seconds = now();
	for (i = 0; i < 100; i++)
		sysfs_write(subject.dev.dir, "tick", "1");
	seconds = now() - seconds;
	remove_subject(&subject);
	return seconds;
}

struct faulter {
	char *page;
	bool started, stop;
	double longest;
};

static void *keep_faulting(void *data)
{
	struct faulter *faulter = data;

	while (!__atomic_load_n(&faulter->stop, __ATOMIC_RELAXED)) {
		double began;

		madvise(faulter->page, PAGE, MADV_DONTNEED);
		began = now();
		__atomic_load_n(faulter->page, __ATOMIC_SEQ_CST);
		faulter->longest = max(faulter->longest, now() - began);
		__atomic_store_n(&faulter->started, true, __ATOMIC_RELAXED);
	}
	return NULL;
}

/* The longest of a thread's faults during one tick, which finds that every page was used. */
static double longest_fault(const struct subject *subject)
{
	struct faulter faulter = { .page = subject->map };
	pthread_t thread;

	touch_every(subject, 1);
	if (pthread_create(&thread, NULL, keep_faulting, &faulter))
		die("cannot start a thread");
	while (!__atomic_load_n(&faulter.started, __ATOMIC_RELAXED))
		;
	sysfs_write(subject->dev.dir, "tick", "1");
	__atomic_store_n(&faulter.stop, true, __ATOMIC_RELAXED);
	pthread_join(thread, NULL);
	return faulter.longest;
}

static void compare_waits(u64 few, u64 many)
{
	struct subject subjects[] = { new_subject(few, few), new_subject(many, many) };
	struct outcome outcomes[2][MAX_ROUNDS] = {};
	size_t i;

	/* The first tick finds only the references that faults have counted. */
	for (i = 0; i < 2; i++)
		longest_fault(&subjects[i]);
	for (i = 0; i < 2 * rounds; i++)
		outcomes[i % 2][i / 2].seconds = longest_fault(&subjects[i % 2]);
	print_row("longest fault", outcomes[0], outcomes[1]);
	for (i = 0; i < 2; i++)
		remove_subject(&subjects[i]);
}

void tick_rows(void)
{
	puts("Ticks over 16 frames of a sparse file. A: 16 page tables, B: 10,000");
	compare_sizes("tick", time_of_ticks, 16, 10000);
	puts("Faults during a tick. A: 4,096 frames, B: 262,144");
	compare_waits(4096, 262144);
}
