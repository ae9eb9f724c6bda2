// SPDX-License-Identifier: GPL-2.0
/* What only a regular file can do. Each test must hold for an ordinary one and for a mount. */
#include <pthread.h>
#include <setjmp.h>
#include <sys/file.h>
#include <sys/resource.h>

#include "../lib/harness.h"

#define SIZE	(8 * PAGE + 100)
#define RW	(PROT_READ | PROT_WRITE)

FIXTURE(regular) {
	const char *file, *path;	/* the data's home, and what the test opens */
	struct lab *lab;
	int fd;
	char *map;			/* of twice the size */
};

FIXTURE_VARIANT(regular) {
	bool mounted, direct;
};

FIXTURE_VARIANT_ADD(regular, file) {};
FIXTURE_VARIANT_ADD(regular, mounted) { .mounted = true, .direct = true };
FIXTURE_VARIANT_ADD(regular, mounted_cached) { .mounted = true };

FIXTURE_SETUP(regular)
{
	self->file = new_backing_file(SIZE);
	self->path = self->file;
	if (variant->mounted) {
		self->lab = attached_device(self->file, 3, "clock");
		put(self->lab->dir, "direct_io", "%d", variant->direct);
		self->path = mount_device(self->lab, 0);
	}
	self->fd = open(self->path, O_RDWR);
	self->map = mmap(NULL, 2 * SIZE, RW, MAP_SHARED, self->fd, 0);
	ASSERT_NE(MAP_FAILED, self->map);
}

FIXTURE_TEARDOWN(regular)
{
	if (self->lab)
		EXPECT_TRUE(counters_add_up(self->lab));
}

static struct stat status_of(const char *path)
{
	struct stat status;

	must(!stat(path, &status));
	return status;
}

TEST_F(regular, grows_by_a_write_past_the_end)
{
	EXPECT_EQ(SIGBUS, signal_of_load(self->map + 12 * PAGE));
	EXPECT_EQ(2, pwrite(self->fd, "ab", 2, 12 * PAGE));
	EXPECT_TRUE(S_ISREG(status_of(self->path).st_mode));
	EXPECT_EQ(12 * PAGE + 2, status_of(self->path).st_size);
	EXPECT_EQ('b', peek(self->map + 12 * PAGE + 1));
	EXPECT_EQ(0, peek(self->map + 10 * PAGE));
	EXPECT_EQ(0, fsync(self->fd));
	EXPECT_EQ('a', file_byte(self->file, 12 * PAGE));
	EXPECT_EQ(12 * PAGE + 2, status_of(self->file).st_size);
}

TEST_F(regular, forgets_what_was_truncated_away)
{
	char *own = mmap(NULL, SIZE, RW, MAP_PRIVATE, self->fd, 0);

	poke(own + 5 * PAGE, 'p');
	poke(self->map + 2 * PAGE + 20, 'x');
	poke(self->map + 5 * PAGE, 'y');
	ASSERT_EQ(0, ftruncate(self->fd, 2 * PAGE + 10));
	EXPECT_EQ(SIGBUS, signal_of_load(self->map + 5 * PAGE));
	EXPECT_EQ(SIGBUS, signal_of_load(own + 5 * PAGE));
	EXPECT_EQ(0, fsync(self->fd));
	EXPECT_EQ(2 * PAGE + 10, status_of(self->file).st_size);

	ASSERT_EQ(0, truncate(self->path, SIZE));
	EXPECT_EQ(pattern(2 * PAGE), peek(self->map + 2 * PAGE + 9));
	EXPECT_EQ(0, peek(self->map + 2 * PAGE + 20));
	EXPECT_EQ(0, peek(self->map + 5 * PAGE));
	EXPECT_EQ(0, peek(own + 5 * PAGE));
}

TEST_F(regular, is_emptied_by_open_and_filled_again)
{
	int fd = open(self->path, O_WRONLY | O_TRUNC);

	EXPECT_EQ(0, status_of(self->path).st_size);
	EXPECT_EQ(-1, file_byte(self->path, 0));
	EXPECT_EQ(SIGBUS, signal_of_load(self->map));
	EXPECT_EQ(1, write(fd, "a", 1));
	EXPECT_EQ('a', peek(self->map));
	EXPECT_EQ(0, peek(self->map + 1));
}

