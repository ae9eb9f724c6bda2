// SPDX-License-Identifier: GPL-2.0
/* The two sysfs classes, each with its "add" and "remove". */
#include <linux/slab.h>

#include "device.h"

struct class pl_class = { .name = "pagelab" };
struct class pl_pool_class = { .name = "pagelab_pool" };

struct class_file {
	struct class_attribute attr;
	struct class *class;
	int (*act)(const char *line, struct pl_why *why);
};

static int add_device(const char *line, struct pl_why *why)
{
	int number = pl_parse_up_to(line, PL_MAX_PAGERS - 1, why);

	return number < 0 ? number : pl_device_add(number, NULL);
}

static int remove_device(const char *line, struct pl_why *why)
{
	int number = pl_parse_up_to(line, PL_MAX_PAGERS - 1, why);

	return number < 0 ? number : pl_device_remove(number, NULL, why);
}

static int add_pool(const char *line, struct pl_why *why)
{
	return pl_pool_add(line, NULL, why);
}

static ssize_t store(PL_CLASS_POINTER(struct class) class,
		     PL_CLASS_POINTER(struct class_attribute) attr, const char *buf, size_t count)
{
	const struct class_file *file = container_of(attr, struct class_file, attr);
	char *line = pl_line(buf);
	struct pl_why why = {};
	int err = line ? file->act(line, &why) : -ENOMEM;

	kfree(line);
	return pl_stored(class->name, attr->attr.name, err, &why, count);
}

static struct class_file files[] = {
	{ __ATTR(add, 0200, NULL, store), &pl_class, add_device },
	{ __ATTR(remove, 0200, NULL, store), &pl_class, remove_device },
	{ __ATTR(add, 0200, NULL, store), &pl_pool_class, add_pool },
	{ __ATTR(remove, 0200, NULL, store), &pl_pool_class, pl_pool_remove },
};

/* Waits for the files' users. */
void pl_classes_close(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(files); i++)
		class_remove_file(files[i].class, &files[i].attr);
}

int pl_classes_open(void)
{
	unsigned int i;
	int err = 0;

	for (i = 0; i < ARRAY_SIZE(files) && !err; i++)
		err = class_create_file(files[i].class, &files[i].attr);
	if (err)
		pl_classes_close();
	return err;
}

int pl_classes_init(void)
{
	int err;

	pl_sysfs_init();
	pl_pool_sysfs_init();
	err = class_register(&pl_class);
	if (err)
		return err;
	err = class_register(&pl_pool_class);
	if (err)
		class_unregister(&pl_class);
	return err;
}

void pl_classes_exit(void)
{
	class_unregister(&pl_pool_class);
	class_unregister(&pl_class);
}
