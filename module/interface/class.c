// SPDX-License-Identifier: GPL-2.0
/* The files "add" and "remove" of the two sysfs classes. */
#include <linux/slab.h>

#include "class.h"
#include "compat.h"
#include "devices.h"
#include "lease.h"
#include "parse.h"
#include "pools.h"

struct class_file {
	struct class_attribute attr;
	struct class *class;
	int (*act)(const char *line, struct pl_why *why);
};

static int add_device(const char *line, struct pl_why *why)
{
	int number = pl_parse_up_to(line, PL_MAX_PAGERS - 1, why);

	return number < 0 ? number : pl_add_device(number, NULL);
}

static int remove_device(const char *line, struct pl_why *why)
{
	int number = pl_parse_up_to(line, PL_MAX_PAGERS - 1, why);
	int err = number < 0 ? number : pl_remove_device(number, NULL, why);

	/* It may have been the last member of a pool whose lease has expired. */
	if (!err)
		pl_wake_reaper();
	return err;
}

static int add_pool(const char *line, struct pl_why *why)
{
	return pl_add_pool(line, NULL, why);
}

static ssize_t store(PL_CLASS_POINTER(struct class) class,
		     PL_CLASS_POINTER(struct class_attribute) attr, const char *buf, size_t count)
{
	const struct class_file *file = container_of(attr, struct class_file, attr);
	char *line = pl_copy_line(buf);
	struct pl_why why = {};
	int err = line ? file->act(line, &why) : -ENOMEM;

	kfree(line);
	return pl_store_result(class->name, attr->attr.name, err, &why, count);
}

static struct class_file files[] = {
	{ __ATTR(add, 0200, NULL, store), &pl_device_class, add_device },
	{ __ATTR(remove, 0200, NULL, store), &pl_device_class, remove_device },
	{ __ATTR(add, 0200, NULL, store), &pl_pool_class, add_pool },
	{ __ATTR(remove, 0200, NULL, store), &pl_pool_class, pl_remove_pool },
};

void pl_class_files_exit(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(files); i++)
		class_remove_file(files[i].class, &files[i].attr);
}

int pl_class_files_init(void)
{
	unsigned int i;
	int err = 0;

	for (i = 0; i < ARRAY_SIZE(files) && !err; i++)
		err = class_create_file(files[i].class, &files[i].attr);
	if (err)
		pl_class_files_exit();
	return err;
}
