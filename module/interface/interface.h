/* SPDX-License-Identifier: GPL-2.0 */
/* A device together with all that users reach it by: its node, a mount, sysfs and debugfs. */
#ifndef PAGELAB_INTERFACE_INTERFACE_H
#define PAGELAB_INTERFACE_INTERFACE_H

#include <linux/cdev.h>
#include <linux/device.h>

#include "device/device.h"
#include "params.h"

/* The memory lasts as long as @node has a reference, which may be after the device's removal. */
struct pl_interface {
	struct device node;
	struct cdev cdev;
	struct dentry *debugfs;
	struct pl_param_files params;	/* under config_lock, until the device is removed */
	struct mutex write_lock;	/* of the mounted file; see mounted_file.c */
	struct task_struct *splicer;	/* holds that lock across several writes */
	struct pl_device dev;
};

static inline struct pl_interface *pl_interface_of(struct device *node)
{
	return container_of(node, struct pl_interface, node);
}

/* The device that a superblock shows. It has a backing file for as long as it is mounted. */
static inline struct pl_interface *pl_mounted(const struct super_block *sb)
{
	return sb->s_fs_info;
}

static inline struct pl_paging *pl_mounted_paging(const struct super_block *sb)
{
	return &pl_mounted(sb)->dev.paging;
}

#endif
