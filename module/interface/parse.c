// SPDX-License-Identifier: GPL-2.0
/* What the sysfs files share: reading a value, and saying why it was refused. */
#include <linux/slab.h>
#include <linux/string.h>

#include "parse.h"

char *pl_copy_line(const char *buf)
{
	size_t length = strlen(buf);

	return kmemdup_nul(buf, length - (length && buf[length - 1] == '\n'), GFP_KERNEL);
}

int pl_parse_number(const char *buf, u64 *value, struct pl_why *why)
{
	int err = kstrtou64(buf, 10, value);

	return err ? pl_refuse(why, err, "the value must be a whole number, 0 or more") : 0;
}

int pl_parse_up_to(const char *buf, int max, struct pl_why *why)
{
	const struct pagelab_param range = { .name = "the value", .max = max };
	u64 value;

	return pl_parse_number(buf, &value, why) ?: pl_check_range(&range, value, why) ?: value;
}

int pl_parse_one(const char *buf, struct pl_why *why)
{
	return sysfs_streq(buf, "1") ? 0 : pl_refuse(why, -EINVAL, "the value must be 1");
}

int pl_parse_choice(const char *buf, const char *const *names, int count, struct pl_why *why)
{
	int choice = __sysfs_match_string(names, count, buf), length, i;

	if (choice >= 0)
		return choice;
	length = scnprintf(why->text, sizeof(why->text), "the value must be one of");
	for (i = 0; i < count; i++)
		length += scnprintf(why->text + length, sizeof(why->text) - length, " %s", names[i]);
	return -EINVAL;
}

ssize_t pl_store_result(const char *where, const char *file, int err, const struct pl_why *why,
			size_t count)
{
	if (err >= 0)
		return count;
	if (why->text[0])
		pr_warn_ratelimited("%s/%s: %s\n", where, file, why->text);
	return err;
}
