// SPDX-License-Identifier: GPL-2.0
/* What a device shows of its backing file, and what it leaves in it and in its page cache. */
#include "../lib/harness.h"

/* A mapping is the only way to ask this that reaches the layer's file on overlayfs too. */
static long cached_pages(const struct lab *lab)
{
	void *file = mmap(NULL, lab->size, PROT_READ, MAP_SHARED, open(lab->file, O_RDONLY), 0);
	unsigned char cached[256] = {};
	long count = 0;
	size_t i;

	must(!mincore(file, lab->size, cached));
	for (i = 0; i < sizeof(cached); i++)
		count += cached[i] & 1;
	return count;
}

TEST(direct_io_leaves_nothing_in_the_page_cache_or_reads_0)
{
	struct lab *lab = attached_device(new_backing_file(63 * PAGE + 512), 4, "clock");

	EXPECT_STREQ(home_is("tmpfs") ? "0" : "1", get(lab->dir, "direct_io"));
	map_device(lab);
	read_pages(lab, 0, 63);
	write_pages(lab, 32, 32, 'x');
	EXPECT_EQ(0, fsync(lab->fd));
	EXPECT_EQ(home_is("tmpfs") ? 64 : 0, cached_pages(lab));
}

/* The CPU that wrote the file still holds its last pages, in a batch for the LRU lists. */
TEST(an_attach_empties_the_page_cache_whichever_cpu_filled_it)
{
	struct lab *lab = bare_device();
	int cpu;

	for (cpu = 0; cpu < 2; cpu++) {
		move_to_cpu(cpu);
		snprintf(lab->file, sizeof(lab->file), "%s", new_backing_file(10 * PAGE));
		lab->size = 10 * PAGE;
		move_to_cpu(!cpu);
		put(lab->dir, "backing_file", "%s", lab->file);
		EXPECT_EQ(home_is("tmpfs") ? 10 : 0, cached_pages(lab));
	}
}

TEST(without_direct_io_the_page_cache_does_not_read_ahead)
{
	struct lab *lab = attached_device(new_backing_file(256 * PAGE), 4, "clock");

	put(lab->dir, "direct_io", "0");
	map_device(lab);
	read_pages(lab, 0, 8);
	EXPECT_EQ(home_is("tmpfs") ? 256 : 8, cached_pages(lab));
}

TEST(a_file_has_one_device_under_all_its_names)
{
	struct lab *lab = attached_device(new_backing_file(PAGE), 1, "clock");
	const char *other = text("/proc/self/fd/%d", open(lab->file, O_RDONLY));

	if (strstr(home(), "overlay"))
		other = text("%s/../upper/%s", getenv("PAGELAB_HOME_DIR"), basename(lab->file));
	EXPECT_EQ(EBUSY, try_put(bare_device()->dir, "backing_file", other));
}

/* On overlayfs, the second attach copies the file up. */
TEST(a_file_that_is_attached_read_only_has_one_device_too)
{
	const char *dir = getenv("PAGELAB_HOME_DIR"), *path = new_backing_file(PAGE);
	struct lab *lab = bare_device();

	if (strstr(home(), "overlay")) {
		path = new_file(strdup(text("%s/../lower", dir)), PAGE);
		path = strdup(text("%s/%s", dir, basename(path)));
	}
	put(lab->dir, "read_only", "1");
	put(lab->dir, "backing_file", "%s", path);
	EXPECT_EQ(pattern(0), file_byte(lab->node, 0));
	EXPECT_EQ(EBUSY, try_put(bare_device()->dir, "backing_file", path));
}

static long size_by_name(const char *path)
{
	struct stat status;

	must(!stat(path, &status));
	return status.st_size;
}

static long size_by_descriptor(int fd)
{
	struct stat status;

	must(!fstat(fd, &status));
	return status.st_size;
}

