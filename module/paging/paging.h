/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The paging mechanism of one device: the core's pager, and what the kernel has to add to it.
 *
 * Each part of struct pl_paging belongs to the file whose header defines its type. Other files
 * may read a part, but change it only through that file's functions. The pager is the core's.
 * As its host, this folder fills in only what the core cannot know, such as the file's size,
 * a replay's next use and the count of soft faults.
 *
 * In this folder, the caller of a function that takes a struct pl_paging holds pl_lock(),
 * unless its comment says otherwise. The _init() and _exit() functions are called without
 * the lock, since the latter wait for work that takes it.
 */
#ifndef PAGELAB_PAGING_PAGING_H
#define PAGELAB_PAGING_PAGING_H

#include <linux/device.h>

#include "backing.h"
#include "core/pager.h"
#include "daemon.h"
#include "frames.h"
#include "lock.h"
#include "module_ref.h"
#include "poison.h"
#include "read.h"
#include "replay.h"
#include "size.h"
#include "tasks.h"
#include "ticks.h"
#include "tracking.h"
#include "users.h"
#include "window.h"
#include "write.h"
#include "writeback.h"

struct pl_paging {
	struct pl_domain *domain;	/* changes under both the old lock and the new */
	struct inode *inode;		/* gives every open file the same address space */
	const struct device *log;	/* names the device in the kernel's log */

	/*
	 * The domain's lock guards the rest. Only an attach or a detach changes the backing file,
	 * and neither happens while the device is open, is mounted or has I/O in flight.
	 */
	struct pl_backing *backing;
	struct pl_users users;
	struct pl_module_ref module_ref;
	struct pl_tracker tracker;
	struct pl_ticker ticker;
	struct pl_tasks tasks;
	struct pl_reads reads;
	struct pl_writes writes;
	struct pl_writeback writeback;
	struct pl_resizer resizer;
	struct pl_windows windows;
	struct pl_daemon daemon;
	struct pl_replay replay;
	struct pl_spares spares;
	u64 before_reset[PL_NR_COUNTERS];	/* what all resets have taken from each counter */
	struct pl_poison poison;
	struct pl_pager pager;

	struct pl_domain own_domain;	/* in use while the device is in no pool */
};

static inline struct pl_paging *pl_paging_of(const struct pl_pager *pager)
{
	return container_of(pager, struct pl_paging, pager);
}

static inline void pl_assert_locked(const struct pl_paging *paging)
{
	lockdep_assert_held(&paging->domain->lock);
}

/* The size of the backing file, in pages. Without the lock, it may change at any time. */
static inline pgoff_t pl_pages(const struct pl_paging *paging)
{
	return READ_ONCE(paging->pager.pages);
}

/*
 * Whether enough of the file is resident that one pass over its page tables is quicker than a
 * look-up of each frame. The tables of a large file stay when their pages are evicted, so
 * that pass can take long even with few frames.
 */
static inline bool pl_is_dense(const struct pl_paging *paging)
{
	return pl_pages(paging) / 32 < paging->pager.count[PL_RESIDENT];
}

/* Whether no read, write, flush or change of size is in flight. */
static inline bool pl_io_idle(const struct pl_paging *paging)
{
	return !paging->reads.in_flight && !pl_writes_in_flight(&paging->writes) &&
	       !paging->writeback.flushing && !paging->resizer.busy;
}

/* Whether a page is dirty, or a write or a change of size has yet to be flushed to the disk. */
static inline bool pl_has_unsaved_data(const struct pl_paging *paging)
{
	return paging->pager.count[PL_DIRTY] || paging->resizer.busy || paging->resizer.too_long ||
	       paging->writeback.flushed != paging->writes.succeeded;
}

/* Sets up a zeroed @paging, with no backing file. A failure leaves nothing to undo. */
int pl_paging_init(struct pl_paging *paging, unsigned int number,
		   const struct pagelab_policy_ops *policy, const struct device *log);
/* Waits for its background work, and frees it. It must have no backing file and no pool. */
void pl_paging_exit(struct pl_paging *paging);

/* Starts to page @backing. The device is not open, and has no other file. */
void pl_set_backing(struct pl_paging *paging, struct pl_backing *backing);
/* Drops every page, dirty or not, and returns the file. The device is not open, and I/O is idle. */
struct pl_backing *pl_take_backing(struct pl_paging *paging);
/* Makes the policy forget, and zeroes the counters. It cannot fail if no page is resident. */
int pl_reset_counters(struct pl_paging *paging);

#endif
