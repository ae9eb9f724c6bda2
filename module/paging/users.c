// SPDX-License-Identifier: GPL-2.0
/* Counting a device's users, and what starts with the first and ends with the last. */
#include "paging.h"
#include "pool.h"

void pl_count_open(struct pl_paging *paging)
{
	paging->users.opens++;
	pl_update_module_ref(paging);
}

bool pl_count_close(struct pl_paging *paging)
{
	pl_assert_locked(paging);
	if (--paging->users.opens)
		return false;

	pl_forget_tasks(paging);
	pl_replay_end(paging);
	/* No tick will measure the working set again, and a pool must not keep frames for it. */
	if (paging->pager.pool)
		paging->pager.count[PL_WORKING_SET] = 0;
	pl_wake_daemon(paging, true);
	return true;
}

void pl_count_mapping(struct pl_paging *paging, int change)
{
	bool was_mapped = paging->users.mappings;

	pl_assert_locked(paging);
	paging->users.mappings += change;
	if (was_mapped == !!paging->users.mappings)
		return;
	pl_update_timer(paging);
	if (paging->pager.pool)
		pl_pool_update_timer(pl_pool_paging_of(paging));
}
