// SPDX-License-Identifier: GPL-2.0
/* Finding the files that a run is to page, and whoever else is using one. */
#include <dirent.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>
#include <pagelab/ioctl.h>

#include "lib/message.h"
#include "lib/sysfs.h"
#include "file_list.h"

bool same_file(const struct stat *a, const struct stat *b)
{
	return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

const struct listed_file *find_listed(const struct file_list *list, const struct stat *status)
{
	size_t i;

	for (i = 0; i < list->length; i++)
		if (same_file(&list->at[i].status, status))
			return &list->at[i];
	return NULL;
}

static void list_file(struct file_list *list, const char *name, const struct stat *status)
{
	char *path = realpath(name, NULL);
	struct listed_file file;
	struct statfs home;
	size_t i;

	if (!path || statfs(path, &home))
		die("cannot find %s: %m", name);
	if (home.f_type == PAGELAB_FS_MAGIC)
		die("%s is being paged already; if no run is using it, umount it", name);
	for (i = 0; i < list->length; i++) {
		if (!strcmp(list->at[i].path, path)) {
			free(path);
			return;
		}
	}
	if (list->length == MAX_FILES)
		die("a run can page %d files, and %s is one more", MAX_FILES, name);
	file = (struct listed_file){ xsprintf("%s", name), path, *status, find_listed(list, status) };
	vector_push(list, file);
}

static void list_folder(struct file_list *list, const char *folder)
{
	const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
	struct dirent **entries;
	int count = scandir(folder, &entries, NULL, alphasort), found = 0, i;

	if (count < 0)
		die("cannot list %s: %m", folder);
	for (i = 0; i < count; i++) {
		char *name = xsprintf("%s%s%s", folder, slash, entries[i]->d_name);
		struct stat status;

		if (!lstat(name, &status) && S_ISREG(status.st_mode)) {
			list_file(list, name, &status);
			found++;
		}
		free(name);
		free(entries[i]);
	}
	free(entries);
	if (!found)
		die("there is no regular file in %s; files that are made later cannot be paged", folder);
}

void list_path(struct file_list *list, const char *path)
{
	struct stat status;

	if (stat(path, &status))
		die("cannot find %s: %m; a file to be paged has to exist, but may be empty", path);
	if (S_ISDIR(status.st_mode))
		list_folder(list, path);
	else if (S_ISREG(status.st_mode))
		list_file(list, path, &status);
	else
		die("%s is neither a regular file nor a folder", path);
}

void warn_of_other_names(const struct file_list *list)
{
	size_t i, j, names;

	for (i = 0; i < list->length; i++) {
		const struct listed_file *file = &list->at[i];

		for (j = i, names = 0; j < list->length; j++)
			names += same_file(&file->status, &list->at[j].status);
		if (!file->is_link && names < file->status.st_nlink)
			notice("%s has other hard links; whoever opens one waits until the run has ended",
			       file->name);
	}
}

const char *user_of(const struct stat *status)
{
	struct stat other;
	glob_t links = {};
	int pid = 0;
	size_t i;

	glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &links);
	glob("/proc/[0-9]*/map_files/*", GLOB_NOSORT | GLOB_APPEND, NULL, &links);
	for (i = 0; i < links.gl_pathc && !pid; i++)
		if (!stat(links.gl_pathv[i], &other) && same_file(status, &other))
			pid = atoi(links.gl_pathv[i] + strlen("/proc/"));
	globfree(&links);
	if (!pid)
		return NULL;
	return xsprintf("%s (process %d)", try_sysfs_read(xsprintf("/proc/%d", pid), "comm") ?: "?", pid);
}
