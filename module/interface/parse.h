/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the sysfs files share: reading a value, and saying why it was refused.
 * Those that parse return an error, with the reason in @why, for a value that is no good.
 */
#ifndef PAGELAB_INTERFACE_PARSE_H
#define PAGELAB_INTERFACE_PARSE_H

#include "core/settings.h"

/* A copy for kfree(), without the newline; NULL without memory. */
char *pl_copy_line(const char *buf);
int pl_parse_number(const char *buf, u64 *value, struct pl_why *why);
/* Returns a number from 0 to @max. */
int pl_parse_up_to(const char *buf, int max, struct pl_why *why);
/* For a file that only triggers an action: returns 0 if the value is 1. */
int pl_parse_one(const char *buf, struct pl_why *why);
/* Returns the index of the value in @names. */
int pl_parse_choice(const char *buf, const char *const *names, int count, struct pl_why *why);
/* What a store returns: @count, or else @err after it has logged the reason, if there is one. */
ssize_t pl_store_result(const char *where, const char *file, int err, const struct pl_why *why,
			size_t count);

#endif
