// SPDX-License-Identifier: GPL-2.0
/*
 * A replay has to count exactly as the simulator does, in which I/O and the daemon take no
 * time. So between two references it does the daemon's work itself, and waits for all I/O.
 */
#include "access.h"
#include "core/clean.h"
#include "core/evict.h"
#include "core/sample.h"
#include "paging.h"
#include "unmap.h"

static bool nothing_in_flight(const struct pl_paging *paging)
{
	return !paging->reads.in_flight && !pl_writes_in_flight(&paging->writes) &&
	       !paging->pager.table->leaving;
}

static int prepare_reference(struct pl_paging *paging, u64 next_use)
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

	pager->on_trace = true;
	pager->next_use = next_use;
	return err;
}

int pl_replay_step(struct pl_paging *paging, u64 next_use, struct pagelab_step *step)
{
	struct pl_pager *pager = &paging->pager;
	int err = prepare_reference(paging, next_use);

	*step = paging->replay.evicted;
	step->next_use = next_use;
	step->misses = pager->count[PL_MISSES];
	step->writebacks = pager->count[PL_WRITEBACKS];
	step->suspended = pager->suspended;
	return err;
}

int pl_replay_announce(struct pl_paging *paging, const struct pagelab_reference *reference)
{
	struct pl_pager *pager = &paging->pager;
	int err = prepare_reference(paging, reference->next_use);
	u32 frame = pl_find_usable(paging, reference->page);
	struct pl_frame *f;

	if (err || frame == PAGELAB_NO_FRAME)
		return err;
	f = pl_frame(pager->table, frame);
	/* In the other modes a policy's look unmaps the page, so only a fault can count it once. */
	if (pager->tracking != PL_HARDWARE)
		pl_unmap_folio(f->data);
	if (!folio_mapcount((struct folio *)f->data))
		return 0;
	pager->count[PL_SOFT_FAULTS]++;
	pl_reference(pager, frame, reference->write);
	pl_note_fault(f);
	return 0;
}

void pl_replay_end(struct pl_paging *paging)
{
	paging->pager.on_trace = false;
}
