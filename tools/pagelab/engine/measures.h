/* SPDX-License-Identifier: GPL-2.0 */
/* Measures of a trace that no policy has a part in. */
#ifndef TOOL_MEASURES_H
#define TOOL_MEASURES_H

#include <pagelab/portable.h>

#include "trace/load.h"

#define INFINITE_DISTANCE U32_MAX

/* Each reference's depth in the LRU stack, from 0. */
u32 *stack_distances(const struct trace *trace);
/* F[j], LRU's misses with j frames, for j from 0 to the footprint. */
u64 *lru_misses(const struct trace *trace, const u32 *distances);
/* After each reference, how many pages the last @window references were to. */
u32 *working_set_sizes(const struct trace *trace, u64 window);
/* The share of the references that the hottest tenth of the pages, rounded up, takes. */
double hottest_tenth(const struct trace *trace);
/* How many distinct bytes the trace's extents cover. */
u64 bytes_touched(const struct trace *trace);

#endif
