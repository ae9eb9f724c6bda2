/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The lock that guards paging, and waiting under it.
 *
 * The members of a pool take frames from each other, so they share the pool's lock. A device
 * on its own has its own. Either is called a domain. Documentation/promises.rst has the order
 * of all locks.
 */
#ifndef PAGELAB_PAGING_LOCK_H
#define PAGELAB_PAGING_LOCK_H

#include <linux/mutex.h>
#include <linux/sched.h>
#include <linux/wait.h>

#include "mmu/flush.h"

struct pl_paging;

/*
 * A wait may last as long as a disk stalls or a device is suspended, so it must keep neither
 * SIGKILL nor the machine's sleep waiting. "Unsafe" says that the task may hold locks.
 */
#define PL_FREEZABLE_SLEEP (TASK_KILLABLE | TASK_FREEZABLE_UNSAFE)

struct pl_domain {
	struct mutex lock;		/* never held over I/O or an access to user memory */
	wait_queue_head_t changed;	/* woken, under the lock, when a wait may be over */
	bool drained;			/* see pins.c; it lasts until the lock is released */
	struct pl_flush flush;		/* TLB entries to drop before the lock is released */
};

/* Lockdep tells a device's domain from a pool's by @key, since one is taken inside the other. */
void pl_domain_init(struct pl_domain *domain, struct lock_class_key *key);
void pl_domain_lock(struct pl_domain *domain);
/* Does the pending TLB flush first, so use this and not mutex_unlock(). */
void pl_domain_unlock(struct pl_domain *domain);
/* Releases the lock for long enough that a waiter gets it. The caller then locks again. */
void pl_domain_give_way(struct pl_domain *domain);
/* Wakes all who sleep on the domain. The caller holds its lock. */
void pl_domain_wake(struct pl_domain *domain);
/* Releases the lock, and sleeps until a wake-up. Returns 0 or -EINTR, without the lock. */
int pl_domain_sleep(struct pl_domain *domain, unsigned int state, long timeout);

/* Locks whichever domain the device is in now. */
void pl_lock(struct pl_paging *paging);
void pl_unlock(struct pl_paging *paging);
/* Wakes all who are in pl_wait(), so that they check their conditions again. */
void pl_wake(struct pl_paging *paging);
/*
 * Sleeps without the lock until pl_wake() or @timeout, and takes the lock again. Anything
 * that it guards may have changed by then. Returns 0, or -EINTR if the task was killed.
 */
int pl_wait_in_state(struct pl_paging *paging, unsigned int state, long timeout);

static inline int pl_wait(struct pl_paging *paging, long timeout)
{
	return pl_wait_in_state(paging, PL_FREEZABLE_SLEEP, timeout);
}

/*
 * Takes a mutex whose holder may be in pl_wait(), and so may be frozen. The freezer, like a
 * signal, makes this give -ERESTARTNOINTR, with which the system call starts again later.
 */
static inline int pl_lock_or_restart(struct mutex *mutex)
{
	return mutex_lock_interruptible(mutex) ? -ERESTARTNOINTR : 0;
}

/* Calls pl_wait() until a condition that the lock guards is true. Gives 0 or -EINTR. */
#define pl_wait_until(paging, condition) ({				\
	int __err = 0;							\
									\
	while (!__err && !(condition))					\
		__err = pl_wait(paging, MAX_SCHEDULE_TIMEOUT);		\
	__err;								\
})

#endif
