// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/pagelab-control: devices and pools that go when their maker does, even if
 * it is killed. A lease is the address of the maker's open file, and becomes
 * pl_expired_lease when that is closed.
 */
#include <linux/miscdevice.h>

#include "device.h"

#define RETRY_TIME (HZ / 4)

const char pl_expired_lease;

static void reap(struct work_struct *work);

static DECLARE_DELAYED_WORK(reaper, reap);
/* Guards "reaping": the module's exit removes what is left itself, and alone. */
static DEFINE_SPINLOCK(reaper_lock);
static bool reaping = true;

static void reap_in(unsigned long delay)
{
	spin_lock(&reaper_lock);
	if (reaping && delay)
		queue_delayed_work(pl_wq, &reaper, delay);
	else if (reaping)
		mod_delayed_work(pl_wq, &reaper, 0);
	spin_unlock(&reaper_lock);
}

void pl_reap_leases(void)
{
	reap_in(0);
}

/* Passes over a device with I/O under way: one stuck disk must not hold up the others. */
static void reap_device(struct pl_device *dev, void *unused)
{
	struct pl_why why = {};
	bool abandoned, unsaved, idle;

	pl_lock(dev);
	/* One that is open calls for another round at its last close. */
	abandoned = dev->lease == &pl_expired_lease && !dev->opens;
	unsaved = pl_unsaved(dev) && !pl_is_scratch(dev);
	idle = pl_quiet(dev) && !unsaved;
	/* Its file may have been given a name since the last close. */
	if (abandoned && unsaved)
		queue_delayed_work(pl_wq, &dev->closer, 0);
	pl_unlock(dev);
	if (!abandoned || (idle && !pl_device_remove(dev->pager.id, &pl_expired_lease, &why)))
		return;
	if (why.text[0])
		dev_warn_ratelimited(&dev->node, "%s\n", why.text);
	reap_in(RETRY_TIME);
}

static void reap(struct work_struct *work)
{
	pl_visit_devices(reap_device, NULL);
	pl_pools_reap(&pl_expired_lease);
}

static int control_open(struct inode *inode, struct file *file)
{
	return pl_has_loaded(THIS_MODULE) ? 0 : -ENXIO;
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

static void expire(struct pl_device *dev, void *lease)
{
	pl_lock(dev);
	if (dev->lease == lease)
		WRITE_ONCE(dev->lease, &pl_expired_lease);
	pl_unlock(dev);
}

static int control_release(struct inode *inode, struct file *file)
{
	pl_visit_devices(expire, file);
	pl_pools_change_lease(file, &pl_expired_lease);
	pl_reap_leases();
	return 0;
}

static const struct file_operations control_fops = {
	.owner		= THIS_MODULE,
	.open		= control_open,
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
	cancel_delayed_work_sync(&reaper);
}
