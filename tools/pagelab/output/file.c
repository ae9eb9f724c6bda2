// SPDX-License-Identifier: GPL-2.0
/* Opening and closing the file that a command writes to. */
#include <string.h>

#include "lib/message.h"
#include "file.h"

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
