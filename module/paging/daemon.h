/* SPDX-License-Identifier: GPL-2.0 */
/* The paging daemon, and doing its work without waiting for it. */
#ifndef PAGELAB_PAGING_DAEMON_H
#define PAGELAB_PAGING_DAEMON_H

#include <linux/workqueue.h>

struct pl_paging;

struct pl_daemon {
	struct delayed_work work;
};

void pl_daemon_init(struct pl_daemon *daemon);
void pl_daemon_exit(struct pl_daemon *daemon);

/* Schedules the daemon if it has work. Unless that is @urgent, some of it may wait a moment. */
void pl_wake_daemon(struct pl_paging *paging, bool urgent);
/* Schedules the daemon after @delay, unless it is scheduled already. */
void pl_wake_daemon_after(struct pl_paging *paging, unsigned long delay);
/* Starts to load the pages that a suspension evicted. It drops the lock, but waits for nothing. */
void pl_prepage(struct pl_paging *paging);
/* Forgets those pages, so that the daemon starts no more reads. */
void pl_cancel_prepage(struct pl_paging *paging);
/* Evicts down to the limit now, if it can. It drops the lock meanwhile, and may give -EINTR. */
int pl_shrink_to_limit(struct pl_paging *paging);

#endif
