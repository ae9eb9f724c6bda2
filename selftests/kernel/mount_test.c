// SPDX-License-Identifier: GPL-2.0
/* Mounting a device, and keeping others from its backing file. */
#include <limits.h>
#include <sched.h>
#include <sys/mount.h>

#include "../lib/harness.h"

static struct lab *device_of(long pages)
{
	return attached_device(new_backing_file(pages * PAGE), 4, "lru");
}

static int try_mount(const char *source, const char *path)
{
	return mount(source, path, "pagelab", 0, NULL) ? errno : 0;
}

TEST(the_mount_and_the_node_share_pages_and_counters)
{
	struct lab *lab = device_of(8);
	int fd = open(mount_device(lab, 0), O_RDWR);

	EXPECT_EQ(1, pwrite(fd, "x", 1, 9 * PAGE));
	EXPECT_EQ('x', file_byte(lab->node, 9 * PAGE));
	EXPECT_EQ(1, counter(lab, "misses"));
	EXPECT_EQ(1, counter(lab, "hits"));
	EXPECT_EQ(9 * PAGE + 1, atol(get(lab->dir, "size")));
	EXPECT_ERRNO(ENOSPC, pwrite(open(lab->node, O_RDWR), "y", 1, 9 * PAGE + 1));
}

TEST(a_mount_keeps_its_device_and_its_name)
{
	struct lab *lab = device_of(1);
	const char *path = mount_device(lab, 0);

	EXPECT_EQ(EBUSY, try_put(lab->dir, "backing_file", "\n"));
	EXPECT_EQ(EBUSY, try_put(lab->dir, "discard", "1"));
	EXPECT_EQ(EBUSY, try_put(CLASS, "remove", text("%d", lab->number)));
	EXPECT_EQ(EBUSY, try_put(bare_device()->dir, "backing_file", path));
	EXPECT_ERRNO(EBUSY, unlink(path));
	EXPECT_ERRNO(EBUSY, rename(path, text("%s.new", path)));
	ASSERT_EQ(0, umount(path));
	EXPECT_EQ(0, try_put(lab->dir, "backing_file", "\n"));
}

TEST(only_root_mounts_and_only_an_attached_device_over_a_file)
{
	struct lab *lab = device_of(1);
	const char *path = mount_device(lab, 0);
	pid_t child;

	EXPECT_EQ(ENOENT, try_mount("pagelab255", path));
	EXPECT_EQ(ENOENT, try_mount("none", path));
	EXPECT_EQ(ENXIO, try_mount(bare_device()->node, path));
	EXPECT_EQ(ENOTDIR, try_mount(lab->node, test_dir()));
	child = fork();
	if (!child) {
		/* Where a user namespace is to be had, its root is not enough either. */
		must(!setuid(NOBODY));
		unshare(CLONE_NEWUSER | CLONE_NEWNS);
		_exit(try_mount(lab->node, path));
	}
	EXPECT_EQ(EPERM, exit_status_of(child));
}

TEST(a_read_only_mount_changes_nothing)
{
	struct lab *lab = device_of(1), *precious = device_of(1);
	const char *path = mount_device(lab, MS_RDONLY);

	EXPECT_ERRNO(EROFS, open(path, O_RDWR));
	EXPECT_ERRNO(EROFS, truncate(path, 0));
	EXPECT_ERRNO(EROFS, chmod(path, 0777));
	EXPECT_EQ(pattern(0), file_byte(path, 0));
	EXPECT_EQ(EBUSY, try_mount(lab->node, new_file(test_dir(), 0)));
	ASSERT_EQ(0, mount(NULL, path, NULL, MS_REMOUNT, NULL));
	EXPECT_ERRNO(EROFS, truncate(mount_device(lab, MS_RDONLY), 0));
	EXPECT_EQ(0, truncate(path, 0));

	put(precious->dir, "read_only", "1");
	path = mount_device(precious, 0);
	EXPECT_ERRNO(EROFS, open(path, O_RDWR));
	EXPECT_ERRNO(EROFS, mount(NULL, path, NULL, MS_REMOUNT, NULL));
}

TEST(sync_writes_a_mounted_device_back)
{
	struct lab *lab = device_of(2);

	mount_device(lab, 0);
	map_device(lab);
	write_pages(lab, 0, 2, 'x');
	EXPECT_EQ(0, syncfs(lab->fd));
	EXPECT_TRUE(file_has(lab, 0, 2, 'x'));
}

TEST(a_synchronous_mount_writes_at_once)
{
	struct lab *lab = device_of(1);

	EXPECT_EQ(1, write(open(mount_device(lab, MS_SYNCHRONOUS), O_RDWR), "x", 1));
	EXPECT_EQ('x', file_byte(lab->file, 0));
}

TEST(growth_moves_the_shares_of_a_pool_only_if_they_go_by_size)
{
	struct lab *growing = device_of(32), *other = device_of(32);
	const char *path = mount_device(growing, 0), *pool = new_pool(16, "proportional");
	long share;

	join(growing, pool);
	join(other, pool);
	ASSERT_EQ(0, truncate(path, 96 * PAGE));
	EXPECT_EQ(12, counter(growing, "share"));

	put(pool, "allocation", "pff");
	map_device(other);
	read_pages(other, 0, 32);
	put(pool, "tick", "1");
	share = counter(other, "share");
	ASSERT_LT(8, share);
	ASSERT_EQ(0, truncate(path, 97 * PAGE));
	EXPECT_EQ(share, counter(other, "share"));
}

