/* SPDX-License-Identifier: GPL-2.0 */
/* The workqueues that the module's background work runs on. */
#ifndef PAGELAB_PAGING_WORKQUEUE_H
#define PAGELAB_PAGING_WORKQUEUE_H

#include <linux/workqueue.h>

/* For the timers and the daemon. Like the I/O queues, it is frozen while the machine sleeps. */
extern struct workqueue_struct *pl_wq;
/*
 * For work that only waits for the I/O queues. The freezer waits for running work, and such
 * work could not end once those queues are frozen, so this queue is not.
 */
extern struct workqueue_struct *pl_waiting_wq;

int pl_workqueue_init(void);
void pl_workqueue_exit(void);
/*
 * A queue for one device's I/O of one @kind, or NULL. Reads and writes each get
 * their own, so that writes that wait for the file's lock cannot hold up a read.
 */
struct workqueue_struct *pl_alloc_io_workqueue(unsigned int number, const char *kind);

#endif
