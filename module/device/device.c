// SPDX-License-Identifier: GPL-2.0
/* Making and removing devices. */
#include <linux/debugfs.h>
#include <linux/mount.h>
#include <linux/pagemap.h>
#include <linux/pseudo_fs.h>

#include "device.h"
#include "policy/builtin.h"

#define PAGELAB_FS_MAGIC	0x70676c62
#define WORKERS			32

/* Guards the array. A device stays in it until its number can be used again. */
static DEFINE_MUTEX(devices_lock);
static struct pl_device *devices[PL_MAX_PAGERS];
static dev_t first_devt;
static struct vfsmount *inode_mount;

static int init_fs_context(struct fs_context *fc)
{
	return init_pseudo(fc, PAGELAB_FS_MAGIC) ? 0 : -ENOMEM;
}

/* No owner: the internal mount would keep the module loaded for ever. */
static struct file_system_type inode_fs = {
	.name			= "pagelab",
	.init_fs_context	= init_fs_context,
	.kill_sb		= kill_anon_super,
};

static const struct address_space_operations pl_aops = {
	.dirty_folio = noop_dirty_folio,
};

static void release_node(struct device *node)
{
	kvfree(to_pl_device(node));
}

static void init_fields(struct pl_device *dev)
{
	static struct lock_class_key own_domain_key;
	unsigned int i;

	pl_domain_init(&dev->own_domain, &own_domain_key);
	dev->domain = &dev->own_domain;
	mutex_init(&dev->config);
	mutex_init(&dev->gate);
	INIT_DELAYED_WORK(&dev->timer, pl_timer_work);
	INIT_DELAYED_WORK(&dev->daemon, pl_daemon_work);
	INIT_DELAYED_WORK(&dev->closer, pl_closer_work);
	INIT_WORK(&dev->flusher, pl_flusher_work);
	INIT_LIST_HEAD(&dev->tasks_by_age);
	INIT_LIST_HEAD(&dev->writes);
	for (i = 0; i < PL_MAX_COLOURS; i++)
		INIT_LIST_HEAD(&dev->spares[i]);

	dev->direct_io = true;
	dev->tracking = pl_mmu_unsupported() ? PL_SOFTWARE : PL_HARDWARE;
	dev->interval_ms = PL_DEFAULT_INTERVAL_MS;
	dev->retry_at = jiffies;
	dev->pager.measures = true;

	device_initialize(&dev->node);
	dev->node.class = &pl_class;
	dev->node.groups = pl_device_groups;
	dev->node.release = release_node;
	cdev_init(&dev->cdev, &pl_fops);
	dev->cdev.owner = THIS_MODULE;
}

static int acquire_parts(struct pl_device *dev, unsigned int number)
{
	struct inode *inode = alloc_anon_inode(inode_mount->mnt_sb);

	if (IS_ERR(inode))
		return PTR_ERR(inode);
	inode->i_mapping->a_ops = &pl_aops;
	dev->inode = inode;
	dev->node.devt = first_devt + number;

	/* Two queues, so that writes stuck on a file's lock cannot hold up a read. */
	dev->readers = alloc_workqueue("pagelab%u-read", WQ_PERCPU, WORKERS, number);
	dev->writers = alloc_workqueue("pagelab%u-write", WQ_PERCPU, WORKERS, number);
	if (!dev->readers || !dev->writers)
		return -ENOMEM;
	return pl_pager_init(&dev->pager, number, &pl_clock) ?:
	       dev_set_name(&dev->node, "pagelab%u", number);
}

/* Also for a device that acquire_parts() left half made. */
static void release_parts(struct pl_device *dev)
{
	cancel_delayed_work_sync(&dev->closer);
	cancel_delayed_work_sync(&dev->timer);
	if (dev->readers)
		destroy_workqueue(dev->readers);
	if (dev->writers)
		destroy_workqueue(dev->writers);
	cancel_delayed_work_sync(&dev->daemon);

	if (dev->pager.own_table.ops)
		pl_policy_put(dev->pager.own_table.ops);
	pl_pager_destroy(&dev->pager);
	iput(dev->inode);
	put_device(&dev->node);
}