TEST(the_timer_runs_for_a_program_that_only_reads)
{
	struct lab *lab = device_of(1);

	put(lab->dir, "interval_ms", "10");
	ASSERT_LE(0, open(mount_device(lab, 0), O_RDONLY));
	EXPECT_TRUE(counter_reaches(lab, "ticks", 3, LONG_MAX));
}

TEST(a_size_that_someone_else_has_changed_is_not_undone)
{
	struct lab *lab = device_of(2);
	int fd = open(mount_device(lab, 0), O_RDWR);

	shell("echo precious >>%s", lab->file);
	EXPECT_ERRNO(ESTALE, ftruncate(fd, 2 * PAGE + 1));
	EXPECT_ERRNO(ESTALE, pwrite(fd, "x", 1, 2 * PAGE));
	EXPECT_EQ('p', file_byte(lab->file, 2 * PAGE));
}

TEST(an_empty_file_is_attached_only_on_request)
{
	const char *file = new_backing_file(0);
	struct lab *lab = bare_device();

	EXPECT_EQ(EINVAL, try_put(lab->dir, "backing_file", file));
	put(lab->dir, "allow_empty", "1");
	put(lab->dir, "backing_file", "%s", file);
	shell("echo x >>%s", mount_device(lab, 0));
	EXPECT_EQ('x', file_byte(file, 0));
}

TEST(a_write_that_fails_does_not_make_the_file_grow)
{
	struct lab *lab = device_of(1);
	int fd = open(mount_device(lab, 0), O_RDWR);

	EXPECT_ERRNO(EFAULT, pwrite(fd, (void *)(PAGE - fd), 1, 3 * PAGE));
	EXPECT_EQ(PAGE, lseek(fd, 0, SEEK_END));
	EXPECT_EQ(PAGE, lseek(open(lab->file, O_RDONLY), 0, SEEK_END));
}

TEST(a_full_disk_fails_the_append_and_keeps_the_size)
{
	char *dir = strdup(text("%s/small", test_dir())), *data = calloc(64, PAGE);
	struct lab *lab;
	int fd;

	mount_device(device_of(1), 0);
	must(!mkdir(dir, 0700) && !mount("none", dir, "tmpfs", 0, text("size=%ld", 16 * PAGE)));
	lab = attached_device(new_file(dir, PAGE), 4, "lru");
	fd = open(mount_device(lab, 0), O_RDWR | O_APPEND);
	EXPECT_ERRNO(ENOSPC, write(fd, data, 64 * PAGE));
	EXPECT_EQ(PAGE, lseek(fd, 0, SEEK_END));
	EXPECT_EQ(PAGE, write(fd, data, PAGE));
	EXPECT_EQ(0, fsync(fd));
	EXPECT_EQ(2 * PAGE, lseek(open(lab->file, O_RDONLY), 0, SEEK_END));
}

TEST(exclusive_refuses_a_file_that_is_open_or_mapped)
{
	const char *file = new_backing_file(PAGE);
	struct lab *lab = bare_device();
	int fd = open(file, O_RDONLY);
	char *map = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, fd, 0);

	put(lab->dir, "exclusive", "1");
	EXPECT_EQ(EBUSY, try_put(lab->dir, "backing_file", file));
	close(fd);
	EXPECT_EQ(EBUSY, try_put(lab->dir, "backing_file", file));
	munmap(map, PAGE);
	EXPECT_EQ(0, try_put(lab->dir, "backing_file", file));
	EXPECT_EQ(EBUSY, try_put(lab->dir, "exclusive", "0"));
	EXPECT_EQ(EBUSY, try_put(bare_device()->dir, "backing_file", file));
}

static void read_the_real_file(struct lab *lab)
{
	close(lab->fd);
	_exit(file_byte(lab->file, 0));
}

TEST(exclusive_makes_a_later_opener_wait_for_the_last_store)
{
	char *usual = strdup(get("/proc/sys/fs", "lease-break-time"));
	struct lab *lab = bare_device();
	pid_t opener;

	snprintf(lab->file, sizeof(lab->file), "%s", new_backing_file(PAGE));
	put(lab->dir, "exclusive", "1");
	put(lab->dir, "backing_file", "%s", lab->file);
	lab->fd = open(lab->node, O_RDWR);
	EXPECT_ERRNO(EWOULDBLOCK, open(lab->file, O_RDONLY | O_NONBLOCK));

	/* After this time the kernel would take an ordinary lease away. */
	put("/proc/sys/fs", "lease-break-time", "1");
	EXPECT_ERRNO(EWOULDBLOCK, open(lab->file, O_RDWR | O_NONBLOCK));
	opener = start(read_the_real_file, lab);
	sleep(3);
	put("/proc/sys/fs", "lease-break-time", "%s", usual);
	EXPECT_ERRNO(EWOULDBLOCK, open(lab->file, O_RDONLY | O_NONBLOCK));

	EXPECT_EQ(1, write(lab->fd, "x", 1));
	close(lab->fd);
	put(lab->dir, "backing_file", "\n");
	EXPECT_EQ('x', exit_status_of(opener));
}

TEST_HARNESS_MAIN
