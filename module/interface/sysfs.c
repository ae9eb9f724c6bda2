// SPDX-License-Identifier: GPL-2.0
/* /sys/class/pagelab/pagelabN/: each file parses its value, takes a lock and calls down. */
#include <linux/slab.h>

#include "device/attach.h"
#include "device/configure.h"
#include "device/pool.h"
#include "device/registry.h"
#include "interface.h"
#include "lease.h"
#include "node_size.h"
#include "paging/access.h"
#include "parse.h"
#include "sysfs.h"

struct pl_attribute {
	struct device_attribute attr;
	/* This is called under pl_lock(). */
	int (*show)(struct pl_device *dev, int index, char *buf);
	/* This is called under config_lock, and @line has no newline. */
	int (*store)(struct pl_device *dev, int index, const char *line, struct pl_why *why);
	int index;			/* of the setting or the counter, if the file is one */
};

static ssize_t show_file(struct device *node, struct device_attribute *attr, char *buf)
{
	struct pl_attribute *file = container_of(attr, struct pl_attribute, attr);
	struct pl_device *dev = &pl_interface_of(node)->dev;
	int length;

	pl_lock(&dev->paging);
	length = file->show(dev, file->index, buf);
	pl_unlock(&dev->paging);
	return length;
}

static ssize_t store_file(struct device *node, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct pl_attribute *file = container_of(attr, struct pl_attribute, attr);
	struct pl_device *dev = &pl_interface_of(node)->dev;
	struct pl_why why = {};
	char *line = pl_copy_line(buf);
	int err = line ? pl_lock_or_restart(&dev->config_lock) : -ENOMEM;

	if (!err) {
		err = dev->removed ? -ENODEV : file->store(dev, file->index, line, &why);
		mutex_unlock(&dev->config_lock);
	}
	kfree(line);
	return pl_store_result(dev_name(node), attr->attr.name, err, &why, count);
}

#define FILE_RW(name) static struct pl_attribute name##_file = \
	{ __ATTR(name, 0644, show_file, store_file), name##_show, name##_store }
#define FILE_RO(name) static struct pl_attribute name##_file = \
	{ __ATTR(name, 0444, show_file, NULL), name##_show }
#define FILE_WO(name) static struct pl_attribute name##_file = \
	{ __ATTR(name, 0200, NULL, store_file), NULL, name##_store }

static int backing_file_show(struct pl_device *dev, int index, char *buf)
{
	const struct pl_backing *backing = dev->paging.backing;
	char *path = backing ? file_path(backing->file, buf, PAGE_SIZE - 2) : "";
	size_t length;

	if (IS_ERR(path))
		return PTR_ERR(path);
	length = strlen(path);
	memmove(buf, path, length);
	buf[length] = '\n';
	return length + 1;
}

static int backing_file_store(struct pl_device *dev, int index, const char *line,
			      struct pl_why *why)
{
	int err = *line ? pl_attach(dev, line, why) : pl_detach(dev, false, why);

	pl_show_size(container_of(dev, struct pl_interface, dev));
	return err;
}
FILE_RW(backing_file);

static int discard_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int err = pl_parse_one(line, why) ?: pl_detach(dev, true, why);

	pl_show_size(container_of(dev, struct pl_interface, dev));
	return err;
}
FILE_WO(discard);

static int size_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%lld\n", i_size_read(dev->paging.inode));
}
FILE_RO(size);

static int direct_io_show(struct pl_device *dev, int index, char *buf)
{
	const struct pl_backing *backing = dev->paging.backing;

	return sysfs_emit(buf, "%d\n", backing ? backing->direct : dev->direct_io);
}

static int direct_io_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int direct = pl_parse_up_to(line, 1, why);

	return direct < 0 ? direct : pl_set_direct_io(dev, direct, why);
}
FILE_RW(direct_io);

static int read_only_show(struct pl_device *dev, int index, char *buf)
{
	const struct pl_backing *backing = dev->paging.backing;

	return sysfs_emit(buf, "%d\n", backing ? !backing->writable : dev->options.read_only);
}

static int read_only_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int read_only = pl_parse_up_to(line, 1, why);

	return read_only < 0 ? read_only : pl_set_read_only(dev, read_only, why);
}
FILE_RW(read_only);

static int store_open_option(struct pl_device *dev, bool *option, const char *line,
			     struct pl_why *why)
{
	int value = pl_parse_up_to(line, 1, why);

	if (value < 0)
		return value;
	if (dev->paging.backing && value != *option)
		return pl_refuse(why, -EBUSY, "this is settled at an attach; detach the file first");
	*option = value;
	return 0;
}

static int exclusive_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%d\n", dev->options.exclusive);
}

static int exclusive_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	return store_open_option(dev, &dev->options.exclusive, line, why);
}
FILE_RW(exclusive);

static int allow_empty_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%d\n", dev->options.allow_empty);
}

static int allow_empty_store(struct pl_device *dev, int index, const char *line,
			     struct pl_why *why)
{
	return store_open_option(dev, &dev->options.allow_empty, line, why);
}
FILE_RW(allow_empty);

static int policy_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev->paging.pager.own_table.ops->name);
}

static int policy_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	return pl_switch_policy_and_files(container_of(dev, struct pl_interface, dev), line, why);
}
FILE_RW(policy);

static int available_policies_show(struct pl_device *dev, int index, char *buf)
{
	int length = pl_policy_names(buf, PAGE_SIZE - 1);

	return length + sysfs_emit_at(buf, length, "\n");
}
FILE_RO(available_policies);

static int tracking_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%s\n", pl_tracking_names[dev->paging.pager.tracking]);
}

