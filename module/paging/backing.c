// SPDX-License-Identifier: GPL-2.0
/*
 * The backing file. I/O calls the file's own operations, as the loop driver
 * does: permission was settled when the file was opened, and must not depend on
 * whose fault it is.
 */
#include <linux/blkdev.h>
#include <linux/cred.h>
#include <linux/file.h>
#include <linux/magic.h>
#include <linux/namei.h>
#include <linux/pagemap.h>
#include <linux/uio.h>

#include "backing.h"
#include "compat.h"

/* Guards the list of attached files. Two devices on one file would overwrite each other. */
static DEFINE_MUTEX(attached_lock);
static LIST_HEAD(attached);

static bool is_block(const struct file *file)
{
	return S_ISBLK(file_inode(file)->i_mode);
}

static bool is_tmpfs(const struct file *file)
{
	return !is_block(file) && file_inode(file)->i_sb->s_magic == TMPFS_MAGIC;
}

/* It checks the type first, since opening a FIFO can block and opening a tape rewinds it. */
static struct file *open_path(const struct path *path)
{
	struct inode *inode = d_inode(path->dentry);
	int flags = O_LARGEFILE | (S_ISBLK(inode->i_mode) ? O_EXCL : 0);
	struct file *file;

	if (S_ISDIR(inode->i_mode))
		return ERR_PTR(-EISDIR);
	/* SB_I_NOEXEC marks procfs and sysfs, whose files only look regular. */
	if (!S_ISBLK(inode->i_mode) &&
	    (!S_ISREG(inode->i_mode) || (inode->i_sb->s_iflags & SB_I_NOEXEC)))
		return ERR_PTR(-EINVAL);

	file = file_open_root(path, "", flags | O_RDWR, 0);
	switch (PTR_ERR_OR_ZERO(file)) {
	case -EACCES:
	case -EPERM:
	case -EROFS:
	case -ETXTBSY:
		return file_open_root(path, "", flags | O_RDONLY, 0);
	}
	return file;
}

static bool can_bypass_cache(struct file *file)
{
	struct kstat stat;

	if (!(file->f_mode & FMODE_CAN_ODIRECT) || is_tmpfs(file))
		return false;
	if (is_block(file))
		return bdev_logical_block_size(I_BDEV(file->f_mapping->host)) <= PAGE_SIZE;
	if (vfs_getattr(&file->f_path, &stat, STATX_DIOALIGN, AT_STATX_SYNC_AS_STAT))
		return false;
	return !(stat.result_mask & STATX_DIOALIGN) ||
	       (stat.dio_offset_align && stat.dio_offset_align <= PAGE_SIZE);
}

static int add_to_attached(struct pl_backing *backing)
{
	struct pl_backing *other;
	int err = 0;

	mutex_lock(&attached_lock);
	list_for_each_entry(other, &attached, node)
		if (other->file->f_mapping == backing->file->f_mapping)
			err = -EBUSY;
	if (!err)
		list_add(&backing->node, &attached);
	mutex_unlock(&attached_lock);
	return err;
}

static int check_and_set_up(struct pl_backing *backing, struct file *file, const char *name,
			    struct pl_why *why)
{
	struct inode *host = file->f_mapping->host;

	backing->file = file;
	backing->size = i_size_read(host);
	if (!file->f_op->read_iter)
		return pl_refuse(why, -EINVAL, "the kernel cannot read %s", name);
	if (!backing->size)
		return pl_refuse(why, -EINVAL, "%s is empty", name);
	if (IS_SWAPFILE(host))
		return pl_refuse(why, -EBUSY, "%s is in use as swap", name);

	backing->writable = (file->f_mode & FMODE_WRITE) && file->f_op->write_iter &&
			    !(is_block(file) && bdev_read_only(I_BDEV(host)));
	backing->can_direct = can_bypass_cache(file);
	/*
	 * Updating the access time would make a read wait for the journal. And the page cache
	 * must not read ahead, since that is a setting of the device.
	 */
	spin_lock(&file->f_lock);
	file->f_flags |= O_NOATIME;
	file->f_mode |= FMODE_RANDOM;
	spin_unlock(&file->f_lock);
	if (add_to_attached(backing))
		return pl_refuse(why, -EBUSY, "%s is already attached", name);
	return 0;
}

struct pl_backing *pl_backing_open(const char *name, struct pl_why *why)
{
	struct pl_backing *backing;
	struct file *file;
	struct path path;
	int err = kern_path(name, LOOKUP_FOLLOW, &path);

	if (err)
		return ERR_PTR(err);
	file = open_path(&path);
	path_put(&path);
	if (file == ERR_PTR(-EINVAL))
		pl_refuse(why, -EINVAL, "%s is neither a regular file nor a block device", name);
	if (file == ERR_PTR(-EBUSY))
		pl_refuse(why, -EBUSY, "%s is mounted, or already attached", name);
	if (IS_ERR(file))
		return ERR_CAST(file);

