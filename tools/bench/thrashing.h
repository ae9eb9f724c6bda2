/* SPDX-License-Identifier: GPL-2.0 */
/* The rows that show processes thrashing in a pool, with and without load control. */
#ifndef BENCH_THRASHING_H
#define BENCH_THRASHING_H

/* Measures and prints them. */
void thrashing_rows(void);

#endif
