// SPDX-License-Identifier: GPL-2.0
/* The workqueues that the module's background work runs on. */
#include "compat.h"
#include "workqueue.h"

#define IO_WORKERS 32

struct workqueue_struct *pl_wq;

int pl_workqueue_init(void)
{
	pl_wq = alloc_workqueue("pagelab", WQ_UNBOUND, 0);
	return pl_wq ? 0 : -ENOMEM;
}

void pl_workqueue_exit(void)
{
	destroy_workqueue(pl_wq);
}

struct workqueue_struct *pl_alloc_io_workqueue(unsigned int number, const char *kind)
{
	return alloc_workqueue("pagelab%u-%s", WQ_PERCPU, IO_WORKERS, number, kind);
}
