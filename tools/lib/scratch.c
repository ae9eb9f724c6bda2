// SPDX-License-Identifier: GPL-2.0
/* Scratch files, output files, and those that are installed with the command. */
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "util.h"

const char *scratch_dir(void)
{
	const char *dir = getenv("TMPDIR");

	return dir && *dir ? dir : "/tmp";
}

/* A sparse file with no name, so that nothing is left however the command ends. */
int open_scratch(u64 size)
{
	int fd = open(scratch_dir(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);

	if (fd < 0) {
		char *path = xsprintf("%s/pagelab.XXXXXX", scratch_dir());

		fd = mkostemp(path, O_CLOEXEC);
		if (fd >= 0)
			unlink(path);
		free(path);
	}
	if (fd < 0 || ftruncate(fd, size))
		die("cannot make a scratch file in %s: %m; set TMPDIR to another folder",
		    scratch_dir());
	return fd;
}

/* The first of @places, relative to this program's folder, that exists. */
char *find_own_file(const char *const *places)
{
	char *program = realpath("/proc/self/exe", NULL), *dir, *found = NULL;
	size_t i;

	if (!program)
		die("cannot find this program through /proc/self/exe: %m");
	dir = dirname(program);
	for (i = 0; places[i] && !found; i++) {
		char *path = xsprintf("%s/%s", dir, places[i]);

		found = realpath(path, NULL);
		free(path);
	}
	if (!found)
		die("%s/%s is missing; run 'make tools', or install pagelab again", dir, places[0]);
	free(program);
	return found;
}

/* The one that holds pagelab/policy.h. */
char *include_dir(void)
{
	static const char *const places[] = {
		"../include/pagelab/policy.h", "../../include/pagelab/policy.h", NULL
	};

	return dirname(dirname(find_own_file(places)));
}

/* NULL and "-" are standard output. */
FILE *open_output(const char *path)
{
	FILE *file = !path || !strcmp(path, "-") ? stdout : fopen(path, "we");

	if (!file)
		die("cannot write %s: %m", path);
	return file;
}

void close_output(FILE *file, const char *path)
{
	if (fflush(file) || ferror(file) || (file != stdout && fclose(file)))
		die("cannot write %s: %m", path ?: "the output");
}
