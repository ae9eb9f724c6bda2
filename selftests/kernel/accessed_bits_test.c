// SPDX-License-Identifier: GPL-2.0
/* The module's own page-table walk and TLB flush, which "hardware" tracking rests on. */
#include <pthread.h>

#include "../lib/harness.h"

#define PTES	(PAGE / 8)	/* in one table */
#define ROUNDS	4

static struct lab *sparse_device(long pages)
{
	struct lab *lab = attached_device(sparse_file(test_dir(), pages * PAGE), 64, "aging");

	map_device(lab);
	return lab;
}

/* The references that a tick finds. */
static long tick(const struct lab *lab)
{
	long before = counter(lab, "hits");

	put(lab->dir, "tick", "1");
	return counter(lab, "hits") - before;
}

/* Two terabytes have holes in each of four levels of tables, wherever they are mapped. */
TEST(references_are_found_on_both_sides_of_every_hole)
{
	const long last = (2L << 40) / PAGE - 1;
	const long pages[] = { 0, 2, PTES - 1, PTES, 5 * PTES, 3 * PTES * PTES + 1, last };
	struct lab *lab = sparse_device(last + 1);
	size_t i, from;

	for (i = 0; i < ARRAY_SIZE(pages); i++)
		peek(lab->map + pages[i] * PAGE);
	EXPECT_EQ(0, tick(lab));
	for (from = 0; from <= ARRAY_SIZE(pages); from++) {
		for (i = from; i < ARRAY_SIZE(pages); i++)
			peek(lab->map + pages[i] * PAGE);
		EXPECT_EQ((long)(ARRAY_SIZE(pages) - from), tick(lab));
	}
	EXPECT_EQ(0, counter(lab, "soft_faults"));
}

/* With so many of its pages resident, a tick walks the whole of a file's page tables. */
TEST(references_are_found_around_a_missing_table)
{
	struct lab *lab = sparse_device(4 * PTES);
	const long pages = PTES / 4;
	long round, page;

	put(lab->dir, "frames", "%ld", 2 * pages);
	for (round = 0; round < 3; round++) {
		for (page = 0; page < pages; page++) {
			peek(lab->map + page * PAGE);
			peek(lab->map + lab->size - 1 - page * PAGE);
		}
		EXPECT_EQ(round ? 2 * pages : 0, tick(lab));
	}
}

TEST(each_mapping_is_searched_and_a_private_copy_is_not_the_page)
{
	struct lab *lab = mapped_device(8, 8, "aging");
	char *part = mmap(NULL, 2 * PAGE, PROT_READ, MAP_SHARED, lab->fd, 5 * PAGE);
	char *own = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE, lab->fd, 0);

	read_pages(lab, 0, 8);
	peek(part + PAGE);
	poke(own, 'p');
	tick(lab);
	peek(part + PAGE);
	peek(own);
	EXPECT_EQ(1, tick(lab));
	peek(part + PAGE);
	read_pages(lab, 6, 1);
	EXPECT_EQ(1, tick(lab));
}

FIXTURE(other_cpu) {
};

/* The module flushes a few addresses one by one, and many all at once. */
FIXTURE_VARIANT(other_cpu) {
	long pages;
};

FIXTURE_VARIANT_ADD(other_cpu, few_pages) { 3 };
FIXTURE_VARIANT_ADD(other_cpu, many_pages) { 40 };

FIXTURE_SETUP(other_cpu)
{
	must(sysconf(_SC_NPROCESSORS_ONLN) >= 2);
}

FIXTURE_TEARDOWN(other_cpu)
{
}

/* The reader spins between its rounds, since a task switch could flush its TLB for us. */
TEST_F(other_cpu, sets_the_bits_again_after_each_tick)
{
	struct lab *lab = mapped_device(variant->pages, 64, "aging");
	int *turn = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	pid_t reader = fork();
	int round;

	move_to_cpu(!reader);
	for (round = 0; round < ROUNDS; round++) {
		while (__atomic_load_n(turn, __ATOMIC_ACQUIRE) != 2 * round + !!reader)
			if (reader)
				usleep(1000);
		if (!reader)
			read_pages(lab, 0, variant->pages);
		else
			EXPECT_EQ(round ? variant->pages : 0, tick(lab));
		__atomic_add_fetch(turn, 1, __ATOMIC_RELEASE);
	}
	while (!reader)
		pause();
	EXPECT_TRUE(dies_when_killed(reader));
}

/* Each of these calls can free or move a table that a tick is about to look at. */
static void *churn_tables(void *data)
{
	const struct lab *lab = data;
	long round, table;

	for (round = 0; round < scaled(200); round++) {
		char *map = mmap(NULL, lab->size, PROT_READ, MAP_SHARED, lab->fd, 0);
		char *moved = mmap(NULL, lab->size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

		for (table = 0; table < 8; table++)
			peek(map + table * PTES * PAGE);
		must(!madvise(map, lab->size / 2, MADV_DONTNEED));
		must(mremap(map, lab->size, lab->size, MREMAP_MAYMOVE | MREMAP_FIXED, moved) == moved);
		must(!munmap(moved, lab->size));
	}
	return NULL;
}

TEST(tables_can_be_freed_and_moved_under_a_tick)
{
	struct lab *lab = sparse_device(8 * PTES);
	pthread_t thread;

	must(!pthread_create(&thread, NULL, churn_tables, lab));
	do {
		put(lab->dir, "tick", "1");
	} while (pthread_tryjoin_np(thread, NULL));
	EXPECT_EQ(8, counter(lab, "misses"));
	EXPECT_EQ(8 * (scaled(200) - 1), counter(lab, "soft_faults"));
	EXPECT_TRUE(counters_add_up(lab));
}

TEST_HARNESS_MAIN
