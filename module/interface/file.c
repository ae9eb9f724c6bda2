// SPDX-License-Identifier: GPL-2.0
/* The device as a file of fixed size: open, read, write, fsync, fadvise and ioctl. */
#include <linux/fadvise.h>
#include <linux/highmem.h>
#include <linux/pagemap.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>
#include <linux/uio.h>

#include "core/clean.h"
#include "fault.h"
#include "file.h"
#include "interface.h"
#include "lease.h"
#include "node_size.h"
#include "paging/access.h"

static struct pl_paging *paging_of(const struct file *file)
{
	struct pl_device *dev = file->private_data;

	return &dev->paging;
}

static int pl_open(struct inode *inode, struct file *file)
{
	struct pl_device *dev = &container_of(inode->i_cdev, struct pl_interface, cdev)->dev;
	int err = pl_device_open(dev);

	if (err)
		return err;
	file->private_data = dev;
	file->f_mapping = dev->paging.inode->i_mapping;
	file->f_wb_err = filemap_sample_wb_err(file->f_mapping);
	file->f_mode |= FMODE_ATOMIC_POS | FMODE_CAN_ODIRECT;
	pl_show_size_at(inode, i_size_read(dev->paging.inode));
	return 0;
}

/* The file's reference on the cdev keeps @dev in memory, even if it is removed at once. */
static int pl_release(struct inode *inode, struct file *file)
{
	struct pl_device *dev = file->private_data;

	if (pl_device_close(dev) && pl_lease_expired(dev))
		pl_wake_reaper();
	return 0;
}

/*
 * Returns the page's folio with a reference. No lock may be held over the copy that follows,
 * since the user's buffer may be a mapping of this very device.
 */
static struct folio *pin_page(struct pl_paging *paging, pgoff_t page, bool write)
{
	struct pl_access access = { .page = page, .write = write, .in_kernel = true };
	struct folio *folio;
	int frame;

	pl_lock(paging);
	pl_unmap_others(paging, page);
	frame = pl_access_page(paging, &access);
	folio = frame < 0 ? ERR_PTR(frame) : pl_frame(paging->pager.table, frame)->data;
	if (frame >= 0) {
		folio_get(folio);
		if (write)
			pl_dirty(&paging->pager, frame);
	}
	pl_wake_daemon(paging, false);
	pl_unlock(paging);
	return folio;
}

static ssize_t transfer(struct kiocb *iocb, struct iov_iter *iter, bool write)
{
	struct pl_paging *paging = paging_of(iocb->ki_filp);
	loff_t start = iocb->ki_pos;
	int err = 0;

	while (!err && iov_iter_count(iter) && iocb->ki_pos < paging->backing->size) {
		size_t offset = offset_in_page(iocb->ki_pos), copied;
		size_t bytes = min3((u64)(PAGE_SIZE - offset), (u64)iov_iter_count(iter),
				    (u64)(paging->backing->size - iocb->ki_pos));
		struct folio *folio = pin_page(paging, iocb->ki_pos >> PAGE_SHIFT, write);
		char *data;

		if (IS_ERR(folio)) {
			err = PTR_ERR(folio);
			break;
		}
		/* copy_page_to_iter() could lend the page itself to a pipe, so copy the bytes. */
		data = kmap_local_folio(folio, offset);
		copied = write ? copy_from_iter(data, bytes, iter) : copy_to_iter(data, bytes, iter);
		kunmap_local(data);
		flush_dcache_folio(folio);
		folio_put(folio);

		iocb->ki_pos += copied;
		if (copied < bytes)
			err = -EFAULT;
		else if (fatal_signal_pending(current))
			err = -EINTR;
		cond_resched();
	}
	return iocb->ki_pos - start ?: err;
}

static ssize_t pl_read_iter(struct kiocb *iocb, struct iov_iter *to)
{
	struct pl_paging *paging = paging_of(iocb->ki_filp);

	return paging->backing ? transfer(iocb, to, false) : -ENXIO;
}

static int write_out(struct file *file, loff_t start, loff_t end, bool durably)
{
	struct pl_paging *paging = paging_of(file);
	int err, earlier;

	pl_lock(paging);
	err = (durably ? pl_sync : pl_write_range)(paging, start >> PAGE_SHIFT, end >> PAGE_SHIFT);
	pl_unlock(paging);
	if (!durably || err == -EINTR)
		return err;
	/* As on any file, each open file is told once of a failed flush, whoever had asked for it. */
	earlier = file_check_and_advance_wb_err(file);
	return err ?: earlier;
}

static ssize_t pl_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	struct pl_paging *paging = paging_of(iocb->ki_filp);
	ssize_t done;

	if (!paging->backing)
		return -ENXIO;
	if (!paging->backing->writable)
		return -EROFS;
	if (!pl_can_show_size(file_inode(iocb->ki_filp))) {
		dev_warn_ratelimited(paging->log,
				     "a node on %s shows size 0, so write() is refused; use /dev\n",
				     file_inode(iocb->ki_filp)->i_sb->s_type->name);
		return -EPERM;
	}
	if (!iov_iter_count(from))
		return 0;
	if (iocb->ki_pos >= paging->backing->size || (iocb->ki_flags & IOCB_APPEND))
		return -ENOSPC;

	done = transfer(iocb, from, true);
	if (done > 0 &&
	    (iocb_is_dsync(iocb) || READ_ONCE(paging->pager.setting[PL_SET_WRITE_THROUGH])))
		return write_out(iocb->ki_filp, iocb->ki_pos - done, iocb->ki_pos - 1,
				 iocb_is_dsync(iocb)) ?: done;
	return done;
}

static int pl_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct pl_paging *paging = paging_of(file);

	if (!paging->backing)
		return -ENXIO;
	return start <= end ? write_out(file, start, end, true) : 0;
}

/* madvise(MADV_WILLNEED) comes here too. */
static int pl_fadvise(struct file *file, loff_t offset, loff_t length, int advice)
{
	struct pl_paging *paging = paging_of(file);
	u64 end = length ? (u64)offset + length : LLONG_MAX;
	int err;

	if (offset < 0 || length < 0 || advice < 0 || advice > POSIX_FADV_NOREUSE)
		return -EINVAL;
	if (advice != POSIX_FADV_WILLNEED)
		return 0;
	pl_lock(paging);
	err = pl_preload(paging, offset >> PAGE_SHIFT,
			 ((end - 1) >> PAGE_SHIFT) - (offset >> PAGE_SHIFT) + 1);
	pl_unlock(paging);
	return err;
}

static long pl_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct pagelab_step __user *user = (void __user *)argument;
	struct pl_paging *paging = paging_of(file);
	struct pagelab_step step;
	u64 next_use;
	int err;

	if (command != PAGELAB_STEP)
		return -ENOTTY;
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (get_user(next_use, &user->next_use))
		return -EFAULT;

	pl_lock(paging);
	err = pl_replay_step(paging, next_use, &step);
	pl_unlock(paging);
	return err ?: copy_to_user(user, &step, sizeof(step)) ? -EFAULT : 0;
}

const struct file_operations pl_fops = {
	.owner		= THIS_MODULE,
	.open		= pl_open,
	.release	= pl_release,
	.llseek		= generic_file_llseek,
	.read_iter	= pl_read_iter,
	.write_iter	= pl_write_iter,
	.splice_read	= copy_splice_read,
	.splice_write	= iter_file_splice_write,
	.mmap		= pl_mmap,
	.fsync		= pl_fsync,
	.fadvise	= pl_fadvise,
	.unlocked_ioctl	= pl_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};
