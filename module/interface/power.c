// SPDX-License-Identifier: GPL-2.0
/*
 * Saving dirty pages at a shutdown and before a hibernation. Programs that are still
 * running have not closed their devices, so nothing else would save their pages.
 */
#include <linux/reboot.h>
#include <linux/suspend.h>

#include "devices.h"
#include "power.h"

static bool hibernating;

static void save(struct pl_device *dev, void *wait)
{
	pl_device_save_at_shutdown(dev, *(bool *)wait);
}

/* All devices start to write before we wait for any. */
static void save_all(void)
{
	pl_visit_devices(save, &(bool){ false });
	pl_visit_devices(save, &(bool){ true });
}

/*
 * A hibernation ends with a shutdown too. By then memory has been copied to the disk, and the
 * filesystems must stay as that copy knows them. Our workers are frozen, so we must not wait.
 */
static int on_shutdown(struct notifier_block *block, unsigned long event, void *unused)
{
	if (!READ_ONCE(hibernating))
		save_all();
	return NOTIFY_DONE;
}

/* The machine may never resume, which is why the kernel also writes its own dirty pages now. */
static int on_sleep(struct notifier_block *block, unsigned long event, void *unused)
{
	if (event == PM_HIBERNATION_PREPARE)
		save_all();
	WRITE_ONCE(hibernating, event == PM_HIBERNATION_PREPARE);
	return NOTIFY_DONE;
}

static struct notifier_block shutdown_notifier = { .notifier_call = on_shutdown };
static struct notifier_block sleep_notifier = { .notifier_call = on_sleep };

void pl_power_init(void)
{
	register_pm_notifier(&sleep_notifier);
	register_reboot_notifier(&shutdown_notifier);
}

void pl_power_exit(void)
{
	unregister_reboot_notifier(&shutdown_notifier);
	unregister_pm_notifier(&sleep_notifier);
}
