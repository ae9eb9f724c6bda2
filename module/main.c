// SPDX-License-Identifier: GPL-2.0
/* Loading, unloading, and the machine's shutdown. */
#include <linux/module.h>
#include <linux/reboot.h>

#include "device.h"

static char *backing_file;
module_param(backing_file, charp, 0444);
MODULE_PARM_DESC(backing_file, "the file or block device to attach to pagelab0");

static unsigned long frames = PL_DEFAULT_FRAMES;
module_param(frames, ulong, 0444);
MODULE_PARM_DESC(frames, "the frame limit of pagelab0");

static char *policy;
module_param(policy, charp, 0444);
MODULE_PARM_DESC(policy, "the replacement policy of pagelab0");

/* One flush of a large page cache shows no progress until it ends. */
#define SHUTDOWN_STALL_TIME (300 * HZ)

struct workqueue_struct *pl_wq;

static void save(struct pl_device *dev, void *wait)
{
	pl_lock(dev);
	if (!pl_is_scratch(dev)) {
		pl_sync_at_close(dev, *(bool *)wait ? ULONG_MAX : 0, SHUTDOWN_STALL_TIME);
		if (*(bool *)wait && pl_unsaved(dev))
			dev_err(&dev->node, "going down with pages that are not saved\n");
	}
	pl_unlock(dev);
}

/* For programs that are still running. All devices start before any is waited for. */
static int save_at_shutdown(struct notifier_block *block, unsigned long event, void *unused)
{
	pl_visit_devices(save, &(bool){ false });
	pl_visit_devices(save, &(bool){ true });
	return NOTIFY_DONE;
}

static struct notifier_block shutdown_notifier = { .notifier_call = save_at_shutdown };

/* The file comes last: until then there is no data that a failure could strand. */
static int add_first_device(void)
{
	struct pl_why why = {};
	struct pl_device *dev;
	int err = pl_device_add(0, NULL);

	if (err)
		return err;
	dev = pl_device_get(0);
	mutex_lock(&dev->config);
	err = pl_configure(dev, PL_SET_FRAMES, frames, &why);
	if (!err && policy)
		err = pl_switch_policy(dev, policy, &why);
	if (!err && backing_file && *backing_file) {
		err = pl_attach(dev, backing_file, &why);
		if (err && !why.text[0])
			pl_refuse(&why, err, "cannot open %s", backing_file);
	}
	mutex_unlock(&dev->config);
	put_device(&dev->node);
	return pl_stored("pagelab0", "parameters", err, &why, 0);
}

static int __init pagelab_init(void)
{
	int err;

	pl_wq = alloc_workqueue("pagelab", WQ_UNBOUND, 0);
	if (!pl_wq)
		return -ENOMEM;
	pl_pools_init();
	pl_debugfs_init();

	err = pl_registry_init();
	if (err)
		goto out_wq;
	err = pl_classes_init();
	if (err)
		goto out_registry;
	err = pl_devices_init();
	if (err)
		goto out_classes;
	err = add_first_device() ?: pl_leases_init();
	if (err)
		goto out_devices;
	err = pl_classes_open();
	if (err)
		goto out_leases;
	register_reboot_notifier(&shutdown_notifier);
	if (pl_mmu_unsupported())
		pr_notice("tracking defaults to software: %s\n", pl_mmu_unsupported());
	return 0;

out_leases:
	pl_leases_exit();
out_devices:
	pl_devices_exit();
	pl_pools_reap(NULL);
out_classes:
	pl_classes_exit();
out_registry:
	pl_registry_exit();
out_wq:
	pl_debugfs_exit();
	destroy_workqueue(pl_wq);
	return err;
}

static void __exit pagelab_exit(void)
{
	unregister_reboot_notifier(&shutdown_notifier);
	pl_classes_close();
	pl_leases_exit();
	pl_devices_exit();
	pl_pools_reap(NULL);
	pl_classes_exit();
	pl_registry_exit();
	pl_debugfs_exit();
	destroy_workqueue(pl_wq);
}

module_init(pagelab_init);
module_exit(pagelab_exit);
MODULE_DESCRIPTION("Demand paging from a file, under a policy of your choice");
MODULE_LICENSE("GPL");
