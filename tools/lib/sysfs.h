/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading and writing the small text files of sysfs and similar filesystems.
 * On a failure, the functions without "try" explain it and exit.
 */
#ifndef TOOL_SYSFS_H
#define TOOL_SYSFS_H

#include "compiler.h"

/* Returns 0 or an errno. */
int try_sysfs_write(const char *dir, const char *file, const char *value);
void sysfs_write(const char *dir, const char *file, const char *format, ...) __printf(3, 4);
/*
 * These two return the contents without the last newline, valid until the next
 * call of either. The first returns NULL if the file is gone or cannot be read.
 */
const char *try_sysfs_read(const char *dir, const char *file);
const char *sysfs_read(const char *dir, const char *file);
/* Returns what to append to a message about the errno, such as "; dmesg says why", or "". */
const char *errno_advice(int error);

#endif
