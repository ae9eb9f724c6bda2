/* SPDX-License-Identifier: GPL-2.0 */
/* The module, as seen through sysfs. Each call explains a failure and exits. */
#ifndef TOOL_SYSFS_H
#define TOOL_SYSFS_H

#include <stdio.h>
#include <pagelab/portable.h>

#include "core/counters.h"
#include "compiler.h"

#define DEVICE_CLASS	"/sys/class/pagelab"
#define POOL_CLASS	"/sys/class/pagelab_pool"

struct device {
	int number;
	char dir[48];		/* in sysfs */
	char node[32];		/* in /dev */
};

void need_module(void);
int try_sysfs_write(const char *dir, const char *file, const char *value);
void sysfs_write(const char *dir, const char *file, const char *format, ...) __printf(3, 4);
/* Without the newline; valid until the next call. NULL if the file is gone. */
const char *try_sysfs_read(const char *dir, const char *file);
const char *sysfs_read(const char *dir, const char *file);

struct device device_number(int number);
struct device device_named(const char *name);
bool device_exists(const struct device *dev);
/* The module removes these by itself if the command dies. */
struct device lease_device(void);
char *lease_pool(void);
void attach_scratch(const struct device *dev, int fd);
int open_device(const struct device *dev);
void remove_device(const struct device *dev);
void set_policy(const char *dir, const char *name);
FILE *open_debugfs(const struct device *dev, const char *file);
void read_counters(const struct device *dev, u64 values[PL_NR_COUNTERS]);

#endif