TEST_F(regular, gets_blocks_from_fallocate)
{
	EXPECT_EQ(0, fallocate(self->fd, FALLOC_FL_KEEP_SIZE, 0, 8 * SIZE));
	EXPECT_EQ(SIZE, status_of(self->path).st_size);
	EXPECT_GE(status_of(self->path).st_blocks * 512, 8 * SIZE);
	EXPECT_EQ(0, fallocate(self->fd, 0, SIZE, SIZE));
	EXPECT_EQ(2 * SIZE, status_of(self->path).st_size);
	EXPECT_EQ(0, peek(self->map + 2 * SIZE - 1));
	EXPECT_EQ(pattern(SIZE - 1), peek(self->map + SIZE - 1));
}

TEST_F(regular, keeps_the_appends_of_two_writers_apart)
{
	long records = scaled(64), counts[2] = {}, i;
	pid_t child = fork();
	int fd = open(self->path, O_RDWR | O_APPEND);
	char record[1000];

	memset(record, !child, sizeof(record));
	for (i = 0; i < records; i++)
		must(write(fd, record, sizeof(record)) == sizeof(record));
	if (!child)
		_exit(0);
	EXPECT_EQ(0, exit_status_of(child));
	for (i = SIZE; pread(fd, record, sizeof(record), i) > 0; i += sizeof(record)) {
		ASSERT_EQ(0, memcmp(record, record + 1, sizeof(record) - 1));
		counts[!!record[0]]++;
	}
	EXPECT_EQ(records, counts[0]);
	EXPECT_EQ(records, counts[1]);
}

static __thread sigjmp_buf past_the_end;
static bool finished;

static void on_bus_error(int number)
{
	siglongjmp(past_the_end, 1);
}

/* Stores a page's own number in it, and must find nothing else there but zero. */
static void *touch_pages(void *map)
{
	static __thread uint64_t random;

	random = gettid();
	sigsetjmp(past_the_end, 1);
	while (!__atomic_load_n(&finished, __ATOMIC_RELAXED)) {
		long page = 1 + next_random(&random) % 15;
		int found = peek(map + page * PAGE);

		must(!found || found == page);
		poke(map + page * PAGE, page);
		sched_yield();
	}
	return NULL;
}

TEST_F(regular, changes_size_while_others_fault)
{
	uint64_t random = 1;
	pthread_t threads[2];
	long i, size = PAGE;

	must(!ftruncate(self->fd, size));
	signal(SIGBUS, on_bus_error);
	for (i = 0; i < 2; i++)
		pthread_create(&threads[i], NULL, touch_pages, self->map);
	for (i = 0; i < scaled(200); i++) {
		size = PAGE + next_random(&random) % (15 * PAGE);
		ASSERT_EQ(0, ftruncate(self->fd, size));
		ASSERT_EQ(0, i % 8 ? usleep(1000) : fsync(self->fd));
		ASSERT_EQ(size, status_of(self->file).st_size);
	}
	__atomic_store_n(&finished, true, __ATOMIC_RELAXED);
	for (i = 0; i < 2; i++)
		pthread_join(threads[i], NULL);
	EXPECT_EQ(0, fsync(self->fd));
	EXPECT_EQ(size, status_of(self->file).st_size);
	EXPECT_EQ(pattern(0), file_byte(self->file, 0));
}

TEST_F(regular, obeys_rlimit_fsize)
{
	struct rlimit limit, low;
	long results[4];

	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &limit);
	low = (struct rlimit){ SIZE + 1, limit.rlim_max };
	setrlimit(RLIMIT_FSIZE, &low);
	results[0] = pwrite(self->fd, "ab", 2, SIZE);
	results[1] = pwrite(self->fd, "c", 1, SIZE + 1) < 0 ? errno : 0;
	results[2] = ftruncate(self->fd, SIZE + 2) ? errno : 0;
	results[3] = fallocate(self->fd, 0, 0, 2 * SIZE) ? errno : 0;
	setrlimit(RLIMIT_FSIZE, &limit);
	EXPECT_EQ(0, memcmp(results, (long[]){ 1, EFBIG, EFBIG, EFBIG }, sizeof(results)));
	EXPECT_EQ(SIZE + 1, status_of(self->file).st_size);
}

/* By way of /proc, since the folders above the file may be closed to others. */
static int open_as_nobody(int fd, int flags)
{
	int opened;

	must(!seteuid(NOBODY));
	opened = open(text("/proc/self/fd/%d", fd), flags);
	opened = opened < 0 ? -errno : opened;
	must(!seteuid(0));
	return opened;
}

