// SPDX-License-Identifier: GPL-2.0
/*
 * The paging daemon: frees frames, gives back borrowed ones, writes through and
 * retries failed writes. It never waits for I/O, and does not run without work.
 */
#include <linux/sched/signal.h>

#include "device.h"

#define LAZY_TIME		(HZ / 20)
#define WRITE_THROUGH_TIME	1
#define TRIM_SETBACKS		16

/* During a replay, the step writes through: only then is the store known to be done. */
static bool writes_through(const struct pl_pager *pager)
{
	return pager->unwritten && !pager->on_trace;
}

void pl_kick_daemon(struct pl_device *dev, bool urgent)
{
	struct pl_pager *pager = &dev->pager;
	bool reclaim = pl_wants_reclaim(pager);
	bool prepage = pager->saved_pages && !pager->suspended;

	pl_assert_locked(dev);
	if (prepage || (urgent && (reclaim || pager->failed)) ||
	    (reclaim && pager->setting[PL_SET_LOW_WATERMARK]))
		mod_delayed_work(pl_wq, &dev->daemon, 0);
	else if (writes_through(pager))
		queue_delayed_work(pl_wq, &dev->daemon, WRITE_THROUGH_TIME);
	else if ((reclaim || dev->claims || pager->failed) && !delayed_work_pending(&dev->daemon))
		queue_delayed_work(pl_wq, &dev->daemon, LAZY_TIME);
}

void pl_daemon_work(struct work_struct *work)
{
	struct pl_device *dev = container_of(work, struct pl_device, daemon.work);
	struct pl_pager *pager = &dev->pager;
	bool advanced;

	pl_lock(dev);
	pl_prepage(dev);
	pl_expire_claims(dev, false);
	advanced = pl_reclaim(pager, false);
	if (advanced)
		pl_domain_wake(dev->domain);
	if (writes_through(pager))
		pl_write_through(pager);
	if (pager->failed && time_after_eq(jiffies, dev->retry_at))
		pl_retry_writes(pager);

	if (advanced && pl_wants_reclaim(pager))
		mod_delayed_work(pl_wq, &dev->daemon, 0);
	else if (pl_wants_reclaim(pager) || dev->claims || pager->failed || writes_through(pager))
		queue_delayed_work(pl_wq, &dev->daemon,
				   writes_through(pager) ? WRITE_THROUGH_TIME : LAZY_TIME);
	pl_unlock(dev);
}

/* Evicts down to the limit now, as far as that can be done. */
int pl_trim(struct pl_device *dev, bool hurry)
{
	struct pl_pager *pager = &dev->pager;
	int err = 0, setbacks = 0;

	while (!err) {
		const struct pl_table *table = pager->table;

		if (pl_wants_reclaim(pager) && pl_reclaim(pager, hurry)) {
			setbacks = 0;
			pl_unlock(dev);
			cond_resched();
			pl_lock(dev);
			err = fatal_signal_pending(current) ? -EINTR : 0;
		} else if (table->leaving && pager->writing &&
			   (pager->suspended || table->policy.resident > table->policy.limit)) {
			err = pl_wait(dev, MAX_SCHEDULE_TIMEOUT);
		} else if (pl_wants_reclaim(pager) && setbacks++ < TRIM_SETBACKS) {
			/* A fault or an munmap holds a page for only a moment. */
			err = pl_wait(dev, 1);
		} else {
			break;
		}
		/* Busy programs borrow all the time, and are not to be chased for ever. */
		if (pager->table->policy.resident <= pager->table->policy.limit && !pager->suspended)
			break;
	}
	pl_kick_daemon(dev, false);
	return err;
}

static bool at_rest(const struct pl_device *dev)
{
	return !dev->reads && list_empty(&dev->writes) && !dev->pager.table->leaving;
}

/* Does the daemon's work now, and waits for all I/O: a replay's counts must not race. */
int pl_settle(struct pl_device *dev)
{
	int err;

	pl_expire_claims(dev, true);
	pl_write_through(&dev->pager);
	do {
		err = pl_wait_until(dev, at_rest(dev));
		pl_prepage(dev);
	} while (!err && (!at_rest(dev) ||
			  (pl_wants_reclaim(&dev->pager) && pl_reclaim(&dev->pager, false))));
	return err;
}
