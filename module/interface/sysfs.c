// SPDX-License-Identifier: GPL-2.0
/* /sys/class/pagelab/pagelabN/: parses, takes the config lock, and calls down. */
#include <linux/slab.h>

#include "device.h"

struct pl_attribute {
	struct device_attribute attr;
	/* Under the domain's lock. */
	int (*show)(struct pl_device *dev, int index, char *buf);
	/* Under the config lock, with the newline gone. */
	int (*store)(struct pl_device *dev, int index, const char *line, struct pl_why *why);
	int index;
};

static ssize_t show_file(struct device *node, struct device_attribute *attr, char *buf)
{
	struct pl_attribute *file = container_of(attr, struct pl_attribute, attr);
	struct pl_device *dev = to_pl_device(node);
	int length;

	pl_lock(dev);
	length = file->show(dev, file->index, buf);
	pl_unlock(dev);
	return length;
}

static ssize_t store_file(struct device *node, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct pl_attribute *file = container_of(attr, struct pl_attribute, attr);
	struct pl_device *dev = to_pl_device(node);
	struct pl_why why = {};
	char *line = pl_line(buf);
	int err = line ? mutex_lock_killable(&dev->config) : -ENOMEM;

	if (!err) {
		err = dev->dead ? -ENODEV : file->store(dev, file->index, line, &why);
		mutex_unlock(&dev->config);
	}
	kfree(line);
	return pl_stored(dev_name(node), attr->attr.name, err, &why, count);
}

#define FILE_RW(name) static struct pl_attribute name##_file = \
	{ __ATTR(name, 0644, show_file, store_file), name##_show, name##_store }
#define FILE_RO(name) static struct pl_attribute name##_file = \
	{ __ATTR(name, 0444, show_file, NULL), name##_show }
#define FILE_WO(name) static struct pl_attribute name##_file = \
	{ __ATTR(name, 0200, NULL, store_file), NULL, name##_store }

static int backing_file_show(struct pl_device *dev, int index, char *buf)
{
	char *path = dev->backing ? file_path(dev->backing->file, buf, PAGE_SIZE - 2) : "";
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
	return *line ? pl_attach(dev, line, why) : pl_detach(dev, false, why);
}
FILE_RW(backing_file);

static int discard_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	return pl_parse_one(line, why) ?: pl_detach(dev, true, why);
}
FILE_WO(discard);

static int size_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%lld\n", i_size_read(dev->inode));
}
FILE_RO(size);

static int direct_io_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%d\n", dev->backing ? dev->backing->direct : dev->direct_io);
}

static int direct_io_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int direct = pl_parse_up_to(line, 1, why);

	return direct < 0 ? direct : pl_set_direct_io(dev, direct, why);
}
FILE_RW(direct_io);

static int policy_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev->pager.own_table.ops->name);
}

static int policy_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	return pl_switch_policy(dev, line, why);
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
	return sysfs_emit(buf, "%s\n", pl_tracking_names[dev->tracking]);
}

static int tracking_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int tracking = pl_parse_choice(line, pl_tracking_names, PL_NR_TRACKING, why);

	if (tracking < 0)
		return tracking;
	if (tracking == PL_HARDWARE && pl_mmu_unsupported())
		return pl_refuse(why, -EOPNOTSUPP, "%s", pl_mmu_unsupported());
	pl_lock(dev);
	pl_set_tracking(dev, tracking);
	pl_unlock(dev);
	return 0;
}
FILE_RW(tracking);

static int interval_ms_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev->interval_ms);
}

static int interval_ms_store(struct pl_device *dev, int index, const char *line,
			     struct pl_why *why)
{
	int interval = pl_parse_up_to(line, PL_MAX_INTERVAL_MS, why);

	if (interval < 0)
		return interval;
	pl_lock(dev);
	dev->interval_ms = interval;
	pl_arm_timer(dev);
	pl_unlock(dev);
	return 0;
}
FILE_RW(interval_ms);

static int tick_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int err = pl_parse_one(line, why);

	if (!err) {
		pl_lock(dev);
		pl_run_tick(dev);
		pl_unlock(dev);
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
	u64 first, last;
	int err, end = 0;

	if (sscanf(line, "%llu-%llu%n", &first, &last, &end) != 2 || line[end] || first > last ||
	    last >= pl_pages(dev))
		return pl_refuse(why, -EINVAL, "the value must be FIRST-LAST, within %lu pages",
				 pl_pages(dev));
	pl_lock(dev);
	err = pl_preload(dev, first, last - first + 1) ?: pl_wait_until(dev, !dev->reads);
	pl_unlock(dev);
	return err;
}
FILE_WO(preload);

static int suspended_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%d\n", !!dev->pager.suspended);
}

static int suspended_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	int suspend = pl_parse_up_to(line, 1, why);

	return suspend < 0 ? suspend : pl_suspend(dev, suspend);
}
FILE_RW(suspended);

static int pool_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%s\n", dev->pager.pool ? dev_name(pl_pool_of(dev)->node) : "");
}

static int pool_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	return *line ? pl_join_pool(dev, line, why) : pl_leave_pool(dev, why);
}
FILE_RW(pool);

static int setting_show(struct pl_device *dev, int index, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev->pager.setting[index]);
}

static int setting_store(struct pl_device *dev, int index, const char *line, struct pl_why *why)
{
	u64 value;

	return pl_parse_number(line, &value, why) ?: pl_configure(dev, index, value, why);
}

static int counter_show(struct pl_device *dev, int index, char *buf)
{
	u64 values[PL_NR_COUNTERS];

	pl_read_counters(&dev->pager, values);
	return sysfs_emit(buf, "%llu\n", values[index]);
}

static struct attribute *own_attrs[] = {
	&backing_file_file.attr.attr,
	&discard_file.attr.attr,
	&size_file.attr.attr,
	&direct_io_file.attr.attr,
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

static const struct attribute_group own_group = { .attrs = own_attrs };
static const struct attribute_group setting_group = { .attrs = setting_attrs };
static const struct attribute_group counter_group = { .name = "stats", .attrs = counter_attrs };

const struct attribute_group *pl_device_groups[] = {
	&own_group, &setting_group, &counter_group, NULL
};

void pl_sysfs_init(void)
{
	int i;

	for (i = 0; i < PL_NR_SETTINGS; i++) {
		setting_files[i] = (struct pl_attribute){
			__ATTR(setting, 0644, show_file, store_file), setting_show, setting_store, i
		};
		setting_attrs[i] = &setting_files[i].attr.attr;
		setting_attrs[i]->name = pl_settings[i].name;
	}
	for (i = 0; i < PL_NR_COUNTERS; i++) {
		counter_files[i] = (struct pl_attribute){
			__ATTR(counter, 0444, show_file, NULL), counter_show, NULL, i
		};
		counter_attrs[i] = &counter_files[i].attr.attr;
		counter_attrs[i]->name = pl_counter_names[i];
	}
}
