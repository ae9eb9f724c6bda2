// SPDX-License-Identifier: GPL-2.0
/*
 * Making a page resident. The core decides what to do and never waits, so this file
 * asks it again and again, and waits in between for whatever was in the way.
 */
#include <linux/sched/signal.h>

#include "access.h"
#include "core/evict.h"
#include "paging.h"

/* No wake-up says that a pin, a file's lock or a shortage of memory has gone, so we poll. */
#define POLL_INTERVAL		(HZ / 20)
/* Only SIGKILL wakes a task that is held back, so it looks for other signals this often. */
#define SIGNAL_INTERVAL		(HZ / 4)
/* How long a system call waits for a frame when it may itself be what is in the way. */
#define SYSCALL_TIMEOUT		(2 * HZ)
/* How long a miss waits for another device's disk, under global allocation. */
#define NEIGHBOUR_TIMEOUT	HZ
/* How long it waits for a write that it does not need, to keep the policy's choice the same. */
#define OVERTAKEN_TIMEOUT	HZ

/*
 * A task that is exiting faults to release its robust mutexes. If that fails they stay
 * locked for ever, so it waits for a slow disk, and gets a frame when others would not.
 */
static bool is_exiting(void)
{
	return current->flags & PF_EXITING;
}

static int wait_for_change(struct pl_paging *paging, struct pl_access *access, long timeout)
{
	pl_drop_fault_lock(access);
	return pl_wait_in_state(paging, pl_sleep_state(access), timeout);
}

/*
 * Whether write-back may be waiting for this very task, which then must not wait for it.
 * A task that writes from our mapping to the backing file holds that file's lock when it
 * faults. And a task in any write() or sendfile() can hold up a freeze of the filesystem,
 * behind which write-back queues.
 */
static bool may_block_writeback(const struct pl_paging *paging, const struct pl_access *access)
{
	return access->in_kernel && (pl_backing_freezing(paging->backing) ||
				     (access->vmf && pl_backing_locked(paging->backing)));
}

/* Waits for a dirty victim's write, or tells @miss to choose a victim that needs none. */
static int wait_for_victim(struct pl_paging *paging, struct pl_access *access, struct pl_miss *miss)
{
	const struct pl_pager *owner;
	unsigned long began = jiffies;
	int err = 0;

	while (!err && (owner = pl_leaving_victims_owner(miss))) {
		unsigned long waited = jiffies - began;
		bool neighbour = owner != &paging->pager;

		/* The victim's own write takes the file's lock too, so do not judge at once. */
		if (waited >= POLL_INTERVAL && may_block_writeback(pl_paging_of(owner), access)) {
			miss->clean_only = true;
			break;
		}
		/* A replay goes on waiting, since its counts must not depend on the disk's speed. */
		if (waited >= NEIGHBOUR_TIMEOUT && neighbour && !paging->pager.on_trace) {
			miss->neighbours_clean_only = true;
			break;
		}
		err = wait_for_change(paging, access, access->in_kernel || neighbour ?
				      POLL_INTERVAL : MAX_SCHEDULE_TIMEOUT);
	}
	return err;
}

/* No page can be evicted, and as many frames are borrowed as may be. */
static int wait_for_frame(struct pl_paging *paging, struct pl_access *access)
{
	u64 evictions = paging->pager.count[PL_EVICTIONS];
	bool failing = paging->pager.failed;
	int err;

	if (failing && !access->vmf && access->write)
		return paging->writes.last_error;

	/*
	 * The pins or the lock in the way may be this very task's, and would then never go.
	 * And a task that is exiting could not be killed out of the wait.
	 */
	if (access->in_kernel && (!failing || is_exiting() || may_block_writeback(paging, access))) {
		access->deadline = access->deadline ?: jiffies + SYSCALL_TIMEOUT;
		if (time_after(jiffies, access->deadline))
			return -ENOBUFS;
	} else {
		access->deadline = 0;
	}
	err = wait_for_change(paging, access, POLL_INTERVAL);
	if (paging->pager.count[PL_EVICTIONS] != evictions)
		access->deadline = 0;
	return err;
}

/*
 * A miss on a suspended device waits until it is resumed. Two kinds of task are let through:
 * one that is exiting, which could not be killed out of the wait, and one that the
 * suspension's own write-back may be waiting for.
 */
static bool must_wait_for_resume(const struct pl_paging *paging, const struct pl_access *access)
{
	return paging->pager.suspended && !is_exiting() && !may_block_writeback(paging, access);
}

/*
 * A suspension can last for ever. So a program's own fault lets go for any signal, and comes
 * again afterwards. Ctrl-Z, debuggers and the freezer of cgroup v2 all need that.
 */
static int wait_for_resume(struct pl_paging *paging, struct pl_access *access)
{
	/* No wake-up says that may_block_writeback() has become true. */
	if (access->in_kernel)
		return wait_for_change(paging, access, POLL_INTERVAL);
	if (access->retry_file && signal_pending(current))
		return -ERESTARTSYS;
	return wait_for_change(paging, access, SIGNAL_INTERVAL);
}

/* The kernel had no memory for the page. An evicted page's frame will do for the next try. */
static int wait_for_memory(struct pl_paging *paging, struct pl_access *access)
{
	u32 frame = pl_choose_victim(&paging->pager, NULL);

	if (frame != PAGELAB_NO_FRAME && pl_evict(paging->pager.table, frame) == PL_GONE)
		return 0;
	return wait_for_change(paging, access, POLL_INTERVAL);
}