static int publish(struct pl_device *dev)
{
	int err;

	/* Its files wait for this, so none is used before all exist. */
	mutex_lock(&dev->config);
	mutex_lock(&dev->gate);
	err = cdev_device_add(&dev->cdev, &dev->node);
	dev->dead = err;
	mutex_unlock(&dev->gate);
	if (!err) {
		pl_add_param_files(dev);
		pl_debugfs_add(dev);
	}
	mutex_unlock(&dev->config);
	return err;
}

static int create(unsigned int number, const void *lease)
{
	struct pl_device *dev = kvzalloc(sizeof(*dev), GFP_KERNEL);
	int err;

	if (!dev)
		return -ENOMEM;
	init_fields(dev);
	dev->lease = lease;
	err = acquire_parts(dev, number) ?: publish(dev);
	if (err) {
		release_parts(dev);
		return err;
	}
	devices[number] = dev;
	return number;
}

/* Returns the device's number. */
int pl_device_add(int number, const void *lease)
{
	int result;

	mutex_lock(&devices_lock);
	/* pagelab0 is left to the user, even if it has been removed. */
	if (number == PL_ANY_NUMBER)
		for (number = 1; number < PL_MAX_PAGERS && devices[number]; number++)
			;
	if (number == PL_MAX_PAGERS)
		result = -ENOSPC;
	else
		result = devices[number] ? -EEXIST : create(number, lease);
	mutex_unlock(&devices_lock);
	return result;
}

/* The device, or NULL. put_device() lets go of it; it may be dead by then. */
struct pl_device *pl_device_get(unsigned int number)
{
	struct pl_device *dev;

	mutex_lock(&devices_lock);
	dev = devices[number];
	if (dev)
		get_device(&dev->node);
	mutex_unlock(&devices_lock);
	return dev;
}

/* Visits each device with a reference and no lock. */
void pl_visit_devices(void (*visit)(struct pl_device *dev, void *data), void *data)
{
	unsigned int number;

	for (number = 0; number < PL_MAX_PAGERS; number++) {
		struct pl_device *dev = pl_device_get(number);

		if (dev) {
			visit(dev, data);
			put_device(&dev->node);
		}
	}
}

/* For whoever made the device dead, holding no lock: this waits for its sysfs files' users. */
static void destroy(struct pl_device *dev)
{
	unsigned int number = dev->pager.id;

	debugfs_remove(dev->debugfs);
	pl_remove_param_files(dev);
	cdev_device_del(&dev->cdev, &dev->node);
	mutex_lock(&devices_lock);
	devices[number] = NULL;
	mutex_unlock(&devices_lock);
	release_parts(dev);
}

/* With a @lease, only a device that has that one, and not after a wait for its settings. */
int pl_device_remove(unsigned int number, const void *lease, struct pl_why *why)
{
	struct pl_device *dev = pl_device_get(number);
	int err = -ENODEV;

	if (!dev)
		return err;
	if (!lease)
		err = mutex_lock_killable(&dev->config);
	else if (READ_ONCE(dev->lease) == lease)
		err = mutex_trylock(&dev->config) ? 0 : -EBUSY;
	if (!err) {
		err = dev->dead ? -ENODEV : pl_retire(dev, why);
		mutex_unlock(&dev->config);
	}
	if (!err)
		destroy(dev);
	put_device(&dev->node);
	return err;
}

int pl_devices_init(void)
{
	int err = alloc_chrdev_region(&first_devt, 0, PL_MAX_PAGERS, "pagelab");

	if (err)
		return err;
	inode_mount = kern_mount(&inode_fs);
	if (IS_ERR(inode_mount))
		unregister_chrdev_region(first_devt, PL_MAX_PAGERS);
	return PTR_ERR_OR_ZERO(inode_mount);
}

/* Nothing else adds or removes devices any more. */
void pl_devices_exit(void)
{
	unsigned int number;

	for (number = 0; number < PL_MAX_PAGERS; number++) {
		struct pl_device *dev = devices[number];

		if (!dev)
			continue;
		mutex_lock(&dev->config);
		pl_drop_backing(dev);
		mutex_unlock(&dev->config);
		destroy(dev);
	}
	kern_unmount(inode_mount);
	unregister_chrdev_region(first_devt, PL_MAX_PAGERS);
}
