/* SPDX-License-Identifier: GPL-2.0 */
/* Reads from the backing file that are in flight. */
#ifndef PAGELAB_PAGING_READ_H
#define PAGELAB_PAGING_READ_H

#include <linux/workqueue.h>

#include "core/load.h"

struct pl_access;
struct pl_paging;

struct pl_reads {
	struct workqueue_struct *workqueue;
	unsigned int in_flight;
};

/* A miss or a preload, with the reads that it needs. */
struct pl_load {
	struct pl_miss miss;
	struct list_head reads;		/* pl_admit() adds them, through pl_host_read() */
	u64 began_ns;			/* for the tracepoint's latency */
	bool copied;			/* the page cache had its only page, so it has no reads */
	int result;			/* of a read that a worker has finished for the task */
};

int pl_reads_init(struct pl_reads *reads, unsigned int number);
void pl_reads_exit(struct pl_reads *reads);

void pl_load_init(struct pl_load *load);
/* Starts the load's reads, and waits for none of them. It drops the lock meanwhile. */
void pl_submit_reads(struct pl_paging *paging, struct pl_load *load);
/* The same, but waits killably for the missed page. After a long wait, it may have gone again. */
int pl_submit_reads_and_wait(struct pl_paging *paging, struct pl_load *load,
			     struct pl_access *access);

#endif