	backing = kzalloc(sizeof(*backing), GFP_KERNEL);
	err = backing ? check_and_set_up(backing, file, name, why) : -ENOMEM;
	if (err) {
		kfree(backing);
		fput(file);
		return ERR_PTR(err);
	}
	return backing;
}

void pl_backing_close(struct pl_backing *backing)
{
	mutex_lock(&attached_lock);
	list_del(&backing->node);
	mutex_unlock(&attached_lock);
	fput(backing->file);
	kfree(backing);
}

void pl_backing_set_direct(struct pl_backing *backing, bool direct)
{
	WRITE_ONCE(backing->direct, direct && backing->can_direct);
}

static loff_t start_of(const struct pl_extent *extent)
{
	return (loff_t)extent->first << PAGE_SHIFT;
}

size_t pl_backing_bytes(const struct pl_backing *backing, const struct pl_extent *extent)
{
	return min_t(loff_t, extent->count * PAGE_SIZE, backing->size - start_of(extent));
}

static void prepare(struct pl_backing *backing, const struct pl_extent *extent,
		    struct kiocb *iocb, struct iov_iter *iter, unsigned int direction, bool direct)
{
	/* Direct I/O wants whole blocks; a read past the end comes back short. */
	size_t bytes = direct ? extent->count * PAGE_SIZE : pl_backing_bytes(backing, extent);

	init_sync_kiocb(iocb, backing->file);
	iocb->ki_pos = start_of(extent);
	if (direct)
		iocb->ki_flags |= IOCB_DIRECT;
	iov_iter_bvec(iter, direction, extent->pages, extent->count, bytes);
}

ssize_t pl_backing_try_read(struct pl_backing *backing, const struct pl_extent *extent,
			    struct kiocb *iocb, void (*complete)(struct kiocb *, long))
{
	bool direct = READ_ONCE(backing->direct);
	struct file *file = backing->file;
	struct iov_iter iter;

	prepare(backing, extent, iocb, &iter, ITER_DEST, direct);
	if (direct)
		iocb->ki_complete = complete;
	if (!is_tmpfs(file)) {
		if (!(file->f_mode & FMODE_NOWAIT))
			return -EAGAIN;
		iocb->ki_flags |= IOCB_NOWAIT | (direct ? 0 : IOCB_NOIO);
	}
	return file->f_op->read_iter(iocb, &iter);
}

static void drop_cached(struct pl_backing *backing, const struct pl_extent *extent)
{
	invalidate_mapping_pages(backing->file->f_mapping, extent->first,
				 extent->first + extent->count - 1);
}

/*
 * A file is read through the page cache, even under direct_io: a direct read
 * takes i_rwsem, which the task that waits for this page may hold.
 */
int pl_backing_read(struct pl_backing *backing, const struct pl_extent *extent)
{
	const struct cred *saved = override_creds(backing->file->f_cred);
	loff_t end = start_of(extent) + pl_backing_bytes(backing, extent);
	bool direct = READ_ONCE(backing->direct);
	struct file *file = backing->file;
	struct iov_iter iter;
	struct kiocb iocb;
	ssize_t done;

	prepare(backing, extent, &iocb, &iter, ITER_DEST, direct && is_block(file));
	do {
		/* XFS and NFS take i_rwsem for a buffered read too. filemap_read() does not. */
		if (!is_block(file) && !is_tmpfs(file) && file->f_mapping->a_ops->read_folio &&
		    pl_backing_locked(backing))
			done = filemap_read(&iocb, &iter, 0);
		else
			done = file->f_op->read_iter(&iocb, &iter);
	} while (done > 0 && iocb.ki_pos < end);
	if (direct)
		drop_cached(backing, extent);
	revert_creds(saved);
	/* A read gives no bytes if someone else has truncated the file. */
	return done > 0 ? 0 : done ?: -EIO;
}

int pl_backing_write(struct pl_backing *backing, const struct pl_extent *extent)
{
	loff_t start = start_of(extent), end = start + pl_backing_bytes(backing, extent);
	bool direct = READ_ONCE(backing->direct), partial = offset_in_page(end);
	struct file *file = backing->file;
	const struct cred *saved;
	struct iov_iter iter;
	struct kiocb iocb;
	ssize_t done;

	/* Someone else has truncated the file, and our write must not make it grow again. */
	if (end > i_size_read(file->f_mapping->host))
		return -EIO;

	saved = override_creds(file->f_cred);
	/* Direct I/O cannot write part of a page, so the file's tail goes through the cache. */
	prepare(backing, extent, &iocb, &iter, ITER_SOURCE, direct && !partial);
	file_start_write(file);
	do {
		done = file->f_op->write_iter(&iocb, &iter);
	} while (done > 0 && iov_iter_count(&iter));
	file_end_write(file);

	done = done > 0 ? 0 : done ?: -EIO;
	if (!done && direct && partial) {
		done = filemap_write_and_wait_range(file->f_mapping, start, end - 1);
		drop_cached(backing, extent);
	}
	revert_creds(saved);
	return done;
}

int pl_backing_flush(struct pl_backing *backing)
{
	return backing->file->f_op->fsync ? vfs_fsync(backing->file, 0) : 0;
}
