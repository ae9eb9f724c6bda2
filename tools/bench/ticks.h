/* SPDX-License-Identifier: GPL-2.0 */
/* What a tick costs, and how long it keeps a fault waiting. */
#ifndef BENCH_TICKS_H
#define BENCH_TICKS_H

void tick_rows(void);

#endif
