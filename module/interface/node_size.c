// SPDX-License-Identifier: GPL-2.0
/*
 * A character device has size 0. A program such as SQLite takes that for an empty file, and
 * writes a new database over the old one. stat() never reaches a driver, so the size is put
 * into the inode of the node.
 */
#include <linux/namei.h>

#include "interface.h"
#include "node_size.h"

void pl_show_size_at(const struct path *node, loff_t size)
{
	struct inode *inode = d_inode(node->dentry);
	struct kstat stat;

	inode_lock(inode);
	i_size_write(inode, size);
	/* XFS and overlayfs keep a node's size elsewhere, and go on showing 0. */
	if (vfs_getattr_nosec(node, &stat, STATX_SIZE, AT_STATX_SYNC_AS_STAT) || stat.size != size)
		i_size_write(inode, 0);
	inode_unlock(inode);
}

bool pl_shows_size(struct inode *node, loff_t size)
{
	bool shown;

	inode_lock_shared(node);
	shown = i_size_read(node) == size;
	inode_unlock_shared(node);
	return shown;
}

/* Any other node of the device gets its size when it is opened. */
void pl_show_size(struct pl_interface *iface)
{
	char name[32];
	struct inode *inode;
	struct path path;

	lockdep_assert_held(&iface->dev.config_lock);
	snprintf(name, sizeof(name), "/dev/%s", dev_name(&iface->node));
	if (kern_path(name, LOOKUP_FOLLOW, &path))
		return;
	inode = d_inode(path.dentry);
	if (S_ISCHR(inode->i_mode) && inode->i_rdev == iface->node.devt)
		pl_show_size_at(&path, i_size_read(iface->dev.paging.inode));
	path_put(&path);
}
