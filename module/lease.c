// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/pagelab-control: devices and pools that go when their maker does, even if
 * it is killed. A lease is the address of the maker's open file, and becomes
 * pl_expired_lease when that is closed.
 */
#include <linux/miscdevice.h>

#include "device.h"

const char pl_expired_lease;

/* One stuck disk must not hold up the others' removal. */
static bool can_go(unsigned int number)
{
	struct pl_device *dev = pl_device_get(number);
	bool saved;

	if (!dev)
		return false;
	pl_lock(dev);
	saved = pl_is_scratch(dev) || !pl_unsaved(dev);
	pl_unlock(dev);
	put_device(&dev->node);
	return saved;
}

static void reap(struct work_struct *work)
{
	unsigned int number;
	struct pl_why why;

	/* One that is open or unsaved calls for another round when that ends. */
	for (number = 0; number < PL_MAX_PAGERS; number++)
		if (can_go(number))
			pl_device_remove(number, &pl_expired_lease, &why);
	pl_pools_reap(&pl_expired_lease);
}

static DECLARE_WORK(reaper, reap);
/* Guards "reaping": the module's exit removes what is left itself, and alone. */
static DEFINE_SPINLOCK(reaper_lock);
static bool reaping = true;

void pl_reap_leases(void)
{
	spin_lock(&reaper_lock);
	if (reaping)
		queue_work(pl_wq, &reaper);
	spin_unlock(&reaper_lock);
}

static long control_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct pl_why why;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	switch (command) {
	case PAGELAB_LEASE_DEVICE:
		return pl_device_add(PL_ANY_NUMBER, file);
	case PAGELAB_LEASE_POOL:
		return pl_pool_add(NULL, file, &why);
	}
	return -ENOTTY;
}

static int control_release(struct inode *inode, struct file *file)
{
	unsigned int number;

	for (number = 0; number < PL_MAX_PAGERS; number++) {
		struct pl_device *dev = pl_device_get(number);

		if (!dev)
			continue;
		pl_lock(dev);
		if (dev->lease == file)
			WRITE_ONCE(dev->lease, &pl_expired_lease);
		pl_unlock(dev);
		put_device(&dev->node);
	}
	pl_pools_change_lease(file, &pl_expired_lease);
	pl_reap_leases();
	return 0;
}

static const struct file_operations control_fops = {
	.owner		= THIS_MODULE,
	.release	= control_release,
	.unlocked_ioctl	= control_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};

static struct miscdevice control = {
	.minor	= MISC_DYNAMIC_MINOR,
	.name	= "pagelab-control",
	.fops	= &control_fops,
};

int pl_leases_init(void)
{
	return misc_register(&control);
}

void pl_leases_exit(void)
{
	misc_deregister(&control);
	spin_lock(&reaper_lock);
	reaping = false;
	spin_unlock(&reaper_lock);
	cancel_work_sync(&reaper);
}
