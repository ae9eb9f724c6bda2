/* SPDX-License-Identifier: GPL-2.0 */
/* Making a page resident for a fault, a read(), a write() or a preload. */
#ifndef PAGELAB_PAGING_ACCESS_H
#define PAGELAB_PAGING_ACCESS_H

#include <linux/file.h>

#include "compat.h"
#include "core/load.h"
#include "lock.h"

/* How long a system call, or a read, is waited for before the freezer may take the task. */
#define PL_FREEZE_DELAY HZ

/* One task's access to one page. */
struct pl_access {
	pgoff_t page;
	bool write;
	bool in_kernel;			/* a system call, which may hold locks or pin pages */
	enum pl_advice advice;
	struct vm_fault *vmf;		/* NULL for read() and write() */
	struct file *retry_file;	/* set once the fault's lock has been dropped */
	unsigned long deadline;		/* in jiffies, or 0 for none */
	unsigned long first_wait;	/* in jiffies, or 0 before it */
	bool missed;			/* set once the page has been read for this access */
};

/*
 * Call this before a wait. A fault holds mmap_lock or its VMA's lock. The I/O that it waits
 * for may need the file's i_rwsem, whose holder may in turn be waiting for mmap_lock. So the
 * fault drops its lock if the kernel can retry it, and a reference on the file keeps the
 * device open meanwhile.
 */
static inline void pl_drop_fault_lock(struct pl_access *access)
{
	struct vm_fault *vmf = access->vmf;

	if (!vmf || access->retry_file || !(vmf->flags & FAULT_FLAG_ALLOW_RETRY))
		return;
	access->retry_file = get_file(vmf->vma->vm_file);
	release_fault_lock(vmf);
}

/*
 * A system call may hold locks. If it were frozen with them, others who want them could not be
 * frozen, and the machine would not sleep. So it first gets the time to finish by itself.
 */
static inline unsigned int pl_sleep_state(struct pl_access *access)
{
	if (!access->in_kernel)
		return PL_FREEZABLE_SLEEP;
	access->first_wait = access->first_wait ?: jiffies;
	return time_before(jiffies, access->first_wait + PL_FREEZE_DELAY) ?
	       TASK_KILLABLE : PL_FREEZABLE_SLEEP;
}

/*
 * Makes the page resident, and counts one reference. Returns its frame, or an error.
 * It may drop the domain's lock for a while, and the fault's lock for good.
 * -ERESTARTSYS means that nothing has happened, and that a signal wants the task.
 * -ENODATA means that the page lies past the end of the file.
 */
int pl_access_page(struct pl_paging *paging, struct pl_access *access);
/* The page's frame if an access can use it at once, and otherwise PAGELAB_NO_FRAME. */
u32 pl_find_usable(struct pl_paging *paging, pgoff_t page);
/* Starts to load as much of a range as the frames hold. It may drop the lock for a while. */
int pl_preload(struct pl_paging *paging, pgoff_t first, u64 count);

#endif