TEST_F(regular, has_the_owner_and_mode_of_its_home)
{
	EXPECT_EQ(-EACCES, open_as_nobody(self->fd, O_RDONLY));
	ASSERT_EQ(0, chmod(self->file, 0644));
	EXPECT_EQ(S_IFREG | 0644U, status_of(self->path).st_mode);
	EXPECT_LE(0, open_as_nobody(self->fd, O_RDONLY));
	EXPECT_EQ(-EACCES, open_as_nobody(self->fd, O_RDWR));
	must(!seteuid(NOBODY));
	EXPECT_ERRNO(EPERM, fchmod(self->fd, 0666));
	must(!seteuid(0));

	ASSERT_EQ(0, chown(self->path, NOBODY, 7));
	EXPECT_EQ(7U, status_of(self->file).st_gid);
	EXPECT_EQ(1, pwrite(open_as_nobody(self->fd, O_RDWR), "x", 1, 2 * SIZE));
}

TEST_F(regular, loses_its_setuid_bit_when_another_user_writes)
{
	ASSERT_EQ(0, chmod(self->path, 04777));
	must(!seteuid(NOBODY));
	EXPECT_EQ(1, pwrite(self->fd, "x", 1, 0));
	must(!seteuid(0));
	EXPECT_EQ(S_IFREG | 0777U, status_of(self->path).st_mode);
	EXPECT_EQ(S_IFREG | 0777U, status_of(self->file).st_mode);
}

TEST_F(regular, keeps_a_time_that_was_set_until_the_next_write)
{
	const struct timespec long_ago[] = { { 1000 }, { 2000 } };

	EXPECT_EQ(1, pwrite(self->fd, "x", 1, 0));
	ASSERT_EQ(0, futimens(self->fd, long_ago));
	EXPECT_EQ(0, fsync(self->fd));
	EXPECT_EQ(2000, status_of(self->path).st_mtime);
	EXPECT_EQ(2000, status_of(self->file).st_mtime);
	EXPECT_EQ(1, pwrite(self->fd, "y", 1, 0));
	EXPECT_LT(2000, status_of(self->path).st_mtime);
	EXPECT_EQ(0, fsync(self->fd));
	EXPECT_LT(2000, status_of(self->file).st_mtime);
}

TEST_F(regular, has_locks_that_hold_through_every_mount)
{
	int other = open(self->lab ? mount_device(self->lab, 0) : self->path, O_RDWR);
	struct flock first = { F_WRLCK, .l_len = 1 }, second = { F_WRLCK, .l_start = 1 };

	EXPECT_EQ(0, fcntl(self->fd, F_SETLK, &first));
	EXPECT_ERRNO(EAGAIN, fcntl(other, F_OFD_SETLK, &first));
	EXPECT_EQ(0, fcntl(other, F_OFD_SETLK, &second));
	EXPECT_EQ(0, flock(self->fd, LOCK_EX));
	EXPECT_ERRNO(EWOULDBLOCK, flock(other, LOCK_SH | LOCK_NB));
}

/* Together these three give the checking kernel every order of the locks that they take. */
TEST_F(regular, grows_by_a_splice)
{
	int channel[2], other = open(new_backing_file(1), O_RDWR);

	must(!pipe(channel) && write(channel[1], "abc", 3) == 3);
	EXPECT_EQ(2, splice(channel[0], NULL, self->fd, &(off_t){ SIZE }, 2, 0));
	EXPECT_EQ(0, fchmod(self->fd, 0644));
	EXPECT_EQ(1, splice(channel[0], NULL, other, NULL, 1, 0));
	EXPECT_EQ('b', file_byte(self->path, SIZE + 1));
}

TEST_F(regular, can_be_written_while_a_splice_waits_for_its_pipe)
{
	int channel[2];
	pid_t child;

	must(!pipe(channel));
	child = fork();
	if (!child)
		_exit(splice(channel[0], NULL, self->fd, &(off_t){ 0 }, 1, 0));
	ASSERT_TRUE(falls_asleep(child));
	EXPECT_EQ(1, pwrite(self->fd, "a", 1, 1));
	must(write(channel[1], "b", 1) == 1);
	EXPECT_EQ(1, exit_status_of(child));
	EXPECT_EQ('b', file_byte(self->path, 0));
}

TEST_F(regular, can_be_a_program)
{
	must(!munmap(self->map, 2 * SIZE) && !close(self->fd));
	shell("cat /bin/expr >%s && chmod +x %s", self->path, self->path);
	shell("test $(%s 6 + 7) = 13", self->path);
}

TEST_HARNESS_MAIN
