// SPDX-License-Identifier: GPL-2.0
/*
 * pagelabN/params/: the current policy's parameters.
 *
 * A change of policy holds config_lock while it waits for the users of the old files, so
 * these files must not take that lock. One of them can therefore be used when its policy has
 * just been replaced, which is why each use looks the parameter up by its name.
 */
#include "device/configure.h"
#include "interface.h"
#include "parse.h"

static int index_of(struct pl_paging *paging, const struct device_attribute *attr)
{
	return pl_find_param(paging->pager.own_table.ops->params, PAGELAB_MAX_PARAMS,
			     attr->attr.name);
}

static ssize_t param_show(struct device *node, struct device_attribute *attr, char *buf)
{
	struct pl_paging *paging = &pl_interface_of(node)->dev.paging;
	int result;

	pl_lock(paging);
	result = index_of(paging, attr);
	if (result >= 0)
		result = sysfs_emit(buf, "%u\n", paging->pager.own_table.policy.param[result]);
	pl_unlock(paging);
	return result;
}

static ssize_t param_store(struct device *node, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct pl_paging *paging = &pl_interface_of(node)->dev.paging;
	struct pl_why why = {};
	u64 value;
	int result = pl_parse_number(buf, &value, &why);

	if (!result) {
		pl_lock(paging);
		result = index_of(paging, attr);
		if (result >= 0)
			result = pl_set_param(&paging->pager.own_table, result, value, &why);
		pl_unlock(paging);
	}
	return pl_store_result(dev_name(node), attr->attr.name, result, &why, count);
}

void pl_add_param_files(struct pl_interface *iface)
{
	const struct pagelab_param *params = iface->dev.paging.pager.own_table.ops->params;
	struct pl_param_files *dir = &iface->params;
	int i;

	lockdep_assert_held(&iface->dev.config_lock);
	for (i = 0; i < PAGELAB_MAX_PARAMS && params[i].name; i++) {
		strscpy(dir->names[i], params[i].name, PAGELAB_NAME_SIZE);
		dir->files[i] = (struct device_attribute)__ATTR_RW(param);
		dir->attrs[i] = &dir->files[i].attr;
		dir->attrs[i]->name = dir->names[i];
		sysfs_attr_init(dir->attrs[i]);
	}
	dir->attrs[i] = NULL;
	dir->group = (struct attribute_group){ .name = "params", .attrs = dir->attrs };

	if (sysfs_create_group(&iface->node.kobj, &dir->group)) {
		dir->group.name = NULL;
		dev_warn(&iface->node, "no memory for params/; write the policy again\n");
	}
}

void pl_remove_param_files(struct pl_interface *iface)
{
	if (iface->params.group.name)
		sysfs_remove_group(&iface->node.kobj, &iface->params.group);
}

int pl_switch_policy_and_files(struct pl_interface *iface, const char *name, struct pl_why *why)
{
	int err = pl_switch_policy(&iface->dev, name, why);

	if (err)
		return err;
	pl_remove_param_files(iface);
	pl_add_param_files(iface);
	return 0;
}