TEST(stat_gives_the_size_of_whichever_file_is_attached)
{
	struct lab *lab = attached_device(new_backing_file(3 * PAGE + 512), 1, "clock");

	EXPECT_EQ(3 * PAGE + 512, size_by_name(lab->node));
	map_device(lab);
	EXPECT_EQ(3 * PAGE + 512, size_by_descriptor(lab->fd));
	unmap_device(lab);
	put(lab->dir, "backing_file", "%s", new_backing_file(PAGE));
	EXPECT_EQ(PAGE, size_by_name(lab->node));
	put(lab->dir, "discard", "1");
	EXPECT_EQ(0, size_by_name(lab->node));
}

TEST(another_node_shows_the_size_or_else_refuses_write)
{
	struct lab *lab = mapped_device(2, 2, "clock");
	char *node = new_file(home_dir(), 0);
	struct stat status;
	int fd;

	must(!stat(lab->node, &status) && !unlink(node) && !mknod(node, status.st_mode, status.st_rdev));
	fd = open(node, O_RDWR);
	if (size_by_descriptor(fd)) {
		EXPECT_EQ(2 * PAGE, size_by_descriptor(fd));
		EXPECT_EQ(1, write(fd, "x", 1));
	} else {
		EXPECT_TRUE(strstr(home(), "xfs") || strstr(home(), "overlay"));
		EXPECT_ERRNO(EPERM, write(fd, "x", 1));
	}
	poke(mmap(NULL, PAGE, PROT_WRITE, MAP_SHARED, fd, PAGE), 'y');
	EXPECT_EQ('y', peek(lab->map + PAGE));
}

static void try_every_way_to_write(struct __test_metadata *_metadata, struct lab *lab)
{
	int fd = open(lab->node, O_RDWR), mem = open("/proc/self/mem", O_RDWR);
	char *shared = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, fd, 0);
	char *own = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE, fd, 0);
	int before = peek(shared);

	EXPECT_STREQ("1", get(lab->dir, "read_only"));
	EXPECT_ERRNO(EROFS, write(fd, "?", 1));
	EXPECT_ERRNO(EACCES, mmap(NULL, PAGE, PROT_WRITE, MAP_SHARED, fd, 0));
	EXPECT_ERRNO(EACCES, mprotect(shared, PAGE, PROT_WRITE));
	EXPECT_ERRNO(EIO, pwrite(mem, "?", 1, (off_t)shared));
	poke(own, '?');
	EXPECT_EQ(0, fsync(fd));
	EXPECT_EQ(before, peek(shared));
	EXPECT_EQ(before, file_byte(lab->file, 0));
	must(!munmap(shared, PAGE) && !munmap(own, PAGE) && !close(fd));
}

TEST(a_file_that_is_attached_read_only_cannot_be_changed)
{
	struct lab *lab = bare_device();

	snprintf(lab->file, sizeof(lab->file), "%s", new_backing_file(PAGE));
	put(lab->dir, "read_only", "1");
	put(lab->dir, "backing_file", "%s", lab->file);
	EXPECT_EQ(EROFS, try_put(lab->dir, "read_only", "0"));
	try_every_way_to_write(_metadata, lab);
	EXPECT_EQ(0, counter(lab, "dirtied"));
	put(lab->dir, "backing_file", "\n");
	EXPECT_EQ(0, try_put(lab->dir, "read_only", "0"));
}

TEST(read_only_can_be_set_for_a_while)
{
	struct lab *lab = mapped_device(1, 1, "clock");

	write_pages(lab, 0, 1, 'x');
	unmap_device(lab);
	put(lab->dir, "read_only", "1");
	EXPECT_TRUE(file_has(lab, 0, 1, 'x'));
	try_every_way_to_write(_metadata, lab);
	put(lab->dir, "read_only", "0");
	map_device(lab);
	write_pages(lab, 0, 1, 'y');
	EXPECT_EQ(0, fsync(lab->fd));
	EXPECT_TRUE(file_has(lab, 0, 1, 'y'));
}

TEST_HARNESS_MAIN
