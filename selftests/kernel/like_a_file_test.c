// SPDX-License-Identifier: GPL-2.0
/* Each test runs on an ordinary file, and on a device of two frames and its mount. */
#include <linux/aio_abi.h>
#include <linux/futex.h>
#include <linux/mempolicy.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/uio.h>

#include "../lib/harness.h"

#define PAGES	16
#define TAIL	(home_is("block") ? 512 : 100)
#define SIZE	(PAGES * PAGE + TAIL)
#define RW	(PROT_READ | PROT_WRITE)

FIXTURE(mapping) {
	const char *file, *path;	/* the data's home, and what the test opens */
	struct lab *lab;
	int fd;
	char *map;
};

FIXTURE_VARIANT(mapping) {
	bool device, direct, mounted;
};

FIXTURE_VARIANT_ADD(mapping, file) {};
FIXTURE_VARIANT_ADD(mapping, device) { .device = true, .direct = true };
FIXTURE_VARIANT_ADD(mapping, cached_device) { .device = true };
FIXTURE_VARIANT_ADD(mapping, mounted) { .device = true, .direct = true, .mounted = true };

FIXTURE_SETUP(mapping)
{
	self->file = new_backing_file(SIZE);
	self->path = self->file;
	if (variant->device) {
		self->lab = attached_device(self->file, 2, "clock");
		put(self->lab->dir, "direct_io", "%d", variant->direct);
		self->path = variant->mounted ? mount_device(self->lab, 0) : self->lab->node;
	}
	self->fd = open(self->path, O_RDWR);
	self->map = mmap(NULL, SIZE, RW, MAP_SHARED, self->fd, 0);
	ASSERT_NE(MAP_FAILED, self->map);
}

FIXTURE_TEARDOWN(mapping)
{
	if (self->lab)
		EXPECT_TRUE(counters_add_up(self->lab));
}

/* Pushes every page out of two frames. */
static void churn(int fd)
{
	char byte;
	int page;

	for (page = 0; page < PAGES; page++)
		must(pread(fd, &byte, 1, page * PAGE) == 1);
}

static bool follows_pattern(const char *data, size_t offset, size_t size)
{
	while (size && peek(data++) == pattern(offset++))
		size--;
	return !size;
}

TEST_F(mapping, read_write_and_the_mapping_agree)
{
	char buffer[3] = {};

	EXPECT_TRUE(follows_pattern(self->map, 0, SIZE));
	EXPECT_EQ(PAGE - 1, lseek(self->fd, PAGE - 1, SEEK_SET));
	EXPECT_EQ(2, write(self->fd, "ab", 2));
	EXPECT_EQ('b', peek(self->map + PAGE));
	poke(self->map + PAGE + 1, 'c');
	churn(self->fd);
	EXPECT_EQ(PAGE - 1, lseek(self->fd, -2, SEEK_CUR));
	EXPECT_EQ(3, read(self->fd, buffer, 3));
	EXPECT_EQ(0, memcmp(buffer, "abc", 3));
	EXPECT_EQ(SIZE - 1, lseek(self->fd, -1, SEEK_END));
	EXPECT_EQ(1, read(self->fd, buffer, 3));
	EXPECT_EQ(0, read(self->fd, buffer, 3));
	EXPECT_ERRNO(EINVAL, lseek(self->fd, -1, SEEK_SET));
	EXPECT_ERRNO(EFAULT, pread(self->fd, (void *)(PAGE - self->fd), 1, 0));
}

TEST_F(mapping, a_second_open_at_an_offset_shares_the_pages)
{
	char *other = mmap(NULL, PAGE, RW, MAP_SHARED, open(self->path, O_RDWR), 5 * PAGE);

	poke(other, 'x');
	EXPECT_EQ('x', peek(self->map + 5 * PAGE));
}

TEST_F(mapping, a_private_copy_stays_private_through_eviction)
{
	char *own = mmap(NULL, SIZE, RW, MAP_PRIVATE, self->fd, 0);

	poke(own, 'p');
	EXPECT_EQ(pattern(PAGE), peek(own + PAGE));
	poke(self->map + PAGE, 's');
	churn(self->fd);
	EXPECT_EQ('p', peek(own));
	EXPECT_EQ('s', peek(own + PAGE));
	EXPECT_EQ(pattern(0), peek(self->map));
	madvise(own, PAGE, MADV_DONTNEED);
	EXPECT_EQ(pattern(0), peek(own));
}

TEST_F(mapping, a_child_shares_it)
{
	pid_t child;

	poke(self->map, 'p');
	child = fork();
	if (!child) {
		poke(self->map + 1, 'c');
		churn(self->fd);
		_exit(peek(self->map));
	}
	EXPECT_EQ('p', exit_status_of(child));
	EXPECT_EQ('c', peek(self->map + 1));
}

