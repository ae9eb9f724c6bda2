/* SPDX-License-Identifier: GPL-2.0 */
/* A device's ticks, and the timer that runs them. */
#ifndef PAGELAB_PAGING_TICKS_H
#define PAGELAB_PAGING_TICKS_H

#include <linux/workqueue.h>

#define PL_DEFAULT_INTERVAL_MS 100

struct pl_paging;

struct pl_ticker {
	u32 interval_ms;		/* between ticks; 0 stops the timer */
	struct delayed_work timer;
};

void pl_ticker_init(struct pl_ticker *ticker);
void pl_ticker_exit(struct pl_ticker *ticker);

void pl_set_interval(struct pl_paging *paging, u32 interval_ms);
/* Starts the timer afresh if the device is in use and has an interval, and otherwise stops it. */
void pl_update_timer(struct pl_paging *paging);
/* Samples every page, and then runs the core's tick. It may drop the lock between batches. */
void pl_run_tick(struct pl_paging *paging);

#endif
