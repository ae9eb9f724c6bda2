// SPDX-License-Identifier: GPL-2.0
/* Putting the parts of a device's paging together, and giving them a backing file. */
#include "core/evict.h"
#include "inode.h"
#include "paging.h"

int pl_paging_init(struct pl_paging *paging, unsigned int number,
		   const struct pagelab_policy_ops *policy, const struct device *log)
{
	static struct lock_class_key own_domain_key;
	int err;

	pl_domain_init(&paging->own_domain, &own_domain_key);
	paging->domain = &paging->own_domain;
	paging->log = log;
	pl_tracker_init(paging);
	pl_ticker_init(&paging->ticker);
	pl_tasks_init(&paging->tasks);
	pl_writeback_init(&paging->writeback);
	pl_resizer_init(&paging->resizer);
	pl_windows_init(&paging->windows);
	pl_daemon_init(&paging->daemon);
	pl_spares_init(&paging->spares);
	pl_poison_init(&paging->poison);

	paging->inode = pl_new_inode();
	if (IS_ERR(paging->inode))
		return PTR_ERR(paging->inode);
	err = pl_reads_init(&paging->reads, number);
	if (err)
		goto out_inode;
	err = pl_writes_init(&paging->writes, number);
	if (err)
		goto out_reads;
	paging->pager.measures = true;
	err = pl_pager_init(&paging->pager, number, policy);
	if (err)
		goto out_writes;
	return 0;

out_writes:
	pl_writes_exit(&paging->writes);
out_reads:
	pl_reads_exit(&paging->reads);
out_inode:
	iput(paging->inode);
	return err;
}

void pl_paging_exit(struct pl_paging *paging)
{
	/* Write-back queues writes, and the end of any I/O wakes the daemon: hence this order. */
	pl_writeback_exit(&paging->writeback);
	pl_ticker_exit(&paging->ticker);
	pl_reads_exit(&paging->reads);
	pl_writes_exit(&paging->writes);
	pl_daemon_exit(&paging->daemon);

	pl_tasks_exit(&paging->tasks);
	pl_pager_destroy(&paging->pager);
	pl_spares_exit(&paging->spares);
	iput(paging->inode);
}

void pl_set_backing(struct pl_paging *paging, struct pl_backing *backing)
{
	pl_assert_locked(paging);
	paging->backing = backing;
	pl_adopt_size(paging);
}

struct pl_backing *pl_take_backing(struct pl_paging *paging)
{
	struct pl_backing *backing = paging->backing;
	struct pl_pager *pager = &paging->pager;
	u32 frame;

	pl_for_each_owned(pager, used, frame)
		pl_discard(pager, frame);
	pl_empty_buffer(pager);
	pl_cancel_prepage(paging);
	pl_free_spares(paging);
	pl_forget_mapped(paging);
	pl_forget_unflushed(paging);
	pl_forget_lost_pages(&paging->poison, 0, ULONG_MAX);
	pl_set_backing(paging, NULL);
	pl_update_module_ref(paging);
	pl_wake(paging);
	return backing;
}

int pl_reset_counters(struct pl_paging *paging)
{
	u64 values[PL_NR_COUNTERS];
	int err, i;

	pl_read_counters(&paging->pager, values);
	err = pl_pager_forget(&paging->pager);
	if (err)
		return err;
	pl_replay_reset(&paging->replay);

	/* The counters need not start from 0, since pages that are in use stay. */
	for (i = 0; i < PL_NR_COUNTERS; i++)
		paging->before_reset[i] += values[i];
	pl_read_counters(&paging->pager, values);
	for (i = 0; i < PL_NR_COUNTERS; i++)
		paging->before_reset[i] -= values[i];
	return 0;
}
