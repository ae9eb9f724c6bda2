// SPDX-License-Identifier: GPL-2.0
/* Summing up the rounds of a comparison as one printed row. */
#include <stdio.h>
#include <stdlib.h>

#include "rounds.h"

unsigned int rounds;

static int compare_reals(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values)
{
	qsort(values, rounds, sizeof(*values), compare_reals);
	return (values[(rounds - 1) / 2] + values[rounds / 2]) / 2;
}

void print_row(const char *name, const struct outcome *ours, const struct outcome *theirs)
{
	double columns[5][MAX_ROUNDS], ratio;
	char ratios[64];
	unsigned int i;

	for (i = 0; i < rounds; i++) {
		columns[0][i] = theirs[i].seconds / ours[i].seconds;
		columns[1][i] = ours[i].seconds * 1e3;
		columns[2][i] = theirs[i].seconds * 1e3;
		columns[3][i] = ours[i].extra;
		columns[4][i] = theirs[i].extra;
	}
	ratio = median(columns[0]);
	snprintf(ratios, sizeof(ratios), ratio < 0.05 ? "%.0e (%.0e-%.0e)" : "%.2f (%.2f-%.2f)", ratio,
		 columns[0][0], columns[0][rounds - 1]);
	printf("  %-34s %-19s %8.2f %8.2f %7.0f %7.0f\n", name, ratios, median(columns[1]),
	       median(columns[2]), median(columns[3]), median(columns[4]));
	fflush(stdout);
}

void compare_sizes(const char *name, double (*time_of)(u64), u64 small, u64 large)
{
	struct outcome outcomes[2][MAX_ROUNDS] = {};
	size_t round;

	for (round = 0; round < rounds; round++) {
		outcomes[0][round].seconds = time_of(small);
		outcomes[1][round].seconds = time_of(large);
	}
	print_row(name, outcomes[0], outcomes[1]);
}