/*
 * A policy cannot have a page cleaned again while its last write is in flight, and would then
 * choose another victim than on a faster disk. So a program's miss lets that write end first.
 * A system call does not, since it may hold a lock that the write needs.
 */
static bool must_wait_for_overtaken_writes(const struct pl_pager *pager,
					   const struct pl_access *access)
{
	return pager->overtaken && !access->in_kernel &&
	       pager->table->policy.resident >= pager->table->policy.limit;
}

static int wait_for_overtaken_writes(struct pl_paging *paging, struct pl_access *access)
{
	unsigned long deadline = jiffies + OVERTAKEN_TIMEOUT;
	u64 started = paging->writes.started;
	int err = 0;

	while (!err && !pl_writes_ended(&paging->writes, started) && time_before(jiffies, deadline))
		err = wait_for_change(paging, access, POLL_INTERVAL);
	paging->pager.overtaken = false;
	return err;
}

static int hit(struct pl_pager *pager, struct pl_access *access, u32 frame)
{
	pager->count[PL_SOFT_FAULTS] += !!access->vmf;
	pl_reference(pager, frame, access->write);
	return frame;
}

static bool is_sound(const struct pl_frame *f)
{
	return !(f->flags & PL_F_LOADING) && !pl_is_poisoned(f->data);
}

u32 pl_find_usable(struct pl_paging *paging, pgoff_t page)
{
	u32 frame = pl_find(&paging->pager, page);

	/* A prefetch may have loaded the file's older bytes for a page that was lost. */
	if (frame == PAGELAB_NO_FRAME || pl_page_is_lost(&paging->poison, page) ||
	    page >= pl_pages(paging) || !is_sound(pl_frame(paging->pager.table, frame)))
		return PAGELAB_NO_FRAME;
	return frame;
}

/* The page has a frame, but that is being read into or is poisoned. */
static int wait_for_own_frame(struct pl_paging *paging, struct pl_access *access, u32 frame)
{
	if (pl_frame(paging->pager.table, frame)->flags & PL_F_LOADING)
		return wait_for_change(paging, access,
				       access->in_kernel ? PL_FREEZE_DELAY : MAX_SCHEDULE_TIMEOUT);
	return pl_retire_frame(paging, frame) ? 0 : wait_for_change(paging, access, POLL_INTERVAL);
}

int pl_access_page(struct pl_paging *paging, struct pl_access *access)
{
	struct pl_pager *pager = &paging->pager;
	struct pl_load load;
	bool begun = false, waited = false;
	int err = 0;

	pl_assert_locked(paging);
	while (!err) {
		u32 frame = pl_find(pager, access->page);

		if (access->page >= pl_pages(paging))
			return -ENODATA;
		if (pl_page_is_lost(&paging->poison, access->page))
			return -EIO;
		if (frame != PAGELAB_NO_FRAME) {
			if (is_sound(pl_frame(pager->table, frame)))
				return hit(pager, access, frame);
			err = wait_for_own_frame(paging, access, frame);
			continue;
		}
		if (must_wait_for_resume(paging, access)) {
			err = wait_for_resume(paging, access);
			continue;
		}
		if (!begun && !waited && must_wait_for_overtaken_writes(pager, access)) {
			err = wait_for_overtaken_writes(paging, access);
			waited = true;
			continue;
		}
		if (!begun) {
			pl_load_init(&load);
			pl_begin_miss(pager, &load.miss, access->page, access->write, access->advice);
			load.miss.urgent = is_exiting();
			begun = true;
		}

		switch (pl_make_room(&load.miss)) {
		case PL_WAIT:
			err = wait_for_victim(paging, access, &load.miss);
			continue;
		case PL_FULL:
			err = wait_for_frame(paging, access);
			continue;
		case PL_READY:
			break;
		}

		if (pl_admit(&load.miss)) {
			err = wait_for_memory(paging, access);
			continue;
		}
		err = pl_submit_reads_and_wait(paging, &load, access);
		if (!err) {
			/* The lock was held all the while, so the page is where it was put. */
			if (load.copied && is_sound(pl_frame(pager->table, load.miss.frame)))
				return load.miss.frame;
			frame = pl_find_usable(paging, access->page);
			if (likely(frame != PAGELAB_NO_FRAME))
				return frame;
			begun = false;
		} else if (err != -EINTR && load.miss.ahead) {
			/* The bad block may be one that was only read ahead, so try the page alone. */
			load.miss.ahead = 0;
			load.miss.needed = 0;
			load.miss.evicted = 0;
			err = 0;
		}
	}
	return err;
}

int pl_preload(struct pl_paging *paging, pgoff_t first, u64 count)
{
	struct pl_access access = {};
	struct pl_load load;
	int err = 0;

	pl_assert_locked(paging);
	if (!count || first >= pl_pages(paging) || paging->pager.suspended)
		return 0;
	pl_load_init(&load);
	pl_begin_preload(&paging->pager, &load.miss, first, count);
	while (!err && pl_make_room(&load.miss) == PL_WAIT)
		err = wait_for_victim(paging, &access, &load.miss);
	if (!err) {
		pl_admit(&load.miss);
		pl_submit_reads(paging, &load);
	}
	return err;
}
