// SPDX-License-Identifier: GPL-2.0
/* The work that every contender does, and how it is timed. */
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/mman.h>

#include "lib/clock.h"
#include "lib/message.h"
#include "lib/program.h"
#include "work.h"

#define MAX_THREADS 8

double now(void)
{
	return monotonic_ns() / (double)NSEC_PER_SEC;
}

struct toucher {
	pthread_t thread;
	const struct work *work;
	char *map;
	u64 pages, touches, random;
};

static void *touch(void *data)
{
	struct toucher t = *(struct toucher *)data;
	u64 i;

	for (i = 0; i < t.touches; i++) {
		char *page;

		t.random = t.random * 6364136223846793005ULL + 1442695040888963407ULL;
		page = t.map + (t.work->sequential ? i : t.random >> 33) % t.pages * PAGE;
		if ((t.random >> 20) % 100 < t.work->write_percent)
			__atomic_store_n(page, 1, __ATOMIC_RELAXED);
		else
			__atomic_load_n(page, __ATOMIC_RELAXED);
	}
	return NULL;
}

/* Each thread has its own part of the file, and its part of the touches. */
static void touch_in_threads(const struct work *work, char *map, u64 touches, u64 seed)
{
	unsigned int threads = work->threads ?: 1, i;
	struct toucher touchers[MAX_THREADS];
	u64 pages = work->pages / threads;

	for (i = 0; i < threads; i++) {
		touchers[i] = (struct toucher){
			0, work, map + i * pages * PAGE, pages, touches / threads, seed + i * 7919
		};
		if (i && pthread_create(&touchers[i].thread, NULL, touch, &touchers[i]))
			die("cannot start a thread");
	}
	touch(&touchers[0]);
	for (i = 1; i < threads; i++)
		pthread_join(touchers[i].thread, NULL);
}

struct outcome do_work(const struct work *work, const struct arena *arena)
{
	static u64 seed;
	double began;
	u64 misses;

	touch_in_threads(work, arena->map, work->warm_up, ++seed);
	misses = arena->misses();
	began = now();
	touch_in_threads(work, arena->map, work->touches, ++seed);
	began = now() - began;
	return (struct outcome){ began, arena->misses() - misses };
}

void set_cached(const char *file, bool cached)
{
	static char buffer[1 << 20];
	int fd = open(file, O_RDONLY);

	if (fd < 0 || fsync(fd))
		die("%s: %m", file);
	while (cached && read(fd, buffer, sizeof(buffer)) > 0)
		;
	if (!cached)
		posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
	close(fd);
}

void *map_shared(int fd, u64 pages)
{
	void *map = mmap(NULL, pages * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (map == MAP_FAILED)
		die("mmap: %m");
	return map;
}

struct outcome run_apart(const struct contender *contender, const struct work *work)
{
	struct outcome outcome;
	int channel[2];
	pid_t child;

	set_cached(work->file, work->cached);
	fflush(stdout);
	if (pipe(channel))
		die("pipe: %m");
	child = fork();
	if (!child) {
		outcome = contender->run(work, contender->variant);
		_exit(write(channel[1], &outcome, sizeof(outcome)) < 0);
	}
	if (child < 0 || wait_for(child) || read(channel[0], &outcome, sizeof(outcome)) < 0)
		die("a contender failed");
	close(channel[0]);
	close(channel[1]);
	return outcome;
}
