/* SPDX-License-Identifier: GPL-2.0 */
/* The files in a device's sysfs folder. */
#ifndef PAGELAB_INTERFACE_SYSFS_H
#define PAGELAB_INTERFACE_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group *pl_device_groups[];

/* Fills in the groups. Call it before the first device is made. */
void pl_sysfs_init(void);

#endif
