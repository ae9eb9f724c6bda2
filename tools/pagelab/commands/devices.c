// SPDX-License-Identifier: GPL-2.0
/* pagelab create, list and destroy: manage the devices that outlive the command. */
#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "cli/experiment_plan.h"
#include "cli/options.h"
#include "core/table.h"
#include "engine/setup.h"
#include "lib/alloc.h"
#include "lib/device.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "lib/sysfs.h"
#include "output/report.h"
#include "commands.h"

static void describe(json_t *table, const struct device *dev)
{
	static const char *const counts[] = { "size", "frames", "stats/resident", "stats/dirty" };
	static const char *const texts[] = { "policy", "tracking", "pool", "backing_file" };
	json_t *row = new_row(table);
	size_t i;

	/* The device may be removed while it is being listed, so a missing file is no error. */
	put_text(row, "device", dev->node);
	for (i = 0; i < ARRAY_SIZE(counts); i++)
		put_count(row, basename(counts[i]),
			  strtoull(try_sysfs_read(dev->dir, counts[i]) ?: "0", NULL, 10));
	for (i = 0; i < ARRAY_SIZE(texts); i++)
		put_text(row, texts[i], try_sysfs_read(dev->dir, texts[i]) ?: "");
}

/* What create has made so far. If it fails, undo_create() removes these at exit. */
static struct {
	const char *file;
	char *number;
} made;

static void undo_create(void)
{
	if (made.number)
		try_sysfs_write(DEVICE_CLASS, "remove", made.number);
	if (made.file)
		unlink(made.file);
}

static void make_file(const char *path, u64 size)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	if (fd < 0 && errno == EEXIST)
		die("%s exists, and is left as it is; leave out --size to attach it", path);
	if (fd >= 0)
		made.file = path;
	if (fd < 0 || ftruncate(fd, size) || close(fd))
		die("cannot make %s: %m", path);
}

/*
 * Adds the device that --number names, or else the first free one from 1. pagelab0
 * exists from the start. Like any existing device, it is taken only if --number
 * names it and it has no file attached.
 */
static struct device add_device(const struct options *options)
{
	bool chosen = option(options, "number");
	int number = number_option(options, "number", 1, 0, PL_MAX_PAGERS - 1), error;
	struct device dev;

	for (; number < PL_MAX_PAGERS; number++) {
		char *text = xsprintf("%d", number);

		dev = device_number(number);
		error = try_sysfs_write(DEVICE_CLASS, "add", text);
		if (!error)
			made.number = text;
		if (!error || (error == EEXIST && chosen && !*sysfs_read(dev.dir, "backing_file")))
			return dev;
		if (error != EEXIST)
			sysfs_write(DEVICE_CLASS, "add", "%s", text);
		if (chosen)
			die("%s is in use", dev.node);
		free(text);
	}
	die("all %d devices are in use", PL_MAX_PAGERS);
}

static int create(struct options *options)
{
	const char *size = option(options, "size"), *path;
	struct setup setup = get_live_setup(options);
	u64 bytes = size ? parse_size("--size", size) : 0;
	bool read_only = option(options, "read-only");
	json_t *table = json_array();
	struct device dev;

	need_operands(options, 1, 1);
	path = options->operands[0];
	if (size && read_only)
		misuse("--read-only pages a file that exists, and --size makes a new one");
	need_module();
	if (!bytes && access(path, F_OK))
		die("cannot find %s: %m; --size makes it", path);

	atexit(undo_create);
	dev = add_device(options);
	configure_device(&dev, &setup, 0, NULL);
	if (read_only)
		sysfs_write(dev.dir, "read_only", "1");
	if (bytes)
		make_file(path, bytes);
	sysfs_write(dev.dir, "backing_file", "%s\n", path);
	memset(&made, 0, sizeof(made));

	describe(table, &dev);
	if (options->style == FOR_PEOPLE)
		puts(dev.node);
	else
		print_table(stdout, table, options->style);
	return EXIT_SUCCESS;
}

static int list(struct options *options)
{
	json_t *table = json_array();
	int number;

	need_operands(options, 0, 0);
	need_module();
	for (number = 0; number < PL_MAX_PAGERS; number++) {
		struct device dev = device_number(number);

		if (device_exists(&dev))
			describe(table, &dev);
	}
	print_table(stdout, table, options->style);
	return EXIT_SUCCESS;
}

static int destroy(struct options *options)
{
	json_t *table = json_array();
	int i;

	need_operands(options, 1, PL_MAX_PAGERS);
	for (i = 0; i < options->nr_operands; i++) {
		struct device dev = device_named(options->operands[i]);

		describe(table, &dev);
		remove_device(&dev);
	}
	if (options->style != FOR_PEOPLE)
		print_table(stdout, table, options->style);
	return EXIT_SUCCESS;
}

static const struct option_spec create_options[] = {
	{ "size", "BYTES", "make FILE, of this size, such as 64M" },
	{ "read-only", NULL, "let nothing change FILE through the device" },
	{ "number", "N", "make /dev/pagelabN (the first that is free)" },
	{}
};

const struct command create_command = {
	.name = "create",
	.operands = "FILE",
	.summary = "Make a device that pages FILE, and print its name",
	.example = "pagelab create --size 64M --frames 256 --policy aging data.img",
	.groups = { create_options, live_options, output_options },
	.run = create,
};

const struct command list_command = {
	.name = "list",
	.operands = "",
	.summary = "List the devices",
	.example = "pagelab list --json",
	.groups = { output_options },
	.run = list,
};

const struct command destroy_command = {
	.name = "destroy",
	.operands = "DEVICE...",
	.summary = "Write a device's dirty pages back and remove it; its file stays",
	.example = "pagelab destroy pagelab1",
	.groups = { output_options },
	.run = destroy,
};
