// SPDX-License-Identifier: GPL-2.0
/* Reading and writing the small text files of sysfs and similar filesystems. */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "alloc.h"
#include "message.h"
#include "sysfs.h"

const char *errno_advice(int error)
{
	if (error == EACCES || error == EPERM)
		return geteuid() ? "; this needs root, so try sudo" : "";
	return error == EINVAL || error == EBUSY || error == ENOMEM ? "; dmesg says why" : "";
}

int try_sysfs_write(const char *dir, const char *file, const char *value)
{
	char *path = xsprintf("%s/%s", dir, file);
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int error = fd < 0 || write(fd, value, strlen(value)) < 0 ? errno : 0;

	if (fd >= 0)
		close(fd);
	free(path);
	return error;
}

void sysfs_write(const char *dir, const char *file, const char *format, ...)
{
	va_list arguments;
	char value[4096];
	int error;

	va_start(arguments, format);
	vsnprintf(value, sizeof(value), format, arguments);
	va_end(arguments);
	error = try_sysfs_write(dir, file, value);
	if (error)
		die("cannot write '%.*s' to %s/%s: %s%s", (int)strcspn(value, "\n"), value, dir, file,
		    strerror(error), errno_advice(error));
}

const char *try_sysfs_read(const char *dir, const char *file)
{
	static char value[4097];
	char *path = xsprintf("%s/%s", dir, file);
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t length = fd < 0 ? -1 : read(fd, value, sizeof(value) - 1);

	if (fd >= 0)
		close(fd);
	free(path);
	if (length < 0)
		return NULL;
	value[length - (length && value[length - 1] == '\n')] = '\0';
	return value;
}

const char *sysfs_read(const char *dir, const char *file)
{
	const char *value = try_sysfs_read(dir, file);

	if (!value)
		die("cannot read %s/%s: %m", dir, file);
	return value;
}
