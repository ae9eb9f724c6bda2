// SPDX-License-Identifier: GPL-2.0
/* Finding the files that come with pagelab, whether it is installed or in its build tree. */
#include <libgen.h>
#include <stdlib.h>
#include <pagelab/portable.h>

#include "alloc.h"
#include "installed.h"
#include "message.h"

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

char *include_dir(void)
{
	static const char *const places[] = {
		"../include/pagelab/policy.h", "../../include/pagelab/policy.h", NULL
	};

	return dirname(dirname(find_own_file(places)));
}
