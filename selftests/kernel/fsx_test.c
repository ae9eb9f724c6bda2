// SPDX-License-Identifier: GPL-2.0
/* Seeded random I/O against a copy in memory, while another thread changes the settings. */
#include <pthread.h>

#include "../lib/harness.h"
#include "../lib/meddle.h"

#define SIZE	(48UL * PAGE + 1024)
#define LONGEST	(3UL * PAGE)
#define ROOM	(49 * LARGEST_PAGE)

FIXTURE(fsx) {
};

FIXTURE_VARIANT(fsx) {
	bool cached, mechanisms;
};

FIXTURE_VARIANT_ADD(fsx, direct) {};
FIXTURE_VARIANT_ADD(fsx, cached) { .cached = true };
FIXTURE_VARIANT_ADD(fsx, all_mechanisms) { .mechanisms = true };
FIXTURE_VARIANT_ADD(fsx, cached_all_mechanisms) { .cached = true, .mechanisms = true };

FIXTURE_SETUP(fsx)
{
}

FIXTURE_TEARDOWN(fsx)
{
}

struct run {
	struct lab *lab, *neighbour;
	char *pool;
	uint64_t seed;
	bool done;
	unsigned char model[ROOM];
};

static void inject_failures(const char *on)
{
	while (getenv("PAGELAB_INJECT") && try_put(text("/proc/%d", gettid()), "make-it-fail", on))
		;
}

/* Only injected failures are allowed. */
#define SUCCEEDS(call) do {						\
	while (!(call))							\
		must(errno == ENOMEM && getenv("PAGELAB_INJECT"));	\
} while (0)

static void *meddler(void *data)
{
	struct run *run = data;
	uint64_t random = ~run->seed;

	inject_failures("1");
	while (!__atomic_load_n(&run->done, __ATOMIC_RELAXED)) {
		meddle(run->lab, run->pool, &random);
		if (run->neighbour)
			write_pages(run->neighbour, next_random(&random) % 14, 2, 'n');
		usleep(1000);
	}
	return NULL;
}

static bool file_matches(const struct run *run, size_t at, size_t length)
{
	static unsigned char copy[ROOM];
	int fd = open(run->lab->file, O_RDONLY);
	bool same = pread(fd, copy, length, at) == (ssize_t)length &&
		    !memcmp(copy, run->model + at, length);

	close(fd);
	return same;
}

static bool step(struct run *run, uint64_t *random)
{
	size_t at = next_random(random) % SIZE, length = 1 + next_random(random) % LONGEST;
	size_t start = at / PAGE * PAGE;
	unsigned char *model = run->model + at, copy[LONGEST];
	struct lab *lab = run->lab;
	char *own;
	bool same;

	length = length < SIZE - at ? length : SIZE - at;
	switch (next_random(random) % 12) {
	case 0 ... 2:
		memcpy(lab->map + at, memset(model, next_random(random), length), length);
		return true;
	case 3 ... 4:
		memset(model, next_random(random), length);
		return pwrite(lab->fd, model, length, at) == (ssize_t)length;
	case 5 ... 6:
		return pread(lab->fd, copy, length, at) == (ssize_t)length &&
		       !memcmp(copy, model, length);
	case 7:
		SUCCEEDS((own = mmap(NULL, at - start + length, PROT_READ | PROT_WRITE, MAP_PRIVATE,
				     lab->fd, start)) != MAP_FAILED);
		same = !memcmp(own + at - start, model, length);
		poke(own, 0);
		SUCCEEDS(!munmap(own, at - start + length));
		return same;
	case 8:
		SUCCEEDS(!madvise(lab->map + start, length, MADV_DONTNEED));
		return true;
	case 9:
		if (next_random(random) % 4)
			return true;
		SUCCEEDS(!msync(lab->map + start, at - start + length, MS_SYNC));
		inject_failures("0");
		same = file_matches(run, at, length);
		inject_failures("1");
		return same;
	default:
		return !memcmp(lab->map + at, model, length);
	}
}

TEST_F(fsx, matches_a_copy_in_memory)
{
	static struct run run;
	uint64_t random;
	pthread_t thread;
	long i;

	run.seed = atol(getenv("PAGELAB_SEED") ?: "1") * 8 + variant->cached * 2 + variant->mechanisms;
	random = run.seed;
	run.lab = attached_device(new_backing_file(SIZE), 4, "clock");
	put(run.lab->dir, "direct_io", "%d", !variant->cached);
	map_device(run.lab);
	if (variant->mechanisms) {
		run.pool = new_pool(16, "global");
		put(run.pool, "interval_ms", "5");
		put(run.pool, "quantum", "2");
		run.neighbour = mapped_device(16, 4, "clock");
		put(run.neighbour->dir, "interval_ms", "20");
		join(run.neighbour, run.pool);
	}
	for (i = 0; i < (long)SIZE; i++)
		run.model[i] = pattern(i);

	pthread_create(&thread, NULL, meddler, &run);
	inject_failures("1");
	for (i = 0; i < scaled(1500); i++)
		ASSERT_TRUE(step(&run, &random))
			TH_LOG("step %ld", i);
	inject_failures("0");
	__atomic_store_n(&run.done, true, __ATOMIC_RELAXED);
	pthread_join(thread, NULL);

	unmap_device(run.lab);
	put(run.lab->dir, "backing_file", "\n");
	EXPECT_TRUE(file_matches(&run, 0, SIZE));
	EXPECT_TRUE(counters_add_up(run.lab));
}

TEST_HARNESS_MAIN