TEST_F(mapping, mremap_moves_and_grows)
{
	char *small = mmap(NULL, PAGE, RW, MAP_SHARED, self->fd, 0);
	char *target = mmap(NULL, SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	poke(small, 'x');
	ASSERT_EQ(target, mremap(small, PAGE, SIZE, MREMAP_MAYMOVE | MREMAP_FIXED, target));
	poke(target + 1, 'y');
	EXPECT_TRUE(follows_pattern(target + 2, 2, SIZE - 2));
	EXPECT_EQ(0, memcmp(self->map, "xy", 2));
}

TEST_F(mapping, partial_munmap_keeps_the_rest_and_the_stores)
{
	poke(self->map + PAGE, 'x');
	ASSERT_EQ(0, munmap(self->map + PAGE, PAGE));
	EXPECT_TRUE(follows_pattern(self->map + 2 * PAGE, 2 * PAGE, SIZE - 2 * PAGE));
	EXPECT_EQ(SIGSEGV, signal_of_load(self->map + PAGE));
	EXPECT_EQ(0, fsync(self->fd));
	EXPECT_EQ('x', file_byte(self->file, PAGE));
}

TEST_F(mapping, mprotect_does_not_hide_a_store)
{
	EXPECT_EQ(pattern(0), peek(self->map));
	ASSERT_EQ(0, mprotect(self->map, PAGE, PROT_NONE));
	EXPECT_EQ(SIGSEGV, signal_of_load(self->map));
	ASSERT_EQ(0, mprotect(self->map, PAGE, RW));
	poke(self->map, 'x');
	EXPECT_EQ(0, msync(self->map, PAGE, MS_SYNC));
	EXPECT_EQ('x', file_byte(self->file, 0));
}

static int mappings_within(const char *start, size_t size)
{
	char *maps = slurp("/proc/self/maps"), *line;
	int count = 0;

	for (line = strtok(maps, "\n"); line; line = strtok(NULL, "\n"))
		count += strtoul(line, NULL, 16) - (uintptr_t)start < size;
	free(maps);
	return count;
}

TEST_F(mapping, its_parts_merge_again)
{
	poke(self->map + PAGE, 'x');
	ASSERT_EQ(0, mprotect(self->map + PAGE, PAGE, PROT_READ));
	ASSERT_EQ(0, madvise(self->map + 3 * PAGE, PAGE, MADV_RANDOM));
	EXPECT_EQ(5, mappings_within(self->map, SIZE));
	ASSERT_EQ(0, mprotect(self->map + PAGE, PAGE, RW));
	ASSERT_EQ(0, madvise(self->map + 3 * PAGE, PAGE, MADV_NORMAL));
	/* An ordinary file of overlayfs does not merge with a new mapping. */
	if (variant->device)
		must(mmap(self->map, PAGE, RW, MAP_SHARED | MAP_FIXED, self->fd, 0) == self->map);
	EXPECT_EQ(1, mappings_within(self->map, SIZE));
	self->map = mremap(self->map, SIZE, 2 * SIZE, MREMAP_MAYMOVE);
	ASSERT_NE(MAP_FAILED, self->map);
	EXPECT_EQ('x', peek(self->map + PAGE));
}

/* Some of these may be refused. None may take a frame from the device, or lose a store. */
TEST_F(mapping, survives_requests_to_move_or_reclaim_its_pages)
{
	const unsigned long node_0 = 1;
	int advice[] = { MADV_COLD, MADV_PAGEOUT, MADV_HUGEPAGE, MADV_MERGEABLE }, i;

	poke(self->map, 'x');
	for (i = 0; i < (int)ARRAY_SIZE(advice); i++)
		madvise(self->map, SIZE, advice[i]);
	syscall(SYS_mbind, self->map, SIZE, MPOL_BIND, &node_0, 2, MPOL_MF_MOVE_ALL);
	try_put("/proc/sys/vm", "compact_memory", "1");
	poke(self->map + 1, 'y');
	churn(self->fd);
	EXPECT_EQ(0, fsync(self->fd));
	EXPECT_EQ('x', file_byte(self->file, 0));
	EXPECT_EQ('y', file_byte(self->file, 1));
}

TEST_F(mapping, dontneed_keeps_the_stores)
{
	poke(self->map, 'x');
	EXPECT_EQ(0, madvise(self->map, SIZE, MADV_DONTNEED));
	churn(self->fd);
	EXPECT_EQ('x', peek(self->map));
}

TEST_F(mapping, populate_and_mlock_succeed)
{
	char *full = mmap(NULL, SIZE, RW, MAP_SHARED | MAP_POPULATE, self->fd, 0);

	ASSERT_NE(MAP_FAILED, full);
	EXPECT_EQ(0, mlock(full, SIZE));
	EXPECT_TRUE(follows_pattern(full, 0, SIZE));
	if (self->lab)
		EXPECT_EQ(2, counter(self->lab, "resident"));
	EXPECT_EQ(0, munlock(full, SIZE));
}

TEST_F(mapping, a_shared_futex_survives_eviction)
{
	int *word = (int *)self->map;
	pid_t child;

	*word = 0;
	child = fork();
	if (!child)
		_exit(syscall(SYS_futex, mmap(NULL, PAGE, RW, MAP_SHARED, open(self->path, O_RDWR), 0),
			      FUTEX_WAIT, 0, NULL, NULL, 0));
	ASSERT_TRUE(falls_asleep(child));
	do {
		churn(self->fd);
	} while (syscall(SYS_futex, word, FUTEX_WAKE, 1, NULL, NULL, 0) == 0);
	EXPECT_EQ(0, exit_status_of(child));
}

TEST_F(mapping, proc_mem_reads_and_writes_it)
{
	int mem = open("/proc/self/mem", O_RDWR);
	char *copy = malloc(SIZE);

	EXPECT_EQ(SIZE, pread(mem, copy, SIZE, (off_t)self->map));
	EXPECT_TRUE(follows_pattern(copy, 0, SIZE));
	EXPECT_EQ(1, pwrite(mem, "x", 1, (off_t)self->map + 3 * PAGE));
	EXPECT_EQ(0, fsync(self->fd));
	EXPECT_EQ('x', file_byte(self->file, 3 * PAGE));
}

TEST_F(mapping, is_a_buffer_for_buffered_and_direct_io)
{
	int flags[] = { O_RDWR, O_RDWR | O_DIRECT }, i;

	for (i = 0; i < 2; i++) {
		char *path = new_file(test_dir(), 32 * PAGE);
		int other = open(path, flags[i]);

		EXPECT_EQ(8 * PAGE, pread(other, self->map + 512, 8 * PAGE, (20 + i) * PAGE));
		churn(self->fd);
		EXPECT_TRUE(follows_pattern(self->map + 512, (20 + i) * PAGE, 8 * PAGE));
		EXPECT_EQ(4 * PAGE, pwrite(other, self->map + 10 * PAGE + 512, 4 * PAGE, 0));
		EXPECT_EQ(pattern(13 * PAGE + 512), file_byte(path, 3 * PAGE));
	}
}

TEST_F(mapping, is_a_buffer_for_its_own_descriptor)
{
	/* The tmpfs of older kernels refuses O_DIRECT. */
	int direct = open(self->path, O_RDWR | (self->lab || !home_is("tmpfs") ? O_DIRECT : 0));

	EXPECT_EQ(3 * PAGE, pwrite(self->fd, self->map + 8 * PAGE + 7, 3 * PAGE, 0));
	EXPECT_TRUE(follows_pattern(self->map, 8 * PAGE + 7, 3 * PAGE));
	EXPECT_EQ(3 * PAGE, pread(self->fd, self->map + 7, 3 * PAGE, 12 * PAGE));
	EXPECT_TRUE(follows_pattern(self->map + 7, 12 * PAGE, 3 * PAGE));
	EXPECT_EQ(2 * PAGE, pread(direct, self->map + 4 * PAGE, 2 * PAGE, 9 * PAGE));
	EXPECT_TRUE(follows_pattern(self->map + 4 * PAGE, 9 * PAGE, 2 * PAGE));
	EXPECT_EQ(100, pwrite(self->fd, self->map + 15 * PAGE, 100, 15 * PAGE + 600));
	EXPECT_TRUE(follows_pattern(self->map + 15 * PAGE + 600, 15 * PAGE, 100));
}

/* The faulting task holds the backing file's lock, and every frame is dirty. */
TEST_F(mapping, is_a_buffer_for_its_backing_file)
{
	/* A write past the end takes the lock most firmly, but a block device cannot grow. */
	long at = (home_is("block") ? PAGES - 4 : 2 * PAGES) * PAGE;
	int i;

	for (i = 0; i < 2; i++) {
		int backing = open(self->file, O_RDWR | (i && !home_is("tmpfs") ? O_DIRECT : 0));

		poke(self->map, 'x');
		poke(self->map + PAGE, 'y');
		EXPECT_EQ(4 * PAGE, pwrite(backing, self->map + 4 * PAGE, 4 * PAGE, at));
		EXPECT_EQ(pattern(7 * PAGE), file_byte(self->file, at + 3 * PAGE));
		EXPECT_EQ(4 * PAGE, pread(backing, self->map + 8 * PAGE, 4 * PAGE, at));
		EXPECT_TRUE(follows_pattern(self->map + 8 * PAGE, 4 * PAGE, 4 * PAGE));
		EXPECT_EQ(0, fsync(self->fd));
		EXPECT_EQ('y', file_byte(self->file, PAGE));
	}
}

TEST_F(mapping, asynchronous_direct_io_lands_despite_eviction)
{
	struct iocb request = {
		.aio_fildes = open(new_file(test_dir(), 32 * PAGE), O_RDONLY | O_DIRECT),
		.aio_buf = (uintptr_t)self->map,
		.aio_nbytes = 8 * PAGE,
		.aio_offset = 20 * PAGE,
	}, *requests = &request;
	aio_context_t context = 0;
	struct io_event event;

	ASSERT_EQ(0, syscall(SYS_io_setup, 1, &context));
	ASSERT_EQ(1, syscall(SYS_io_submit, context, 1, &requests));
	churn(self->fd);
	ASSERT_EQ(1, syscall(SYS_io_getevents, context, 1, 1, &event, NULL));
	EXPECT_EQ(8 * PAGE, event.res);
	churn(self->fd);
	EXPECT_TRUE(follows_pattern(self->map, 20 * PAGE, 8 * PAGE));
}

TEST_F(mapping, pages_in_a_pipe_keep_their_bytes)
{
	struct iovec pages = { self->map, 4 * PAGE };
	char copy[4 * PAGE];
	int channel[2];

	must(!pipe(channel));
	ASSERT_EQ(4 * PAGE, vmsplice(channel[1], &pages, 1, 0));
	ASSERT_EQ(4 * PAGE, splice(self->fd, &(off_t){ 4 * PAGE }, channel[1], NULL, 4 * PAGE, 0));
	churn(self->fd);
	if (self->lab)
		EXPECT_GE(counter(self->lab, "borrowed"), 2);
	ASSERT_EQ(4 * PAGE, read(channel[0], copy, sizeof(copy)));
	EXPECT_TRUE(follows_pattern(copy, 0, sizeof(copy)));
	ASSERT_EQ(4 * PAGE, read(channel[0], copy, sizeof(copy)));
	EXPECT_TRUE(follows_pattern(copy, 4 * PAGE, sizeof(copy)));
	if (self->lab)
		EXPECT_TRUE(counter_reaches(self->lab, "borrowed", 0, 0));
}

TEST_F(mapping, the_tail_is_zero_and_the_file_never_grows)
{
	char *wide = mmap(NULL, SIZE + 2 * PAGE, RW, MAP_SHARED, self->fd, 0);
	static const char zeroes[LARGEST_PAGE];

	churn(self->fd);
	EXPECT_EQ(0, memcmp(wide + SIZE, zeroes, PAGE - TAIL));
	poke(wide + SIZE - 1, 'x');
	poke(wide + SIZE, 'y');
	EXPECT_EQ(0, msync(wide, SIZE, MS_SYNC));
	EXPECT_EQ('x', file_byte(self->file, SIZE - 1));
	EXPECT_EQ(SIZE, lseek(open(self->file, O_RDONLY), 0, SEEK_END));
	EXPECT_EQ(SIGBUS, signal_of_load(wide + (PAGES + 1) * PAGE));
}

TEST_F(mapping, rlimit_fsize_does_not_stop_write_back)
{
	struct rlimit limit, low;

	getrlimit(RLIMIT_FSIZE, &limit);
	low = (struct rlimit){ 1, limit.rlim_max };
	setrlimit(RLIMIT_FSIZE, &low);
	poke(self->map + 9 * PAGE, 'x');
	churn(self->fd);
	setrlimit(RLIMIT_FSIZE, &limit);
	EXPECT_EQ('x', file_byte(self->file, 9 * PAGE));
}

TEST(unlike_a_file_the_device_has_a_fixed_size)
{
	struct lab *lab = mapped_device(1, 1, "clock");

	EXPECT_EQ(1, pwrite(lab->fd, "ab", 2, PAGE - 1));
	EXPECT_ERRNO(ENOSPC, pwrite(lab->fd, "a", 1, PAGE));
	EXPECT_ERRNO(EINVAL, ftruncate(lab->fd, 0));
}

TEST(a_page_in_a_pipe_outlives_its_device)
{
	struct lab *lab = mapped_device(1, 1, "clock");
	int channel[2];
	char byte;

	must(!pipe(channel));
	ASSERT_EQ(1, vmsplice(channel[1], &(struct iovec){ lab->map, 1 }, 1, 0));
	unmap_device(lab);
	ASSERT_EQ(0, try_put(CLASS, "remove", text("%d", lab->number)));
	write_pages(mapped_device(8, 8, "clock"), 0, 8, 'x');
	ASSERT_EQ(1, read(channel[0], &byte, 1));
	EXPECT_EQ(pattern(0), byte);
}

TEST_HARNESS_MAIN
