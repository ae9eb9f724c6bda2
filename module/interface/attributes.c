// SPDX-License-Identifier: GPL-2.0
/*
 * A mounted device has the owner, the mode and the times of its backing file. Each question and
 * each change is passed on with the caller's own credentials, so that file's rules decide.
 * The inode keeps a copy of the owner and the mode, since exec and write() read them there.
 */
#include "attributes.h"
#include "compat.h"
#include "interface.h"
#include "node_size.h"

#define KILLS_PRIVILEGE	(ATTR_KILL_SUID | ATTR_KILL_SGID)
/* What a truncation asks for by itself. */
#define TRUNCATION	(ATTR_SIZE | ATTR_MTIME | ATTR_CTIME | ATTR_FILE | ATTR_OPEN)

static int stat_backing(const struct inode *inode, struct kstat *stat, u32 mask, unsigned int flags)
{
	int err = vfs_getattr(&pl_mounted_paging(inode->i_sb)->backing->file->f_path, stat,
			      mask & (STATX_BASIC_STATS | STATX_BTIME), flags & AT_STATX_SYNC_TYPE);

	/* It may be a block device. */
	if (!err)
		stat->mode = S_IFREG | (stat->mode & S_IALLUGO);
	return err;
}

static int stat_owner_and_mode(const struct inode *inode, struct kstat *stat)
{
	return stat_backing(inode, stat, STATX_MODE | STATX_UID | STATX_GID, AT_STATX_SYNC_AS_STAT);
}

static int copy_while_locked(struct inode *inode)
{
	struct kstat stat;
	int err = stat_owner_and_mode(inode, &stat);

	if (err)
		return err;
	inode->i_uid = stat.uid;
	inode->i_gid = stat.gid;
	inode->i_mode = stat.mode;
	return 0;
}

int pl_copy_owner_and_mode(struct inode *inode)
{
	struct kstat stat;
	int err = stat_owner_and_mode(inode, &stat);

	if (err || (stat.mode == inode->i_mode && uid_eq(stat.uid, inode->i_uid) &&
		    gid_eq(stat.gid, inode->i_gid)))
		return err;
	inode_lock(inode);
	err = copy_while_locked(inode);
	inode_unlock(inode);
	return err;
}

static int pl_permission(struct pl_idmap *idmap, struct inode *inode, int mask)
{
	/* A walk that holds no reference could still be here after the device has gone. */
	if (mask & MAY_NOT_BLOCK)
		return -ECHILD;
	return file_permission(pl_mounted_paging(inode->i_sb)->backing->file, mask);
}

static int pl_getattr(struct pl_idmap *idmap, const struct path *path, struct kstat *stat,
		      u32 mask, unsigned int flags)
{
	struct inode *inode = d_inode(path->dentry);
	struct pl_paging *paging = pl_mounted_paging(inode->i_sb);
	struct timespec64 stored = {};
	int err;

	/* Once a page is clean, its write has set the backing file's times. */
	pl_lock(paging);
	if (paging->pager.count[PL_DIRTY])
		stored = paging->writeback.last_store;
	pl_unlock(paging);

	err = stat_backing(inode, stat, mask, flags);
	if (err)
		return err;
	if (stored.tv_sec && timespec64_compare(&stored, &stat->mtime) > 0)
		stat->mtime = stored;
	if (timespec64_compare(&stored, &stat->ctime) > 0)
		stat->ctime = stored;
	stat->dev = inode->i_sb->s_dev;
	stat->ino = inode->i_ino;
	stat->rdev = 0;
	stat->size = i_size_read(inode);
	return 0;
}

void pl_spread_size(struct inode *inode)
{
	struct pl_paging *paging = pl_mounted_paging(inode->i_sb);

	pl_lock(paging);
	pl_publish_size(paging);
	pl_unlock(paging);
	i_size_write(inode, i_size_read(paging->inode));
	pl_show_size(pl_mounted(inode->i_sb));
}

static int truncate(struct inode *inode, loff_t size)
{
	struct pl_paging *paging = pl_mounted_paging(inode->i_sb);
	int err = inode_newsize_ok(inode, size);

	if (err)
		return err;
	if (paging->backing->home == PL_BLOCK_DEVICE)
		return size == i_size_read(inode) ? 0 : -EINVAL;
	pl_lock(paging);
	err = pl_resize(paging, size);
	pl_unlock(paging);
	pl_spread_size(inode);
	return err;
}

static int pass_on(struct inode *inode, struct iattr change)
{
	struct pl_paging *paging = pl_mounted_paging(inode->i_sb);
	int err = 0;

	change.ia_valid &= ~(ATTR_SIZE | ATTR_FILE | ATTR_OPEN);
	/* The kernel has worked out the new mode from our copy, and will do so again from the file. */
	if (change.ia_valid & KILLS_PRIVILEGE)
		change.ia_valid &= ~ATTR_MODE;

	/* A later write-back would undo the time that is being set. */
	if (change.ia_valid & ATTR_MTIME_SET) {
		pl_lock(paging);
		err = pl_write_range(paging, 0, ULONG_MAX);
		pl_unlock(paging);
	}
	return err ?: pl_backing_change(paging->backing, &change) ?: copy_while_locked(inode);
}

static int pl_setattr(struct pl_idmap *idmap, struct dentry *dentry, struct iattr *change)
{
	struct inode *inode = d_inode(dentry);
	bool truncates = change->ia_valid & ATTR_SIZE;
	int err = 0;

	if (!truncates || (change->ia_valid & ~TRUNCATION))
		err = pass_on(inode, *change);
	return err ?: truncates ? truncate(inode, change->ia_size) : 0;
}

const struct inode_operations pl_mounted_iops = {
	.permission	= pl_permission,
	.getattr	= pl_getattr,
	.setattr	= pl_setattr,
};
