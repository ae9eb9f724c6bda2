// SPDX-License-Identifier: GPL-2.0
/*
 * pagelabN/params/: the current policy's parameters.
 *
 * These files do without the config lock, whose holder waits for their users
 * when it changes the policy. So one may outlive its policy for a moment.
 */
#include "device.h"

static int index_of(struct pl_device *dev, const struct device_attribute *attr)
{
	return pl_find_param(dev->pager.own_table.ops->params, PAGELAB_MAX_PARAMS, attr->attr.name);
}

static ssize_t param_show(struct device *node, struct device_attribute *attr, char *buf)
{
	struct pl_device *dev = to_pl_device(node);
	int result;

	pl_lock(dev);
	result = index_of(dev, attr);
	if (result >= 0)
		result = sysfs_emit(buf, "%u\n", dev->pager.own_table.policy.param[result]);
	pl_unlock(dev);
	return result;
}

static ssize_t param_store(struct device *node, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct pl_device *dev = to_pl_device(node);
	struct pl_why why = {};
	u64 value;
	int result = pl_parse_number(buf, &value, &why);

	if (!result) {
		pl_lock(dev);
		result = index_of(dev, attr);
		if (result >= 0)
			result = pl_set_param(&dev->pager.own_table, result, value, &why);
		pl_unlock(dev);
	}
	return pl_stored(dev_name(node), attr->attr.name, result, &why, count);
}

/* The policy is running already, so a failure here is no reason to undo that. */
void pl_add_param_files(struct pl_device *dev)
{
	const struct pagelab_param *params = dev->pager.own_table.ops->params;
	struct pl_param_files *dir = &dev->params;
	int i;

	lockdep_assert_held(&dev->config);
	for (i = 0; i < PAGELAB_MAX_PARAMS && params[i].name; i++) {
		dir->files[i] = (struct device_attribute)__ATTR_RW(param);
		dir->attrs[i] = &dir->files[i].attr;
		dir->attrs[i]->name = params[i].name;
		sysfs_attr_init(dir->attrs[i]);
	}
	dir->attrs[i] = NULL;
	dir->group = (struct attribute_group){ .name = "params", .attrs = dir->attrs };

	if (sysfs_create_group(&dev->node.kobj, &dir->group)) {
		dir->group.name = NULL;
		dev_warn(&dev->node, "no memory for params/; write the policy again\n");
	}
}

void pl_remove_param_files(struct pl_device *dev)
{
	if (dev->params.group.name)
		sysfs_remove_group(&dev->node.kobj, &dev->params.group);
}
