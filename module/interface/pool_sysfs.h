/* SPDX-License-Identifier: GPL-2.0 */
/* The files in a pool's sysfs folder. The folder's driver data is the pool. */
#ifndef PAGELAB_INTERFACE_POOL_SYSFS_H
#define PAGELAB_INTERFACE_POOL_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group *pl_pool_groups[];

/* Fills in the groups. Call it before the first pool is made. */
void pl_pool_sysfs_init(void);

#endif
