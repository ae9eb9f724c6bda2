/* SPDX-License-Identifier: GPL-2.0 */
/* The files that a run is asked to page. On a failure these functions explain it and exit. */
#ifndef TOOL_FILE_LIST_H
#define TOOL_FILE_LIST_H

#include <sys/stat.h>

#include "lib/device.h"
#include "lib/vector.h"

/* Each takes a device, and other experiments need some too. */
#define MAX_FILES 128

struct listed_file {
	char *name;			/* as the user would call it */
	char *path;			/* absolute, and without symbolic links */
	struct stat status;
	bool is_link;			/* an earlier entry is the same file, by another name */
	struct device dev;
};

struct file_list {
	struct listed_file *at;
	size_t length, capacity;
};

bool same_file(const struct stat *a, const struct stat *b);
/* Adds a regular file, or those that are in a folder, in the order of their names. */
void list_path(struct file_list *list, const char *path);
/* Returns the first entry for the file that has this status, or NULL. */
const struct listed_file *find_listed(const struct file_list *list, const struct stat *status);
/* A program that opens a paged file by a hard link that is not listed would wait for itself. */
void warn_of_other_names(const struct file_list *list);
/* Names a process that has the file open or mapped, as in "sqlite3 (process 7)", or is NULL. */
const char *user_of(const struct stat *status);

#endif
