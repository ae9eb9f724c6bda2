// SPDX-License-Identifier: GPL-2.0
/* Getting a page resident, for a fault, a read, a write or a preload. All waits are here. */
#include <linux/file.h>
#include <linux/sched/signal.h>

#include "device.h"

/* For what ends without a wake-up: a pin, a lock, a shortage of memory. */
#define POLL_TIME	(HZ / 20)
#define GIVE_UP_TIME	(2 * HZ)
/* How long a miss waits for another device's disk, under global allocation. */
#define NEIGHBOUR_TIME	HZ

/* File I/O takes i_rwsem, whose holder may be waiting for mmap_lock. */
void pl_drop_fault_lock(struct pl_access *access)
{
	struct vm_fault *vmf = access->vmf;

	if (!vmf || access->pinned || !(vmf->flags & FAULT_FLAG_ALLOW_RETRY))
		return;
	access->pinned = get_file(vmf->vma->vm_file);
	release_fault_lock(vmf);
}

static int pause_access(struct pl_device *dev, struct pl_access *access, long timeout)
{
	pl_drop_fault_lock(access);
	if (current->flags & PF_EXITING) {
		access->give_up_at = access->give_up_at ?: jiffies + PL_DYING_PATIENCE;
		if (time_after(jiffies, access->give_up_at))
			return -EINTR;
		timeout = POLL_TIME;
	}
	return pl_wait(dev, timeout);
}

/*
 * In write(fd, mapping, n), this task may hold the lock that write-back needs.
 * There and in sendfile(), it may hold up a freeze that write-back queues behind.
 */
static bool may_block_writes(const struct pl_device *dev, const struct pl_access *access)
{
	return access->in_kernel && (pl_backing_freezing(dev->backing) ||
				     (access->vmf && pl_backing_locked(dev->backing)));
}

static int wait_for_victim(struct pl_device *dev, struct pl_access *access, struct pl_miss *miss)
{
	const struct pl_pager *owner;
	unsigned long began = jiffies;
	int err = 0;

	while (!err && (owner = pl_leaving_victims_owner(miss))) {
		unsigned long waited = jiffies - began;
		bool neighbour = owner != &dev->pager;

		/* The write itself takes the file's lock, so give it time. */
		if (waited >= POLL_TIME && may_block_writes(pl_device_of(owner), access)) {
			miss->clean_only = true;
			break;
		}
		/* A replay's counts must not depend on the disk's speed. */
		if (waited >= NEIGHBOUR_TIME && neighbour && !dev->pager.on_trace) {
			miss->spare_neighbours = true;
			break;
		}
		err = pause_access(dev, access,
				   access->in_kernel || neighbour ? POLL_TIME : MAX_SCHEDULE_TIMEOUT);
	}
	return err;
}

/* At the cap on borrowed frames. */
static int wait_for_frame(struct pl_device *dev, struct pl_access *access)
{
	u64 evictions = dev->pager.count[PL_EVICTIONS];
	bool failing = dev->pager.failed;
	int err;

	if (failing && !access->vmf && access->write)
		return dev->write_error;

	/* The pages or the lock in the way may be this very task's. */
	if (access->in_kernel && (!failing || may_block_writes(dev, access))) {
		access->give_up_at = access->give_up_at ?: jiffies + GIVE_UP_TIME;
		if (time_after(jiffies, access->give_up_at))
			return -ENOBUFS;
	} else if (!(current->flags & PF_EXITING)) {
		access->give_up_at = 0;
	}
	err = pause_access(dev, access, POLL_TIME);
	if (dev->pager.count[PL_EVICTIONS] != evictions)
		access->give_up_at = 0;
	return err;
}

/* Not a task that can no longer be killed, nor one that the suspension's writes wait for. */
static bool held_back(const struct pl_device *dev, const struct pl_access *access)
{
	return dev->pager.suspended && !(current->flags & PF_EXITING) &&
	       !may_block_writes(dev, access);
}

static int wait_for_memory(struct pl_device *dev, struct pl_access *access)
{
	u32 frame = pl_choose_victim(&dev->pager, NULL);

	/* A page of our own will do for the next try. */
	if (frame != PAGELAB_NO_FRAME && pl_evict(dev->pager.table, frame) == PL_GONE)
		return 0;
	return pause_access(dev, access, POLL_TIME);
}

static int hit(struct pl_device *dev, struct pl_access *access, u32 frame)
{
	dev->pager.count[PL_SOFT_FAULTS] += !!access->vmf;
	pl_reference(&dev->pager, frame, access->write);
	return frame;
}

/*
 * Makes the page resident, and counts one reference. Returns its frame, or an
 * error. It may drop the domain's lock and the fault's for a while.
 */
int pl_access_page(struct pl_device *dev, struct pl_access *access)
{
	struct pl_pager *pager = &dev->pager;
	struct pl_load load;
	bool begun = false;
	int err = 0;

	pl_assert_locked(dev);
	while (!err) {
		u32 frame = pl_find(pager, access->page);

		if (frame != PAGELAB_NO_FRAME &&
		    !(pl_frame(pager->table, frame)->flags & PL_F_LOADING))
			return hit(dev, access, frame);
		if (frame != PAGELAB_NO_FRAME || held_back(dev, access)) {
			/* No wake-up says that may_block_writes() has become true. */
			err = pause_access(dev, access,
					   access->in_kernel ? POLL_TIME : MAX_SCHEDULE_TIMEOUT);
			continue;
		}
		if (!begun) {
			pl_load_init(&load);
			pl_begin_miss(pager, &load.miss, access->page, access->write, access->advice);
			begun = true;
		}

		switch (pl_make_room(&load.miss)) {
		case PL_WAIT:
			err = wait_for_victim(dev, access, &load.miss);
			continue;
		case PL_FULL:
			err = wait_for_frame(dev, access);
			continue;
		case PL_READY:
			break;
		}

		if (pl_admit(&load.miss)) {
			err = wait_for_memory(dev, access);
			continue;
		}
		err = pl_await_read(dev, &load, access);
		if (!err)
			return pl_find(pager, access->page);
		if (err != -EINTR && load.miss.ahead) {
			/* The bad block may be one that was only read ahead. */
			load.miss.ahead = 0;
			load.miss.needed = 0;
			load.miss.evicted = 0;
			err = 0;
		}
	}
	return err;
}

/* Starts to load as much of a range as the frames hold. */
int pl_preload(struct pl_device *dev, pgoff_t first, u64 count)
{
	struct pl_access access = {};
	struct pl_load load;
	int err = 0;

	pl_assert_locked(dev);
	if (!count || first >= pl_pages(dev) || dev->pager.suspended)
		return 0;
	pl_load_init(&load);
	pl_begin_preload(&dev->pager, &load.miss, first, count);
	while (!err && pl_make_room(&load.miss) == PL_WAIT)
		err = wait_for_victim(dev, &access, &load.miss);
	if (!err) {
		pl_admit(&load.miss);
		pl_submit_reads(dev, &load);
	}
	return err;
}

/* Starts to load what a suspension sent away. It needs only free frames, so never waits. */
void pl_prepage(struct pl_device *dev)
{
	struct pl_load load;
	u64 page;

	pl_load_init(&load);
	while (pl_next_saved_page(&dev->pager, &page)) {
		pl_begin_preload(&dev->pager, &load.miss, page, 1);
		pl_admit(&load.miss);
	}
	pl_submit_reads(dev, &load);
}
