// SPDX-License-Identifier: GPL-2.0
/*
 * The filesystem type. All mounts of a device share one superblock, and so one inode,
 * which makes a lock that is taken through one of them hold in the others.
 */
#include <linux/fs_context.h>
#include <linux/statfs.h>

#include "attributes.h"
#include "devices.h"
#include "lease.h"
#include "mount.h"
#include "mounted_file.h"
#include "paging/inode.h"

static int pl_statfs(struct dentry *dentry, struct kstatfs *buf)
{
	int err = vfs_statfs(&pl_mounted_paging(dentry->d_sb)->backing->file->f_path, buf);

	buf->f_type = PAGELAB_FS_MAGIC;
	return err;
}

static int pl_sync_fs(struct super_block *sb, int wait)
{
	struct pl_paging *paging = pl_mounted_paging(sb);
	int err;

	/* The last unmount may be that of an exiting task, so it has a wait of its own that ends. */
	if (!wait || !atomic_read(&sb->s_active))
		return 0;
	pl_lock(paging);
	err = pl_sync(paging, 0, ULONG_MAX);
	pl_unlock(paging);
	return err;
}

static const struct super_operations pl_super_ops = {
	.statfs		= pl_statfs,
	.sync_fs	= pl_sync_fs,
};

static void unmount(struct pl_device *dev)
{
	pl_device_unmount(dev);
	if (pl_lease_expired(dev))
		pl_wake_reaper();
}

static int make_root(struct super_block *sb)
{
	struct pl_paging *paging = pl_mounted_paging(sb);
	struct inode *inode = new_inode(sb);
	int err;

	if (!inode)
		return -ENOMEM;
	inode->i_ino = file_inode(paging->backing->file)->i_ino;
	inode->i_mode = S_IFREG;
	inode->i_op = &pl_mounted_iops;
	inode->i_fop = &pl_mounted_fops;
	/* The times are the backing file's. */
	inode->i_flags |= S_NOATIME | S_NOCMTIME;
	i_size_write(inode, i_size_read(paging->inode));
	err = pl_copy_owner_and_mode(inode);
	if (err) {
		iput(inode);
		return err;
	}
	sb->s_root = d_make_root(inode);
	return sb->s_root ? 0 : -ENOMEM;
}

static int set_up(struct super_block *sb, struct fs_context *fc)
{
	struct pl_paging *paging = pl_mounted_paging(sb);
	int err;

	pl_lock(paging);
	err = pl_check_size(paging);
	pl_unlock(paging);
	if (err) {
		errorfc(fc, "the file's size has changed since it was attached");
		return err;
	}
	sb->s_magic = PAGELAB_FS_MAGIC;
	sb->s_op = &pl_super_ops;
	sb->s_blocksize = PAGE_SIZE;
	sb->s_blocksize_bits = PAGE_SHIFT;
	sb->s_maxbytes = pl_data_inode(paging->backing)->i_sb->s_maxbytes;
	sb->s_time_gran = 1;
	if (!paging->backing->writable)
		sb->s_flags |= SB_RDONLY;
	return make_root(sb);
}

/* A superblock that has a root keeps the device in memory, and its file attached. */
static int fill_super(struct super_block *sb, struct fs_context *fc)
{
	struct pl_interface *iface = pl_mounted(sb);
	int err = pl_device_mount(&iface->dev);

	if (err == -ENXIO) {
		errorfc(fc, "%s has no backing file", fc->source);
		dev_warn_ratelimited(&iface->node, "cannot be mounted with no backing file\n");
	}
	if (err)
		return err;
	err = set_up(sb, fc);
	if (err)
		unmount(&iface->dev);
	else
		get_device(&iface->node);
	return err;
}

static void pl_kill_sb(struct super_block *sb)
{
	struct pl_interface *iface = sb->s_root ? pl_mounted(sb) : NULL;

	kill_anon_super(sb);
	if (iface) {
		unmount(&iface->dev);
		put_device(&iface->node);
	}
}

/* Takes "pagelab3" or "/dev/pagelab3". */
static struct pl_interface *device_called(const char *name)
{
	u8 number;

	name += str_has_prefix(name, "/dev/");
	if (!str_has_prefix(name, "pagelab") || kstrtou8(name + strlen("pagelab"), 10, &number))
		return NULL;
	return pl_get_device(number);
}

/* As with a disk, a second mount cannot be writable if the first was read-only. */
static int check_read_only(struct fs_context *fc)
{
	struct super_block *sb = fc->root->d_sb;

	if (!sb_rdonly(sb) || (fc->sb_flags & SB_RDONLY) || !pl_mounted_paging(sb)->backing->writable)
		return 0;
	errorfc(fc, "%s is already mounted read-only", fc->source);
	dput(fc->root);
	fc->root = NULL;
	deactivate_locked_super(sb);
	return -EBUSY;
}

static int pl_get_tree(struct fs_context *fc)
{
	struct pl_interface *iface = device_called(fc->source ?: "");
	int err;

	if (!iface) {
		errorfc(fc, "the source must be a device that exists, such as pagelab0");
		return -ENOENT;
	}
	err = get_tree_keyed(fc, fill_super, iface) ?: check_read_only(fc);
	put_device(&iface->node);
	return err;
}

static int pl_reconfigure(struct fs_context *fc)
{
	bool wants_writing = (fc->sb_flags_mask & SB_RDONLY) && !(fc->sb_flags & SB_RDONLY);
	struct super_block *sb = fc->root->d_sb;

	if (wants_writing && !pl_mounted_paging(sb)->backing->writable)
		return -EROFS;
	return sync_filesystem(sb);
}

static const struct fs_context_operations pl_context_ops = {
	.get_tree	= pl_get_tree,
	.reconfigure	= pl_reconfigure,
};

static int pl_init_fs_context(struct fs_context *fc)
{
	fc->ops = &pl_context_ops;
	return 0;
}

/* Without FS_USERNS_MOUNT, only the machine's own root may mount it. */
static struct file_system_type pl_fs_type = {
	.owner			= THIS_MODULE,
	.name			= "pagelab",
	.init_fs_context	= pl_init_fs_context,
	.kill_sb		= pl_kill_sb,
};

int pl_mounts_init(void)
{
	return register_filesystem(&pl_fs_type);
}

void pl_mounts_exit(void)
{
	unregister_filesystem(&pl_fs_type);
}
