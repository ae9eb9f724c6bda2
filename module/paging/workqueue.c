// SPDX-License-Identifier: GPL-2.0
/* The workqueues that the module's background work runs on. */
#include "compat.h"
#include "workqueue.h"

#define IO_WORKERS 32

struct workqueue_struct *pl_wq, *pl_waiting_wq;

int pl_workqueue_init(void)
{
	pl_wq = alloc_workqueue("pagelab", WQ_UNBOUND | WQ_FREEZABLE, 0);
	if (!pl_wq)
		return -ENOMEM;
	pl_waiting_wq = alloc_workqueue("pagelab-wait", WQ_UNBOUND, 0);
	if (!pl_waiting_wq) {
		destroy_workqueue(pl_wq);
		return -ENOMEM;
	}
	return 0;
}

void pl_workqueue_exit(void)
{
	destroy_workqueue(pl_waiting_wq);
	destroy_workqueue(pl_wq);
}

struct workqueue_struct *pl_alloc_io_workqueue(unsigned int number, const char *kind)
{
	return alloc_workqueue("pagelab%u-%s", WQ_PERCPU | WQ_FREEZABLE, IO_WORKERS, number, kind);
}
