// SPDX-License-Identifier: GPL-2.0
/*
 * Reads and writes in flight. A task that needs one waits killably, and can walk
 * away: whatever might block for good runs in a worker.
 */
#include <linux/highmem.h>
#include <linux/slab.h>
#include <pagelab/trace.h>

#include "device.h"

#define RETRY_TIME (HZ / 4)

enum { PENDING, ENDED, UNWANTED };

struct pl_io {
	struct pl_device *dev;
	struct list_head node;
	struct work_struct work;
	struct pl_extent extent;
	u64 number;			/* of a write */

	atomic_t state;			/* of a read: who comes second finishes it */
	struct completion ended;
	struct kiocb iocb;
	long result;
	bool demand, for_write;
	u64 began_ns;

	struct bio_vec pages[];
};

static struct pl_io *new_io(struct pl_pager *pager, u64 first, u32 count)
{
	struct pl_io *io = kmalloc(struct_size(io, pages, count), GFP_KERNEL | __GFP_NOWARN);
	u32 i;

	if (!io)
		return NULL;
	io->dev = pl_device_of(pager);
	io->extent = (struct pl_extent){ .first = first, .count = count, .pages = io->pages };
	/* No references: the core keeps a page while it is loading or being written. */
	for (i = 0; i < count; i++)
		io->pages[i] = (struct bio_vec){
			.bv_page = folio_page((struct folio *)pl_find_frame(pager, first + i)->data, 0),
			.bv_len = PAGE_SIZE,
		};
	return io;
}

void pl_load_init(struct pl_load *load)
{
	INIT_LIST_HEAD(&load->reads);
	load->began_ns = trace_pagelab_miss_enabled() ? ktime_get_ns() : 0;
}

bool pl_host_read(struct pl_pager *pager, struct pl_miss *miss, u64 first, u32 count)
{
	struct pl_load *load = container_of(miss, struct pl_load, miss);
	struct pl_io *io = new_io(pager, first, count);

	if (!io)
		return false;
	atomic_set(&io->state, PENDING);
	init_completion(&io->ended);
	io->demand = miss->demand && first == miss->page;
	io->for_write = miss->write;
	io->began_ns = load->began_ns;
	list_add_tail(&io->node, &load->reads);
	io->dev->reads++;
	if (!io->dev->opens)
		pl_update_pin(io->dev);
	return true;
}

static bool read_whole(const struct pl_io *io)
{
	return io->result >= (long)pl_backing_bytes(io->dev->backing, &io->extent);
}

static int finish_read(struct pl_io *io)
{
	struct pl_device *dev = io->dev;
	size_t tail = offset_in_page(pl_backing_bytes(dev->backing, &io->extent));
	bool failed = !read_whole(io);

	pl_assert_locked(dev);
	if (tail)
		zero_user_segment(io->pages[io->extent.count - 1].bv_page, tail, PAGE_SIZE);
	pl_read_done(&dev->pager, io->extent.first, io->extent.count, failed);
	if (io->demand && !failed && trace_pagelab_miss_enabled())
		trace_pagelab_miss(dev->pager.id, io->extent.first, io->for_write,
				   io->began_ns ? ktime_get_ns() - io->began_ns : 0);
	dev->reads--;
	if (!dev->opens)
		pl_update_pin(dev);
	pl_domain_wake(dev->domain);
	kfree(io);
	return failed ? -EIO : 0;
}

/* Reads again what a first try left undone, then hands the read on or finishes it. */
static void read_work(struct work_struct *work)
{
	struct pl_io *io = container_of(work, struct pl_io, work);
	struct pl_device *dev = io->dev;

	if (!read_whole(io))
		io->result = pl_backing_read(dev->backing, &io->extent) ?: LONG_MAX;
	if (atomic_xchg(&io->state, ENDED) == PENDING) {
		complete(&io->ended);
		return;
	}
	pl_lock(dev);
	finish_read(io);
	pl_kick_daemon(dev, false);
	pl_unlock(dev);
}

static void to_worker(struct pl_io *io)
{
	INIT_WORK(&io->work, read_work);
	queue_work(io->dev->readers, &io->work);
}

/* Often in an interrupt. */
static void first_try_ended(struct kiocb *iocb, long result)
{
	struct pl_io *io = container_of(iocb, struct pl_io, iocb);

	io->result = result;
	if (read_whole(io) && atomic_xchg(&io->state, ENDED) == PENDING)
		complete(&io->ended);
	else
		to_worker(io);
}