static int tracking_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int tracking = pl_parse_choice(line, pl_tracking_names, PL_NR_TRACKING, why);
	int err;

	if (tracking < 0)
		return tracking;
	pl_lock(&dev->paging);
	err = pl_set_tracking(&dev->paging, tracking, why);
	pl_unlock(&dev->paging);
	return err;
}
FILE_RW(tracking);

static int interval_ms_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev->paging.ticker.interval_ms);
}

static int interval_ms_store(struct pl_device *dev, int index, const char *line,
			     struct pl_why *why)
{
	int interval = pl_parse_up_to(line, PL_MAX_INTERVAL_MS, why);

	if (interval < 0)
		return interval;
	pl_lock(&dev->paging);
	pl_set_interval(&dev->paging, interval);
	pl_unlock(&dev->paging);
	return 0;
}
FILE_RW(interval_ms);

static int tick_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int err = pl_parse_one(line, why);

	if (!err) {
		pl_lock(&dev->paging);
		pl_run_tick(&dev->paging);
		pl_unlock(&dev->paging);
	}
	return err;
}
FILE_WO(tick);

static int reset_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	return pl_parse_one(line, why) ?: pl_reset(dev, why);
}
FILE_WO(reset);

static int preload_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	struct pl_paging *paging = &dev->paging;
	u64 first, last;
	int err, end = 0;

	if (sscanf(line, "%llu-%llu%n", &first, &last, &end) != 2 || line[end] || first > last ||
	    last >= pl_pages(paging))
		return pl_refuse(why, -EINVAL, "the value must be FIRST-LAST, within %lu pages",
				 pl_pages(paging));
	pl_lock(paging);
	err = pl_preload(paging, first, last - first + 1) ?:
	      pl_wait_until(paging, !paging->reads.in_flight);
	pl_unlock(paging);
	return err;
}
FILE_WO(preload);

static int suspended_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%d\n", !!dev->paging.pager.suspended);
}

static int suspended_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int suspend = pl_parse_up_to(line, 1, why);

	return suspend < 0 ? suspend : pl_suspend(dev, suspend);
}
FILE_RW(suspended);

static int pool_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%s\n", pl_pool_of(dev) ? pl_pool_of(dev)->name : "");
}

static int pool_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int err = *line ? pl_join_pool(dev, line, why) : pl_leave_pool(dev, why);

	/* It may have been the last member of a pool whose lease has expired. */
	if (!err && !*line)
		pl_wake_reaper();
	return err;
}
FILE_RW(pool);

static int setting_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev->paging.pager.setting[index]);
}

static int setting_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	u64 value;

	return pl_parse_number(line, &value, why) ?: pl_configure(dev, index, value, why);
}

static int counter_show(struct pl_device *dev, int index, char *buf)
{
	u64 values[PL_NR_COUNTERS];

	pl_read_counters(&dev->paging.pager, values);
	return sysfs_emit(buf, "%llu\n", values[index]);
}

static int before_reset_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%llu\n", dev->paging.before_reset[index]);
}

static struct attribute *own_attrs[] = {
	&backing_file_file.attr.attr,
	&discard_file.attr.attr,
	&size_file.attr.attr,
	&direct_io_file.attr.attr,
	&read_only_file.attr.attr,
	&exclusive_file.attr.attr,
	&allow_empty_file.attr.attr,
	&policy_file.attr.attr,
	&available_policies_file.attr.attr,
	&tracking_file.attr.attr,
	&interval_ms_file.attr.attr,
	&tick_file.attr.attr,
	&reset_file.attr.attr,
	&preload_file.attr.attr,
	&suspended_file.attr.attr,
	&pool_file.attr.attr,
	NULL
};

/* pl_sysfs_init() fills these from the core's lists. */
static struct pl_attribute setting_files[PL_NR_SETTINGS], counter_files[PL_NR_COUNTERS];
static struct attribute *setting_attrs[PL_NR_SETTINGS + 1], *counter_attrs[PL_NR_COUNTERS + 1];
static struct pl_attribute before_reset_files[PL_NR_COUNTERS];
static struct attribute *before_reset_attrs[PL_NR_COUNTERS + 1];

static const struct attribute_group own_group = { .attrs = own_attrs };
static const struct attribute_group setting_group = { .attrs = setting_attrs };
static const struct attribute_group counter_group = { .name = "stats", .attrs = counter_attrs };
static const struct attribute_group before_reset_group = {
	.name = "before_reset",
	.attrs = before_reset_attrs,
};

const struct attribute_group *pl_device_groups[] = {
	&own_group, &setting_group, &counter_group, &before_reset_group, NULL
};

static struct attribute *fill_file(struct pl_attribute *file, const char *name, int index,
				   typeof_member(struct pl_attribute, show) show,
				   typeof_member(struct pl_attribute, store) store)
{
	*file = (struct pl_attribute){ __ATTR(any, 0644, show_file, store_file), show, store, index };
	file->attr.attr.name = name;
	if (!store) {
		file->attr.attr.mode = 0444;
		file->attr.store = NULL;
	}
	return &file->attr.attr;
}

void pl_sysfs_init(void)
{
	struct attribute **next = before_reset_attrs;
	int i;

	for (i = 0; i < PL_NR_SETTINGS; i++)
		setting_attrs[i] = fill_file(&setting_files[i], pl_settings[i].name, i, setting_show,
					     setting_store);
	for (i = 0; i < PL_NR_COUNTERS; i++) {
		const char *name = pl_counter_names[i];

		counter_attrs[i] = fill_file(&counter_files[i], name, i, counter_show, NULL);
		if (!pl_is_level(i))
			*next++ = fill_file(&before_reset_files[i], name, i, before_reset_show, NULL);
	}
}
