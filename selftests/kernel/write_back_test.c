// SPDX-License-Identifier: GPL-2.0
/* Write-back on a sound disk, while the page or the file changes under it. */
#include <pthread.h>

#include "../lib/harness.h"

TEST(a_file_truncated_from_outside_gives_errors_and_does_not_grow)
{
	struct lab *lab = mapped_device(8, 4, "clock");
	char byte;

	write_pages(lab, 6, 1, 'x');
	must(!truncate(lab->file, 2 * PAGE + 10));
	EXPECT_EQ(SIGBUS, signal_of_load(lab->map + 2 * PAGE));
	EXPECT_ERRNO(EIO, pread(lab->fd, &byte, 1, 4 * PAGE));
	EXPECT_ERRNO(EIO, fsync(lab->fd));
	EXPECT_EQ(-1, file_byte(lab->file, 2 * PAGE + 10));
	must(!truncate(lab->file, 8 * PAGE));
	EXPECT_EQ(0, fsync(lab->fd));
	EXPECT_TRUE(file_has(lab, 6, 1, 'x'));
}

TEST(discard_gives_up_on_what_cannot_be_written)
{
	struct lab *lab = mapped_device(8, 4, "clock");

	write_pages(lab, 6, 1, 'x');
	must(!truncate(lab->file, PAGE));
	EXPECT_EQ(EBUSY, try_put(lab->dir, "discard", "1"));
	unmap_device(lab);
	EXPECT_EQ(0, try_put(lab->dir, "discard", "1"));
	EXPECT_STREQ("", get(lab->dir, "backing_file"));
	EXPECT_TRUE(counters_add_up(lab));
}

static void *keep_syncing(void *data)
{
	struct lab *lab = data;

	while (peek(lab->map + PAGE) != 'q')
		must(!msync(lab->map, PAGE, MS_SYNC));
	return NULL;
}

TEST(a_store_during_write_back_is_not_lost)
{
	struct lab *lab = mapped_device(2, 2, "clock");
	pthread_t thread;
	int round;

	pthread_create(&thread, NULL, keep_syncing, lab);
	for (round = 0; round < scaled(100); round++) {
		write_pages(lab, 0, 1, round);
		usleep(round * 20);
		write_pages(lab, 0, 1, round + 100);
		ASSERT_EQ(0, msync(lab->map, PAGE, MS_SYNC));
		ASSERT_TRUE(file_has(lab, 0, 1, round + 100));
	}
	write_pages(lab, 1, 1, 'q');
	pthread_join(thread, NULL);
}

TEST(a_scratch_file_that_gains_a_name_is_written_back)
{
	struct lab *lab = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	const char *name = strdup(text("%s/named", test_dir()));
	int fd = open(test_dir(), O_TMPFILE | O_RDWR, 0600);
	pid_t lessee;

	must(!ftruncate(fd, PAGE));
	lessee = fork();
	if (!lessee) {
		*lab = *attached_device(text("/proc/self/fd/%d", fd), 1, "clock");
		map_device(lab);
		write_pages(lab, 0, 1, 'x');
		unmap_device(lab);
		_exit(linkat(AT_FDCWD, lab->file, AT_FDCWD, name, AT_SYMLINK_FOLLOW));
	}
	ASSERT_EQ(0, exit_status_of(lessee));
	EXPECT_TRUE(vanishes(lab));
	EXPECT_EQ('x', file_byte(name, 0));
}

TEST_HARNESS_MAIN
