/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a device's counters. Each one is a file in sysfs that holds a number. */
#ifndef COUNTER_H
#define COUNTER_H

#include <err.h>
#include <libgen.h>
#include <stdio.h>

/* @device is a path such as /dev/pagelab1, and @name is a counter such as "misses". */
static inline long counter(char *device, const char *name)
{
	char path[256];
	FILE *file;
	long value;

	snprintf(path, sizeof(path), "/sys/class/pagelab/%s/stats/%s", basename(device), name);
	file = fopen(path, "r");
	if (!file || fscanf(file, "%ld", &value) != 1)
		err(1, "cannot read %s", path);
	fclose(file);
	return value;
}

#endif
