// SPDX-License-Identifier: GPL-2.0
/* Reading a device's counters, and its files in debugfs. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/sysfs.h"
#include "stats.h"

static FILE *try_debugfs(const struct device *dev, const char *file)
{
	char *path = xsprintf("/sys/kernel/debug/pagelab/pagelab%d/%s", dev->number, file);
	FILE *stream = fopen(path, "re");

	free(path);
	return stream;
}

FILE *open_debugfs(const struct device *dev, const char *file)
{
	FILE *stream = try_debugfs(dev, file);

	if (!stream && errno == ENOENT)
		die("debugfs is not mounted; run 'mount -t debugfs none /sys/kernel/debug'");
	if (!stream)
		die("cannot read '%s' in debugfs: %m%s", file, errno_advice(errno));
	return stream;
}

void read_counters(const struct device *dev, u64 values[PL_NR_COUNTERS])
{
	FILE *stats = try_debugfs(dev, "stats");
	char name[64];
	u64 value;
	int i;

	for (i = 0; i < PL_NR_COUNTERS; i++) {
		snprintf(name, sizeof(name), "stats/%s", pl_counter_names[i]);
		values[i] = stats ? 0 : strtoull(sysfs_read(dev->dir, name), NULL, 10);
	}
	while (stats && fscanf(stats, "%63s %llu", name, &value) == 2)
		for (i = 0; i < PL_NR_COUNTERS; i++)
			if (!strcmp(name, pl_counter_names[i]))
				values[i] = value;
	if (stats)
		fclose(stats);
}

static void read_before_reset(const struct device *dev, u64 values[PL_NR_COUNTERS])
{
	char name[64];
	int i;

	for (i = 0; i < PL_NR_COUNTERS; i++) {
		snprintf(name, sizeof(name), "before_reset/%s", pl_counter_names[i]);
		values[i] = pl_is_level(i) ? 0 : strtoull(sysfs_read(dev->dir, name), NULL, 10);
	}
}

void read_counters_and_resets(const struct device *dev, u64 values[PL_NR_COUNTERS],
			      u64 before_reset[PL_NR_COUNTERS])
{
	u64 earlier[PL_NR_COUNTERS];

	/* If a reset comes in between, the two do not belong together. */
	do {
		memcpy(earlier, before_reset, sizeof(earlier));
		read_counters(dev, values);
		read_before_reset(dev, before_reset);
	} while (memcmp(earlier, before_reset, sizeof(earlier)));
}
