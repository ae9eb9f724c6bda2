/* SPDX-License-Identifier: GPL-2.0 */
/* The contenders: pagelab, the bare handler, and mmap with and without a memory cgroup. */
#ifndef BENCH_CONTENDERS_H
#define BENCH_CONTENDERS_H

#include <pagelab/portable.h>

#include "lib/device.h"
#include "work.h"

/* Does the work on a new device. @settings are for sysfs, as in "policy=fifo readahead=31". */
struct outcome on_pagelab(const struct work *work, const char *settings);
/* Leases a device into @dev, applies the settings, and maps the work's file through it. */
struct arena pagelab_arena(const struct work *work, const char *settings, struct device *dev);
/*
 * All arenas of pagelab count the misses of this one device. pagelab_arena() sets
 * it, and a caller that has several arenas changes it before using each.
 */
extern const struct device *measured_device;
u64 misses_of(const struct device *dev);

/* Does the work on a plain mapping of the file. @variant is unused. */
struct outcome on_file(const struct work *work, const char *variant);
/* Does the work through bare/bare.c, which has to be loaded for the work's file. */
struct outcome on_bare_handler(const struct work *work, const char *variant);
/* Does it on a plain mapping, in a memory cgroup that leaves room for the work's frames. */
struct outcome on_cgroup(const struct work *work, const char *variant);
/* Removes the cgroup that on_cgroup() made, once its process has ended. */
void remove_cgroup(void);

#endif
