// SPDX-License-Identifier: GPL-2.0
/*
 * A replay has to count exactly as the simulator does, in which I/O and the daemon take no
 * time. So between two references it does the daemon's work itself, and waits for all I/O.
 */
#include "core/clean.h"
#include "core/evict.h"
#include "paging.h"

static bool nothing_in_flight(const struct pl_paging *paging)
{
	return !paging->reads.in_flight && !pl_writes_in_flight(&paging->writes) &&
	       !paging->pager.table->leaving;
}

static int finish_background_work(struct pl_paging *paging)
{
	struct pl_pager *pager = &paging->pager;
	int err;

	pl_unpin_tasks(paging, true);
	pl_write_through(pager);
	do {
		err = pl_wait_until(paging, nothing_in_flight(paging));
		pl_prepage(paging);
	} while (!err && (!nothing_in_flight(paging) ||
			  (pl_wants_reclaim(pager) && pl_reclaim(pager, false))));
	return err;
}

int pl_replay_step(struct pl_paging *paging, u64 next_use, struct pagelab_step *step)
{
	struct pl_pager *pager = &paging->pager;
	int err = finish_background_work(paging);

	pager->on_trace = true;
	pager->next_use = next_use;
	*step = paging->replay.evicted;
	step->next_use = next_use;
	step->misses = pager->count[PL_MISSES];
	step->writebacks = pager->count[PL_WRITEBACKS];
	step->suspended = pager->suspended;
	return err;
}

void pl_replay_end(struct pl_paging *paging)
{
	paging->pager.on_trace = false;
}
