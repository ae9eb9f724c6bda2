// SPDX-License-Identifier: GPL-2.0
/* The domain lock, and waiting under it. */
#include <linux/sched/signal.h>

#include "device.h"

void pl_domain_init(struct pl_domain *domain, struct lock_class_key *key)
{
	mutex_init(&domain->lock);
	lockdep_set_class(&domain->lock, key);
	init_waitqueue_head(&domain->changed);
}

static void flush_tlbs(struct pl_domain *domain)
{
	if (domain->flush.count)
		pl_mmu_flush(&domain->flush);
}

void pl_domain_unlock(struct pl_domain *domain)
{
	flush_tlbs(domain);
	mutex_unlock(&domain->lock);
}

void pl_domain_wake(struct pl_domain *domain)
{
	lockdep_assert_held(&domain->lock);
	/* Waiters join under the lock, so none can be missed. */
	if (waitqueue_active(&domain->changed))
		wake_up_all(&domain->changed);
}

/* Drops the lock, and sleeps until something changes. */
int pl_domain_sleep(struct pl_domain *domain, long timeout)
{
	DEFINE_WAIT(wait);

	flush_tlbs(domain);
	prepare_to_wait(&domain->changed, &wait, TASK_KILLABLE);
	mutex_unlock(&domain->lock);
	schedule_timeout(timeout);
	finish_wait(&domain->changed, &wait);
	return fatal_signal_pending(current) ? -EINTR : 0;
}

void pl_lock(struct pl_device *dev)
{
	for (;;) {
		struct pl_domain *domain = READ_ONCE(dev->domain);

		mutex_lock(&domain->lock);
		if (likely(domain == READ_ONCE(dev->domain)))
			return;
		mutex_unlock(&domain->lock);
	}
}

void pl_unlock(struct pl_device *dev)
{
	pl_domain_unlock(dev->domain);
}

/* Returns with the lock held again, when anything that it guards may have changed. */
int pl_wait(struct pl_device *dev, long timeout)
{
	int err = pl_domain_sleep(dev->domain, timeout);

	pl_lock(dev);
	return err;
}
