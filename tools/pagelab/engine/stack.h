/* SPDX-License-Identifier: GPL-2.0 */
/* The results of lru or opt at several frame limits, from one pass over the trace. */
#ifndef TOOL_STACK_H
#define TOOL_STACK_H

#include "drive.h"

/* Returns how many of the @count setups, from the first on, one pass can stand for. It may be 0. */
size_t count_stackable(const struct setup *setups, size_t count, const struct workload *workload);
/* Fills in zeroed @results for that many, with every counter as simulate() would give it. */
void run_stacked(const struct setup *setups, size_t count, const struct workload *workload,
		 struct result *results);

#endif
