// SPDX-License-Identifier: GPL-2.0
/*
 * The paging daemon: frees frames, gives back borrowed ones, writes through and
 * retries failed writes. It never waits for I/O, and does not run without work.
 */
#include <linux/sched/signal.h>

#include "core/clean.h"
#include "core/evict.h"
#include "core/working_set.h"
#include "paging.h"
#include "workqueue.h"

#define LAZY_DELAY		(HZ / 20)
#define WRITE_THROUGH_DELAY	1
#define SHRINK_RETRIES		16

/* During a replay the next step writes instead, because only then is the store known to be done. */
static bool has_write_through_work(const struct pl_pager *pager)
{
	return pager->unwritten && !pager->on_trace;
}

void pl_wake_daemon_after(struct pl_paging *paging, unsigned long delay)
{
	queue_delayed_work(pl_wq, &paging->daemon.work, delay);
}

void pl_wake_daemon(struct pl_paging *paging, bool urgent)
{
	struct delayed_work *work = &paging->daemon.work;
	struct pl_pager *pager = &paging->pager;
	bool reclaim = pl_wants_reclaim(pager);
	bool prepage = pager->saved_pages && !pager->suspended;

	pl_assert_locked(paging);
	if (prepage || (urgent && (reclaim || pager->failed)) ||
	    (reclaim && pager->setting[PL_SET_LOW_WATERMARK]))
		mod_delayed_work(pl_wq, work, 0);
	else if (has_write_through_work(pager))
		pl_wake_daemon_after(paging, WRITE_THROUGH_DELAY);
	else if ((reclaim || paging->tasks.pins || pager->failed) && !delayed_work_pending(work))
		pl_wake_daemon_after(paging, LAZY_DELAY);
}

void pl_prepage(struct pl_paging *paging)
{
	struct pl_load load;
	u64 page;

	pl_load_init(&load);
	while (pl_next_saved_page(&paging->pager, &page)) {
		pl_begin_preload(&paging->pager, &load.miss, page, 1);
		pl_admit(&load.miss);
	}
	pl_submit_reads(paging, &load);
}

void pl_cancel_prepage(struct pl_paging *paging)
{
	paging->pager.saved_pages = 0;
}

static void daemon_work(struct work_struct *work)
{
	struct pl_paging *paging = container_of(work, struct pl_paging, daemon.work.work);
	struct pl_pager *pager = &paging->pager;
	bool advanced;

	pl_lock(paging);
	pl_prepage(paging);
	pl_unpin_tasks(paging, false);
	advanced = pl_reclaim(pager, false);
	if (advanced)
		pl_wake(paging);
	if (has_write_through_work(pager))
		pl_write_through(pager);
	if (pager->failed && time_after_eq(jiffies, paging->writes.retry_at))
		pl_retry_writes(pager);

	if (advanced && pl_wants_reclaim(pager))
		mod_delayed_work(pl_wq, &paging->daemon.work, 0);
	else if (has_write_through_work(pager))
		pl_wake_daemon_after(paging, WRITE_THROUGH_DELAY);
	else if (pl_wants_reclaim(pager) || paging->tasks.pins || pager->failed)
		pl_wake_daemon_after(paging, LAZY_DELAY);
	pl_unlock(paging);
}

int pl_shrink_to_limit(struct pl_paging *paging)
{
	struct pl_pager *pager = &paging->pager;
	int err = 0, retries = 0;

	while (!err) {
		const struct pl_table *table = pager->table;

		if (pl_wants_reclaim(pager) && pl_reclaim(pager, true)) {
			retries = 0;
			pl_unlock(paging);
			cond_resched();
			pl_lock(paging);
			err = fatal_signal_pending(current) ? -EINTR : 0;
		} else if (table->leaving && pager->writing &&
			   (pager->suspended || table->policy.resident > table->policy.limit)) {
			err = pl_wait(paging, MAX_SCHEDULE_TIMEOUT);
		} else if (pl_wants_reclaim(pager) && retries++ < SHRINK_RETRIES) {
			/* A fault or an munmap pins a page for only a moment, so try again soon. */
			err = pl_wait(paging, 1);
		} else {
			break;
		}
		/* A busy program keeps borrowing, so stop the first time that the limit is met. */
		if (pager->table->policy.resident <= pager->table->policy.limit && !pager->suspended)
			break;
	}
	pl_wake_daemon(paging, false);
	return err;
}

void pl_daemon_init(struct pl_daemon *daemon)
{
	INIT_DELAYED_WORK(&daemon->work, daemon_work);
}

void pl_daemon_exit(struct pl_daemon *daemon)
{
	cancel_delayed_work_sync(&daemon->work);
}