/* Returns whether the read is over already. */
static bool submit(struct pl_io *io)
{
	long result = pl_backing_try_read(io->dev->backing, &io->extent, &io->iocb,
					  first_try_ended);

	if (result == -EIOCBQUEUED)
		return false;
	io->result = result;
	if (read_whole(io))
		return true;
	to_worker(io);
	return false;
}

/* Returns false if the read has ended after all, and is the caller's to finish. */
static bool walk_away(struct pl_io *io)
{
	if (atomic_xchg(&io->state, UNWANTED) == PENDING)
		return true;
	wait_for_completion(&io->ended);
	return false;
}

static void submit_unwanted(struct pl_device *dev, struct list_head *reads)
{
	struct pl_io *io, *next;

	list_for_each_entry_safe(io, next, reads, node) {
		if (submit(io) || !walk_away(io)) {
			pl_lock(dev);
			finish_read(io);
			pl_unlock(dev);
		}
		cond_resched();
	}
	INIT_LIST_HEAD(reads);
}

/* Starts the load's reads, with the lock dropped, and waits for none. */
void pl_submit_reads(struct pl_device *dev, struct pl_load *load)
{
	if (list_empty(&load->reads))
		return;
	pl_unlock(dev);
	submit_unwanted(dev, &load->reads);
	pl_lock(dev);
}

/* The same, but waits for the missed page, which is resident if this returns 0. */
int pl_await_read(struct pl_device *dev, struct pl_load *load, struct pl_access *access)
{
	struct pl_io *io = list_first_entry_or_null(&load->reads, struct pl_io, node);
	long patience = current->flags & PF_EXITING ? PL_DYING_PATIENCE : MAX_SCHEDULE_TIMEOUT;
	bool ended;

	if (!io)
		return 0;
	list_del(&io->node);
	pl_unlock(dev);

	/* A copy from the page cache is quicker than a retry of the fault. */
	if (dev->backing->direct)
		pl_drop_fault_lock(access);
	ended = submit(io);
	submit_unwanted(dev, &load->reads);
	if (!ended) {
		pl_drop_fault_lock(access);
		ended = wait_for_completion_killable_timeout(&io->ended, patience) > 0 ||
			!walk_away(io);
	}

	pl_lock(dev);
	return ended ? finish_read(io) : -EINTR;
}

/*
 * A page can be stored to while it is written, which would break the checksums
 * of btrfs or RAID 5 under direct I/O, so the disk gets a copy.
 */
static int write_snapshot(struct pl_io *io)
{
	u32 copied, i;
	int err = 0;

	for (copied = 0; copied < io->extent.count; copied++) {
		struct page *copy = alloc_page(GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);

		/* Writing the page itself is better than not writing. */
		if (!copy)
			break;
		copy_highpage(copy, io->pages[copied].bv_page);
		io->pages[copied].bv_page = copy;
	}
	err = pl_backing_write(io->dev->backing, &io->extent);
	for (i = 0; i < copied; i++)
		__free_page(io->pages[i].bv_page);
	return err;
}

static void write_work(struct work_struct *work)
{
	struct pl_io *io = container_of(work, struct pl_io, work);
	struct pl_device *dev = io->dev;
	int err = READ_ONCE(dev->backing->direct) ? write_snapshot(io) :
		  pl_backing_write(dev->backing, &io->extent);

	pl_lock(dev);
	if (err) {
		if (!dev->pager.failed)
			dev_warn_ratelimited(&dev->node, "cannot write page %lu (%pe); keeping it\n",
					     io->extent.first, ERR_PTR(err));
		dev->write_error = err;
	}
	dev->retry_at = jiffies + (err ? RETRY_TIME : 0);
	dev->written += !err;
	dev->writes_ended++;
	list_del(&io->node);
	pl_write_done(&dev->pager, io->extent.first, io->extent.count, err);
	pl_domain_wake(dev->domain);
	pl_kick_daemon(dev, !err);
	pl_unlock(dev);
	kfree(io);
}

bool pl_host_write(struct pl_pager *pager, u64 first, u32 count)
{
	struct pl_device *dev = pl_device_of(pager);
	struct pl_io *io = new_io(pager, first, count);

	if (!io) {
		dev->write_error = -ENOMEM;
		queue_delayed_work(pl_wq, &dev->daemon, RETRY_TIME);
		return false;
	}
	io->number = ++dev->writes_started;
	list_add_tail(&io->node, &dev->writes);
	INIT_WORK(&io->work, write_work);
	queue_work(dev->writers, &io->work);
	return true;
}

/* Whether the first @started writes are all over. */
bool pl_writes_ended(struct pl_device *dev, u64 started)
{
	return list_empty(&dev->writes) ||
	       list_first_entry(&dev->writes, struct pl_io, node)->number > started;
}
