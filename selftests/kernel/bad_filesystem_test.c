// SPDX-License-Identifier: GPL-2.0
/* Filesystems that fill up, freeze or stall: nothing is lost, and no one hangs for good. */
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

#include "../lib/disk.h"
#include "../lib/harness.h"

FIXTURE(filesystem) {
};

FIXTURE_SETUP(filesystem)
{
}

FIXTURE_TEARDOWN_PARENT(filesystem)
{
	disk_destroy();
}

TEST_F(filesystem, being_full_is_reported_and_loses_nothing)
{
	const char *dir = disk_mount(false), *path = sparse_file(dir, 512 * PAGE);
	struct lab *lab = attached_device(path, 4, "clock");

	map_device(lab);
	shell("cd %s; for size in 128M 64M 32M 16M 8M 4M 2M 1M 512K 256K 128K 64K; do fallocate -l $size filler$size 2>/dev/null; done; sync -f .",
	      dir);

	write_pages(lab, 0, 512, 'x');
	EXPECT_ERRNO(ENOSPC, msync(lab->map, lab->size, MS_SYNC));
	EXPECT_GT(counter(lab, "borrowed"), 0);
	shell("cd %s && rm filler* && sync -f .", dir);
	EXPECT_EQ(0, msync(lab->map, lab->size, MS_SYNC));
	EXPECT_TRUE(file_has(lab, 0, 512, 'x'));
}

/* The freeze waits for the writer, whose fault has a victim that waits for the freeze. */
TEST_F(filesystem, a_freeze_does_not_deadlock_with_a_write_from_the_mapping)
{
	struct lab *lab, *hurdle = mapped_device(1, 1, "clock");
	pid_t writer, freezer;
	const char *dir;
	int other, top;

	dir = disk_mount(false);
	lab = attached_device(new_file(dir, 2 * PAGE), 1, "clock");
	other = open(new_file(dir, 0), O_WRONLY);
	top = open(text("%s/..", dir), O_RDONLY);
	map_device(lab);
	write_pages(lab, 0, 1, 'x');
	put(hurdle->dir, "suspended", "1");

	writer = fork();
	if (!writer) {
		struct iovec from[] = { { hurdle->map, PAGE }, { lab->map + PAGE, PAGE } };

		alarm(60);
		_exit(writev(other, from, 2) != 2 * PAGE);
	}
	EXPECT_TRUE(gets_stuck(writer));
	freezer = fork();
	if (!freezer)
		_exit(ioctl(top, FIFREEZE, 0) || ioctl(top, FITHAW, 0));
	EXPECT_TRUE(gets_stuck(freezer));
	put(hurdle->dir, "suspended", "0");
	EXPECT_EQ(0, exit_status_of(writer));
	EXPECT_EQ(0, exit_status_of(freezer));
}

TEST_F(filesystem, an_attach_that_waits_for_a_stalled_disk_is_killable)
{
	struct lab *lab = bare_device();
	const char *path;
	pid_t attacher;
	int fd;

	path = new_file(disk_mount(false), 8 * PAGE);
	fd = open(path, O_WRONLY);
	must(!fsync(fd));
	disk_stall();
	/* Any earlier, and the kernel's flusher might have cleaned the page again. */
	must(pwrite(fd, "x", 1, 0) == 1);
	attacher = fork();
	if (!attacher)
		_exit(try_put(lab->dir, "backing_file", path));
	EXPECT_TRUE(gets_stuck(attacher));
	EXPECT_TRUE(dies_when_killed(attacher));
	disk_heal();
}

static void sync_all(struct lab *lab)
{
	must(!fsync(lab->fd));
}

/* The kernel can freeze filesystems before it sleeps, and such a worker would keep it awake. */
TEST_F(filesystem, no_worker_waits_inside_a_frozen_one)
{
	const char *dir = disk_mount(false);
	struct lab *lab = attached_device(new_file(dir, PAGE), 1, "clock");
	pid_t syncer;

	map_device(lab);
	write_pages(lab, 0, 1, 'x');
	shell("fsfreeze -f %s/..", dir);
	syncer = start(sync_all, lab);
	EXPECT_TRUE(gets_stuck(syncer));
	EXPECT_NE(0, system("grep -qs percpu_rwsem /proc/*/wchan"));
	shell("fsfreeze -u %s/..", dir);
	EXPECT_EQ(0, exit_status_of(syncer));
	EXPECT_TRUE(file_has(lab, 0, 1, 'x'));
}

static void miss(struct lab *lab)
{
	read_pages(lab, 400, 1);
}

/* Once wsclock has had a page cleaned, a miss gives a write that met a store time to end. */
TEST_F(filesystem, a_frozen_one_does_not_hold_up_a_miss_with_a_clean_victim)
{
	const char *dir = disk_mount(false);
	struct lab *lab = attached_device(new_file(dir, 512 * PAGE), 8, "wsclock");
	pid_t syncer, reader;
	long page;

	put(lab->dir, "params/tau", "0");
	map_device(lab);
	for (page = 0; page < 40; page++) {
		if (page < 20 && page % 2)
			write_pages(lab, page, 1, 'x');
		else
			read_pages(lab, page, 1);
		put(lab->dir, "tick", "1");
	}
	sync_all(lab);
	shell("fsfreeze -f %s/..", dir);
	write_pages(lab, 39, 1, 'x');
	syncer = start(sync_all, lab);
	EXPECT_TRUE(gets_stuck(syncer));
	write_pages(lab, 39, 1, 'y');
	reader = fork();
	if (!reader) {
		alarm(30);
		miss(lab);
		_exit(0);
	}
	EXPECT_EQ(0, exit_status_of(reader));
	shell("fsfreeze -u %s/..", dir);
	EXPECT_EQ(0, exit_status_of(syncer));
}

/* Each page is a request of its own, and together they are more than the disk's queue holds. */
static void prefetch(struct lab *lab)
{
	long page;

	for (page = 0; page < 400; page += 2)
		must(!madvise(lab->map + page * PAGE, PAGE, MADV_WILLNEED));
	miss(lab);
}

TEST_F(filesystem, sigkill_ends_those_who_find_the_disks_queue_full)
{
	struct lab *lab = attached_device(new_file(disk_mount(true), 512 * PAGE), 512, "clock");
	pid_t waiters[2];
	int i;

	map_device(lab);
	disk_stall();
	for (i = 0; i < 2; i++) {
		waiters[i] = start(i ? miss : prefetch, lab);
		EXPECT_TRUE(gets_stuck(waiters[i]));
	}
	for (i = 0; i < 2; i++)
		EXPECT_TRUE(dies_when_killed(waiters[i]));
	disk_heal();
	read_pages(lab, 0, 512);
	EXPECT_TRUE(counters_add_up(lab));
}

TEST_F(filesystem, its_disk_cannot_be_attached)
{
	disk_mount(false);
	EXPECT_EQ(EBUSY, try_put(bare_device()->dir, "backing_file",
				 text("/dev/mapper/%s", basename(test_dir()))));
}

TEST_HARNESS_MAIN
