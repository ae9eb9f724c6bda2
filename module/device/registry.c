// SPDX-License-Identifier: GPL-2.0
/* The policies by name: the built-in ones, and those of other modules. */
#include <linux/slab.h>

#include "paging/module_ref.h"
#include "policy/builtin.h"
#include "registry.h"

struct registration {
	struct list_head node;
	const struct pagelab_policy_ops *ops;
	struct module *owner;
};

/* Guards the list. */
static DEFINE_MUTEX(registry_lock);
static LIST_HEAD(registry);

static struct registration *find(const char *name)
{
	struct registration *entry;

	lockdep_assert_held(&registry_lock);
	list_for_each_entry(entry, &registry, node)
		if (sysfs_streq(entry->ops->name, name))
			return entry;
	return NULL;
}

/**
 * pagelab_register_policy() - make a policy available to every device
 * @ops: the policy, which must stay unchanged until it is unregistered
 * @owner: the module that cannot be unloaded while a device uses the policy
 *
 * Return: 0, -EEXIST if the name is taken, -EINVAL or -ENOMEM.
 */
int pagelab_register_policy(const struct pagelab_policy_ops *ops, struct module *owner)
{
	struct registration *entry;
	struct pl_why why;
	int err = pl_check_policy(ops, &why);

	if (err) {
		pr_err("%s\n", why.text);
		return err;
	}
	entry = kmalloc(sizeof(*entry), GFP_KERNEL);
	if (!entry)
		return -ENOMEM;
	entry->ops = ops;
	entry->owner = owner;

	mutex_lock(&registry_lock);
	if (find(ops->name))
		err = -EEXIST;
	else
		list_add_tail(&entry->node, &registry);
	mutex_unlock(&registry_lock);

	if (err) {
		pr_err("there is already a policy called %s\n", ops->name);
		kfree(entry);
	}
	return err;
}
EXPORT_SYMBOL_GPL(pagelab_register_policy);

/**
 * pagelab_unregister_policy() - withdraw a policy, from its module's exit function only
 * @ops: the policy
 */
void pagelab_unregister_policy(const struct pagelab_policy_ops *ops)
{
	struct registration *entry;

	mutex_lock(&registry_lock);
	entry = find(ops->name);
	if (entry && entry->ops == ops) {
		list_del(&entry->node);
		kfree(entry);
	}
	mutex_unlock(&registry_lock);
}
EXPORT_SYMBOL_GPL(pagelab_unregister_policy);

int pl_policy_names(char *buf, size_t size)
{
	struct registration *entry;
	int length = 0;

	mutex_lock(&registry_lock);
	list_for_each_entry(entry, &registry, node)
		length += scnprintf(buf + length, size - length, "%s%s", length ? " " : "",
				    entry->ops->name);
	mutex_unlock(&registry_lock);
	return length;
}

const struct pagelab_policy_ops *pl_policy_get(const char *name, struct pl_why *why)
{
	const struct pagelab_policy_ops *ops = NULL;
	struct registration *entry;
	int length;

	mutex_lock(&registry_lock);
	entry = find(name);
	if (entry && pl_module_has_loaded(entry->owner) && try_module_get(entry->owner))
		ops = entry->ops;
	mutex_unlock(&registry_lock);
	if (ops)
		return ops;

	length = scnprintf(why->text, sizeof(why->text), "no such policy; there are ");
	pl_policy_names(why->text + length, sizeof(why->text) - length);
	return ERR_PTR(-EINVAL);
}

void pl_policy_put(const struct pagelab_policy_ops *ops)
{
	mutex_lock(&registry_lock);
	module_put(find(ops->name)->owner);
	mutex_unlock(&registry_lock);
}

static const struct pagelab_policy_ops *const builtin[] = PL_BUILTIN_POLICIES;

int pl_registry_init(void)
{
	unsigned int i;
	int err = 0;

	for (i = 0; i < ARRAY_SIZE(builtin) && !err; i++)
		err = pagelab_register_policy(builtin[i], NULL);
	if (err)
		pl_registry_exit();
	return err;
}

void pl_registry_exit(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(builtin); i++)
		pagelab_unregister_policy(builtin[i]);
}
