// SPDX-License-Identifier: GPL-2.0
/* The lock that guards paging, and waiting under it. */
#include <linux/delay.h>
#include <linux/freezer.h>
#include <linux/sched/signal.h>

#include "mmu/arch.h"
#include "paging.h"

void pl_domain_init(struct pl_domain *domain, struct lock_class_key *key)
{
	mutex_init(&domain->lock);
	lockdep_set_class(&domain->lock, key);
	init_waitqueue_head(&domain->changed);
}

void pl_domain_lock(struct pl_domain *domain)
{
	mutex_lock(&domain->lock);
}

/* A hand may clear many accessed bits while the lock is held, and one flush serves them all. */
static void end_turn(struct pl_domain *domain)
{
	domain->drained = false;
	if (domain->flush.count)
		pl_mmu_flush(&domain->flush);
}

void pl_domain_unlock(struct pl_domain *domain)
{
	end_turn(domain);
	mutex_unlock(&domain->lock);
}

/* A mutex is not fair: a task that unlocks and locks at once usually beats those that spin. */
void pl_domain_give_way(struct pl_domain *domain)
{
	pl_domain_unlock(domain);
	usleep_range(20, 100);
}

void pl_domain_wake(struct pl_domain *domain)
{
	lockdep_assert_held(&domain->lock);
	/* Waiters join the queue under the lock, so this check cannot miss one. */
	if (waitqueue_active(&domain->changed))
		wake_up_all(&domain->changed);
}

int pl_domain_sleep(struct pl_domain *domain, unsigned int state, long timeout)
{
	DEFINE_WAIT(wait);

	end_turn(domain);
	if ((state & TASK_FREEZABLE) && freezing(current)) {
		/* The freezer of cgroup v1 asks only once. try_to_freeze() would forbid any lock. */
		mutex_unlock(&domain->lock);
		__refrigerator(false);
	} else {
		prepare_to_wait(&domain->changed, &wait, state);
		mutex_unlock(&domain->lock);
		schedule_timeout(timeout);
		finish_wait(&domain->changed, &wait);
	}
	return fatal_signal_pending(current) ? -EINTR : 0;
}

/* The device may join or leave a pool while we wait for its lock, and then has another one. */
void pl_lock(struct pl_paging *paging)
{
	for (;;) {
		struct pl_domain *domain = READ_ONCE(paging->domain);

		mutex_lock(&domain->lock);
		if (likely(domain == READ_ONCE(paging->domain)))
			return;
		mutex_unlock(&domain->lock);
	}
}

void pl_unlock(struct pl_paging *paging)
{
	pl_domain_unlock(paging->domain);
}

void pl_wake(struct pl_paging *paging)
{
	pl_domain_wake(paging->domain);
}

int pl_wait_in_state(struct pl_paging *paging, unsigned int state, long timeout)
{
	int err = pl_domain_sleep(paging->domain, state, timeout);

	pl_lock(paging);
	return err;
}
