// SPDX-License-Identifier: GPL-2.0
/*
 * Writing pages. Workers do every write, so that a task which waits for one can be killed,
 * and so that its RLIMIT_FSIZE and its signals have no effect on the write.
 */
#include <linux/highmem.h>
#include <linux/slab.h>

#include "core/clean.h"
#include "paging.h"
#include "workqueue.h"

#define RETRY_DELAY	(HZ / 4)
#define THAW_INTERVAL	(HZ / 20)

struct write_request {
	struct pl_paging *paging;
	struct list_head node;		/* in pl_writes.in_flight */
	struct delayed_work work;
	struct pl_extent extent;
	u64 number;			/* pl_writes.started, with this one */
	bool takes_turn;		/* it holds pl_writes.turn while it runs */

	struct bio_vec pages[];
};

/*
 * A program can store to a page while it is written. Under direct I/O that would break
 * the checksums of btrfs or RAID 5, so the disk gets a copy that holds still.
 */
static int write_copy(struct write_request *write)
{
	u32 copied, i;
	int err;

	for (copied = 0; copied < write->extent.count; copied++) {
		struct page *copy = alloc_page(GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);

		/* Writing the page itself is better than not writing. */
		if (!copy)
			break;
		copy_highpage(copy, write->pages[copied].bv_page);
		write->pages[copied].bv_page = copy;
	}
	err = pl_backing_write(write->paging->backing, &write->extent);
	for (i = 0; i < copied; i++)
		__free_page(write->pages[i].bv_page);
	return err;
}

static bool has_poisoned_page(const struct pl_extent *extent)
{
	u32 i;

	for (i = 0; i < extent->count; i++)
		if (pl_is_poisoned(page_folio(extent->pages[i].bv_page)))
			return true;
	return false;
}

/* Returns false if the write has to be tried later. Otherwise @err is its result. */
static bool try_write(struct write_request *write, int *err)
{
	struct pl_backing *backing = write->paging->backing;

	/* The kernel may freeze filesystems before it sleeps, and then waits for running workers. */
	if (pl_backing_frozen(backing))
		return false;

	/* Reading broken memory would crash the kernel, or put rubbish into the file. */
	if (has_poisoned_page(&write->extent))
		*err = -EIO;
	else if (READ_ONCE(backing->direct))
		*err = write_copy(write);
	else
		*err = pl_backing_write(backing, &write->extent);
	return true;
}

static void write_work(struct work_struct *work)
{
	struct write_request *write = container_of(work, struct write_request, work.work);
	struct pl_paging *paging = write->paging;
	struct pl_writes *writes = &paging->writes;
	bool done, poisoned;
	int err;

	if (write->takes_turn)
		mutex_lock(&writes->turn);
	done = try_write(write, &err);
	if (write->takes_turn)
		mutex_unlock(&writes->turn);
	if (!done) {
		queue_delayed_work(writes->workqueue, &write->work, THAW_INTERVAL);
		return;
	}

	pl_lock(paging);
	/* The memory may also have broken meanwhile. The list names the frames again, not copies. */
	pl_extent_of_frames(paging, write->extent.first, write->extent.count, write->pages);
	poisoned = has_poisoned_page(&write->extent);
	if (poisoned)
		err = -EIO;
	if (err) {
		if (!paging->pager.failed && !poisoned)
			dev_warn_ratelimited(paging->log, "cannot write page %lu (%pe); keeping it\n",
					     write->extent.first, ERR_PTR(err));
		pl_set_write_error(writes, err);
	}
	writes->retry_at = jiffies + (err ? RETRY_DELAY : 0);
	writes->succeeded += !err;
	writes->ended++;
	list_del(&write->node);
	pl_write_done(&paging->pager, write->extent.first, write->extent.count, err);
	if (poisoned)
		pl_retire_poisoned_frames(paging);
	pl_wake(paging);
	pl_wake_daemon(paging, !err);
	pl_unlock(paging);
	kfree(write);
}

bool pl_host_write(struct pl_pager *pager, u64 first, u32 count)
{
	struct pl_paging *paging = pl_paging_of(pager);
	struct pl_writes *writes = &paging->writes;
	struct write_request *write;

	write = kmalloc(struct_size(write, pages, count), GFP_KERNEL | __GFP_NOWARN);
	if (!write) {
		pl_set_write_error(writes, -ENOMEM);
		pl_wake_daemon_after(paging, RETRY_DELAY);
		return false;
	}
	write->paging = paging;
	write->extent = pl_extent_of_frames(paging, first, count, write->pages);
	write->number = ++writes->started;
	/* Writes at the same time can share an error, so a bad block would keep good pages failing. */
	write->takes_turn = pager->failed;
	list_add_tail(&write->node, &writes->in_flight);
	INIT_DELAYED_WORK(&write->work, write_work);
	queue_delayed_work(writes->workqueue, &write->work, 0);
	return true;
}

bool pl_writes_ended(const struct pl_writes *writes, u64 started)
{
	return list_empty(&writes->in_flight) ||
	       list_first_entry(&writes->in_flight, struct write_request, node)->number > started;
}

int pl_writes_init(struct pl_writes *writes, unsigned int number)
{
	INIT_LIST_HEAD(&writes->in_flight);
	mutex_init(&writes->turn);
	writes->retry_at = jiffies;
	writes->workqueue = pl_alloc_io_workqueue(number, "write");
	return writes->workqueue ? 0 : -ENOMEM;
}

void pl_writes_exit(struct pl_writes *writes)
{
	destroy_workqueue(writes->workqueue);
	mutex_destroy(&writes->turn);
}
