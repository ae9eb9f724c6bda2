// SPDX-License-Identifier: GPL-2.0
/* The device as a file of fixed size. */
#include <linux/fadvise.h>
#include <linux/highmem.h>
#include <linux/pagemap.h>
#include <linux/sched/signal.h>
#include <linux/uaccess.h>
#include <linux/uio.h>

#include "device.h"

#define CLOSE_STALL_TIME (5 * HZ)

static int pl_open(struct inode *inode, struct file *file)
{
	struct pl_device *dev = container_of(inode->i_cdev, struct pl_device, cdev);

	if (!pl_has_loaded(THIS_MODULE))
		return -ENXIO;
	if (mutex_lock_killable(&dev->gate))
		return -EINTR;
	if (dev->dead) {
		mutex_unlock(&dev->gate);
		return -ENXIO;
	}
	pl_lock(dev);
	dev->opens++;
	pl_update_pin(dev);
	pl_unlock(dev);
	mutex_unlock(&dev->gate);

	file->private_data = dev;
	file->f_mapping = dev->inode->i_mapping;
	file->f_wb_err = filemap_sample_wb_err(file->f_mapping);
	file->f_mode |= FMODE_ATOMIC_POS | FMODE_CAN_ODIRECT;
	return 0;
}

static bool killed(void)
{
	return (current->flags & PF_EXITING) && (current->exit_code & 0x7f);
}

static int pl_release(struct inode *inode, struct file *file)
{
	struct pl_device *dev = file->private_data;

	pl_lock(dev);
	if (!--dev->opens) {
		pl_forget_tasks(dev);
		dev->pager.on_trace = false;
		/* No tick will measure it again, and a pool must not keep frames for it. */
		if (dev->pager.pool)
			dev->pager.count[PL_WORKING_SET] = 0;
		pl_kick_daemon(dev, true);
		if (!pl_is_scratch(dev))
			pl_sync_at_close(dev, killed() ? PL_DYING_PATIENCE : ULONG_MAX,
					 CLOSE_STALL_TIME);
		pl_update_pin(dev);
		if (dev->lease == &pl_expired_lease)
			pl_reap_leases();
	}
	pl_unlock(dev);
	return 0;
}

/* Only the reference is held over the copy, which may fault on this very device. */
static struct folio *hold_page(struct pl_device *dev, pgoff_t page, bool write)
{
	struct pl_access access = { .page = page, .write = write, .in_kernel = true };
	struct folio *folio;
	int frame;

	pl_lock(dev);
	pl_conceal_others(dev, page);
	frame = pl_access_page(dev, &access);
	folio = frame < 0 ? ERR_PTR(frame) : pl_frame(dev->pager.table, frame)->data;
	if (frame >= 0) {
		folio_get(folio);
		if (write)
			pl_dirty(&dev->pager, frame);
	}
	pl_kick_daemon(dev, false);
	pl_unlock(dev);
	return folio;
}

static ssize_t transfer(struct kiocb *iocb, struct iov_iter *iter, bool write)
{
	struct pl_device *dev = iocb->ki_filp->private_data;
	loff_t start = iocb->ki_pos;
	int err = 0;

	while (!err && iov_iter_count(iter) && iocb->ki_pos < dev->backing->size) {
		size_t offset = offset_in_page(iocb->ki_pos), copied;
		size_t bytes = min3((u64)(PAGE_SIZE - offset), (u64)iov_iter_count(iter),
				    (u64)(dev->backing->size - iocb->ki_pos));
		struct folio *folio = hold_page(dev, iocb->ki_pos >> PAGE_SHIFT, write);
		char *data;

		if (IS_ERR(folio)) {
			err = PTR_ERR(folio);
			break;
		}
		/* Not copy_page_to_iter(), which may lend the page itself to a pipe. */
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
	struct pl_device *dev = iocb->ki_filp->private_data;

	return dev->backing ? transfer(iocb, to, false) : -ENXIO;
}

static int write_out(struct file *file, loff_t start, loff_t end, bool durably)
{
	struct pl_device *dev = file->private_data;
	int err, earlier;

	pl_lock(dev);
	err = (durably ? pl_sync : pl_write_range)(dev, start >> PAGE_SHIFT, end >> PAGE_SHIFT);
	pl_unlock(dev);
	if (!durably || err == -EINTR)
		return err;
	/* Each open file hears once of a flush that failed, whoever asked for that. */
	earlier = file_check_and_advance_wb_err(file);
	return err ?: earlier;
}

static ssize_t pl_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	struct pl_device *dev = iocb->ki_filp->private_data;
	ssize_t done;

	if (!dev->backing)
		return -ENXIO;
	if (!dev->backing->writable)
		return -EROFS;
	if (!iov_iter_count(from))
		return 0;
	if (iocb->ki_pos >= dev->backing->size || (iocb->ki_flags & IOCB_APPEND))
		return -ENOSPC;

	done = transfer(iocb, from, true);
	if (done > 0 &&
	    (iocb_is_dsync(iocb) || READ_ONCE(dev->pager.setting[PL_SET_WRITE_THROUGH])))
		return write_out(iocb->ki_filp, iocb->ki_pos - done, iocb->ki_pos - 1,
				 iocb_is_dsync(iocb)) ?: done;
	return done;
}

static int pl_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct pl_device *dev = file->private_data;

	if (!dev->backing)
		return -ENXIO;
	return start <= end ? write_out(file, start, end, true) : 0;
}

/* madvise(MADV_WILLNEED) comes here too. */
static int pl_fadvise(struct file *file, loff_t offset, loff_t length, int advice)
{
	struct pl_device *dev = file->private_data;
	u64 end = length ? (u64)offset + length : LLONG_MAX;
	int err;

	if (offset < 0 || length < 0 || advice < 0 || advice > POSIX_FADV_NOREUSE)
		return -EINVAL;
	if (advice != POSIX_FADV_WILLNEED)
		return 0;
	pl_lock(dev);
	err = pl_preload(dev, offset >> PAGE_SHIFT,
			 ((end - 1) >> PAGE_SHIFT) - (offset >> PAGE_SHIFT) + 1);
	pl_unlock(dev);
	return err;
}

static long pl_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	struct pagelab_step __user *user = (void __user *)argument;
	struct pl_device *dev = file->private_data;
	struct pagelab_step step;
	u64 next_use;
	int err;

	if (command != PAGELAB_STEP)
		return -ENOTTY;
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (get_user(next_use, &user->next_use))
		return -EFAULT;

	pl_lock(dev);
	err = pl_settle(dev);
	dev->pager.on_trace = true;
	dev->pager.next_use = next_use;
	step = dev->step;
	step.next_use = next_use;
	step.misses = dev->pager.count[PL_MISSES];
	step.writebacks = dev->pager.count[PL_WRITEBACKS];
	step.suspended = dev->pager.suspended;
	pl_unlock(dev);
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
