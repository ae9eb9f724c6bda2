// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <pagelab/ioctl.h>

#include "core/table.h"
#include "alloc.h"
#include "message.h"
#include "parse.h"
#include "sysfs.h"

#define CONTROL "/dev/pagelab-control"

static bool says(const char *dir, const char *file, const char *text)
{
	return strstr(try_sysfs_read(dir, file) ?: "", text);
}

void need_module(void)
{
	if (!access(DEVICE_CLASS, F_OK))
		return;
	if (says("/sys/module/module/parameters", "sig_enforce", "Y") ||
	    says("/sys/kernel/security", "lockdown", "[integrity]") ||
	    says("/sys/kernel/security", "lockdown", "[confidentiality]"))
		die("the module is not loaded, and this kernel refuses unsigned modules.\n"
		    "Enrol a signing key (DKMS: mokutil --import /var/lib/dkms/mok.pub) and\n"
		    "run 'modprobe pagelab', or use 'make shell' or 'pagelab sim'.");
	die("the module is not loaded. Run 'modprobe pagelab' or 'insmod pagelab.ko' as root,\n"
	    "or use 'make shell' or 'pagelab sim'.");
}

static const char *advice(int error)
{
	if (error == EACCES || error == EPERM)
		return geteuid() ? "; this needs root, so try sudo" : "";
	return error == EINVAL || error == EBUSY || error == ENOMEM ? "; dmesg says why" : "";
}

/* Returns 0 or an errno. */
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
		die("cannot write '%s' to %s/%s: %s%s", value, dir, file, strerror(error),
		    advice(error));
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

struct device device_number(int number)
{
	struct device dev = { .number = number };

	snprintf(dev.dir, sizeof(dev.dir), DEVICE_CLASS "/pagelab%d", number);
	snprintf(dev.node, sizeof(dev.node), "/dev/pagelab%d", number);
	return dev;
}

bool device_exists(const struct device *dev)
{
	return !access(dev->dir, F_OK);
}

/* "3", "pagelab3" or "/dev/pagelab3", which must exist. */
struct device device_named(const char *name)
{
	const char *number = strncmp(name, "/dev/", 5) ? name : name + 5;
	struct device dev;

	number += strncmp(number, "pagelab", 7) ? 0 : 7;
	dev = device_number(parse_number("a device's number", number, 0, PL_MAX_PAGERS - 1));
	need_module();
	if (!device_exists(&dev))
		die("there is no %s; 'pagelab list' shows the devices", dev.node);
	return dev;
}

static int lease(unsigned long command, const char *what)
{
	static int control = -1;
	int number;

	need_module();
	if (control < 0)
		control = open(CONTROL, O_RDWR | O_CLOEXEC);
	number = control < 0 ? -1 : ioctl(control, command);
	if (number < 0)
		die("cannot make a %s through " CONTROL ": %m%s", what, advice(errno));
	return number;
}

struct device lease_device(void)
{
	return device_number(lease(PAGELAB_LEASE_DEVICE, "device"));
}

char *lease_pool(void)
{
	return xsprintf("lease%d", lease(PAGELAB_LEASE_POOL, "pool"));
}

void attach_scratch(const struct device *dev, int fd)
{
	sysfs_write(dev->dir, "backing_file", "/proc/self/fd/%d", fd);
}

int open_device(const struct device *dev)
{
	int fd = open(dev->node, O_RDWR | O_CLOEXEC);

	if (fd < 0)
		die("cannot open %s: %m%s", dev->node, advice(errno));
	return fd;
}

void remove_device(const struct device *dev)
{
	char *number = xsprintf("%d", dev->number);
	int error = try_sysfs_write(DEVICE_CLASS, "remove", number);

	if (error == EBUSY)
		die("%s is open or mapped; end the programs that use it first", dev->node);
	if (error)
		die("cannot remove %s, which keeps its data: %s%s", dev->node, strerror(error),
		    advice(error));
	free(number);
}

void set_policy(const char *dir, const char *name)
{
	int error = try_sysfs_write(dir, "policy", name);

	if (error == EINVAL)
		misuse("the module has no policy '%s'; is its own module loaded? There are: %s", name,
		       try_sysfs_read(dir, "available_policies") ?: "see available_policies");
	if (error)
		die("cannot set the policy of %s: %s%s", dir, strerror(error), advice(error));
}

static FILE *try_debugfs(const struct device *dev, const char *file)
{
	char *path = xsprintf("/sys/kernel/debug/pagelab/pagelab%d/%s", dev->number, file);
	FILE *stream = fopen(path, "re");

	free(path);
	return stream;
}

FILE *open_debugfs(const struct device *dev, const char *file)
{
	FILE *stream = try_debugfs(dev, file);

	if (!stream && errno == ENOENT)
		die("debugfs is not mounted; run 'mount -t debugfs none /sys/kernel/debug'");
	if (!stream)
		die("cannot read '%s' in debugfs: %m%s", file, advice(errno));
	return stream;
}

/* From one instant if debugfs can be read; anyone can read the files in sysfs. */
void read_counters(const struct device *dev, u64 values[PL_NR_COUNTERS])
{
	FILE *stats = try_debugfs(dev, "stats");
	char name[64];
	u64 value;
	int i;

	for (i = 0; i < PL_NR_COUNTERS; i++) {
		snprintf(name, sizeof(name), "stats/%s", pl_counter_names[i]);
		values[i] = stats ? 0 : strtoull(sysfs_read(dev->dir, name), NULL, 10);
	}
	while (stats && fscanf(stats, "%63s %llu", name, &value) == 2)
		for (i = 0; i < PL_NR_COUNTERS; i++)
			if (!strcmp(name, pl_counter_names[i]))
				values[i] = value;
	if (stats)
		fclose(stats);
}
