// SPDX-License-Identifier: GPL-2.0
/* The contenders: pagelab, the bare handler, and mmap with and without a memory cgroup. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/sysfs.h"
#include "contenders.h"

#define CGROUPS	"/sys/fs/cgroup"
#define CGROUP	CGROUPS "/pagelab-bench"

const struct device *measured_device;

u64 misses_of(const struct device *dev)
{
	return strtoull(sysfs_read(dev->dir, "stats/misses"), NULL, 10);
}

static u64 device_misses(void)
{
	return misses_of(measured_device);
}

struct arena pagelab_arena(const struct work *work, const char *settings, struct device *dev)
{
	char *rest = strdupa(settings), *name;
	struct arena arena = { .misses = device_misses };
	int fd;

	*dev = lease_device();
	measured_device = dev;
	sysfs_write(dev->dir, "frames", "%llu", work->frames);
	sysfs_write(dev->dir, "direct_io", "%d", !work->cached);
	while ((name = strsep(&rest, "=")) && rest)
		sysfs_write(dev->dir, name, "%s", strsep(&rest, " "));
	sysfs_write(dev->dir, "backing_file", "%s", work->file);
	fd = open_device(dev);
	arena.map = map_shared(fd, work->pages);
	close(fd);
	return arena;
}

struct outcome on_pagelab(const struct work *work, const char *settings)
{
	struct device dev;
	struct arena arena = pagelab_arena(work, settings, &dev);
	struct outcome outcome = do_work(work, &arena);

	munmap(arena.map, work->pages * PAGE);
	remove_device(&dev);
	return outcome;
}

static u64 major_faults(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	return usage.ru_majflt;
}

static struct arena file_arena(const struct work *work)
{
	struct arena arena = { map_shared(open(work->file, O_RDWR), work->pages), major_faults };

	/* Random work gets no read-ahead. A scan gets the disk's, which is 128 KiB by default. */
	madvise(arena.map, work->pages * PAGE, work->sequential ? MADV_SEQUENTIAL : MADV_RANDOM);
	return arena;
}

struct outcome on_file(const struct work *work, const char *variant)
{
	struct arena arena = file_arena(work);

	return do_work(work, &arena);
}

static u64 minor_faults(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	return usage.ru_minflt;
}

struct outcome on_bare_handler(const struct work *work, const char *variant)
{
	struct arena arena = { map_shared(open("/dev/pagelab-bare", O_RDWR), work->pages), minor_faults };

	return do_work(work, &arena);
}

static u64 resident_pages(const struct work *work, void *map)
{
	unsigned char *present = xcalloc(work->pages, 1);
	u64 count = 0, i;

	mincore(map, work->pages * PAGE, present);
	for (i = 0; i < work->pages; i++)
		count += present[i] & 1;
	free(present);
	return count;
}

struct outcome on_cgroup(const struct work *work, const char *variant)
{
	struct work fill = *work;
	struct arena arena;

	sysfs_write(CGROUPS, "cgroup.subtree_control", "+memory");
	if (mkdir(CGROUP, 0755) && errno != EEXIST)
		die("cannot make " CGROUP ": %m");
	sysfs_write(CGROUP, "memory.max", "%llu", work->frames * PAGE);
	sysfs_write(CGROUP, "cgroup.procs", "0");
	arena = file_arena(work);

	/*
	 * The cgroup is also charged for page tables and the like, so fewer pages
	 * fit than the limit says. Fill it once, and raise the limit by the
	 * shortfall.
	 */
	fill.touches = 0;
	do_work(&fill, &arena);
	sysfs_write(CGROUP, "memory.max", "%llu",
		    (2 * work->frames - resident_pages(work, arena.map)) * PAGE);
	fill = *work;
	fill.warm_up = work->sequential ? 0 : work->warm_up / 4;
	return do_work(&fill, &arena);
}

void remove_cgroup(void)
{
	rmdir(CGROUP);
}
