// SPDX-License-Identifier: GPL-2.0
/*
 * A device's ticks, and the timer that runs them. A tick looks at every frame. It does that in
 * batches, so that a fault waits for one batch however many frames there are. Only under a policy
 * that acts on ticks, such as aging, does it wait for them all.
 */
#include "core/working_set.h"
#include "paging.h"
#include "workqueue.h"

#define MMAP_POLL_INTERVAL (HZ / 20)

/* Returns whether the tick has run. If not, the lock may have been dropped for a moment. */
static bool advance_tick(struct pl_paging *paging, struct pl_pass *pass)
{
	if (pl_sample_some(paging, pass) && pl_measure_some(&paging->pager, PL_TICK_BATCH)) {
		pl_tick(&paging->pager);
		return true;
	}
	/* A pool's policy gets the pool's ticks, and not this one. */
	if (!paging->pager.table->sole_owner || !pl_acts_on_ticks(paging->pager.table->ops)) {
		pl_domain_give_way(paging->domain);
		pl_lock(paging);
	}
	cond_resched();
	return false;
}

void pl_run_tick(struct pl_paging *paging)
{
	struct pl_pass pass = {};

	while (!advance_tick(paging, &pass))
		;
}

static bool needs_timer(const struct pl_paging *paging)
{
	return pl_wants_ticks(&paging->users) && paging->ticker.interval_ms;
}

void pl_update_timer(struct pl_paging *paging)
{
	struct pl_ticker *ticker = &paging->ticker;

	pl_assert_locked(paging);
	if (needs_timer(paging))
		mod_delayed_work(pl_wq, &ticker->timer, msecs_to_jiffies(ticker->interval_ms));
	else if (!paging->users.mapped && paging->users.expects_mapping)
		mod_delayed_work(pl_wq, &ticker->timer, MMAP_POLL_INTERVAL);
	else
		cancel_delayed_work(&ticker->timer);
}

void pl_set_interval(struct pl_paging *paging, u32 interval_ms)
{
	paging->ticker.interval_ms = interval_ms;
	pl_update_timer(paging);
}

static void timer_work(struct work_struct *work)
{
	struct pl_paging *paging = container_of(work, struct pl_paging, ticker.timer.work);
	struct pl_pass pass = {};

	pl_lock(paging);
	pl_recheck_mappings(paging);
	/* Whoever stops the timer between two batches must see no more of this tick. */
	while (needs_timer(paging) && !advance_tick(paging, &pass))
		;
	pl_update_timer(paging);
	pl_unlock(paging);
}

void pl_ticker_init(struct pl_ticker *ticker)
{
	ticker->interval_ms = PL_DEFAULT_INTERVAL_MS;
	INIT_DELAYED_WORK(&ticker->timer, timer_work);
}

void pl_ticker_exit(struct pl_ticker *ticker)
{
	cancel_delayed_work_sync(&ticker->timer);
}
