/* SPDX-License-Identifier: GPL-2.0 */
/* Summing up the rounds of a comparison as one printed row. */
#ifndef BENCH_ROUNDS_H
#define BENCH_ROUNDS_H

#include "work.h"

#define MAX_ROUNDS 32

/* How many times each measurement is repeated. */
extern unsigned int rounds;

/*
 * Each array has an outcome for each round. Prints the median and the range of
 * @theirs' time divided by @ours', then the medians of the times and the extras.
 */
void print_row(const char *name, const struct outcome *ours, const struct outcome *theirs);
/* Prints the row of a measurement that is taken at two sizes in each round. */
void compare_sizes(const char *name, double (*time_of)(u64), u64 small, u64 large);

#endif
