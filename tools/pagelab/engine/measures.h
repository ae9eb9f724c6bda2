/* SPDX-License-Identifier: GPL-2.0 */
/* Measures of a trace itself, which need no simulation. The caller frees the arrays. */
#ifndef TOOL_MEASURES_H
#define TOOL_MEASURES_H

#include <pagelab/portable.h>

#include "trace/load.h"

/* The stack distance of the first reference to a page. */
#define INFINITE_DISTANCE U32_MAX

/* Each reference's depth in the LRU stack, from 0. */
u32 *stack_distances(const struct trace *trace);
/* LRU's misses with j frames, F[j], for j from 0 to the number of distinct pages. */
u64 *lru_misses(const struct trace *trace, const u32 *distances);
/* For each reference, the number of distinct pages in the last @window references. */
u32 *working_set_sizes(const struct trace *trace, u64 window);
/* The share of the references that the hottest tenth of the pages, rounded up, takes. */
double hottest_tenth(const struct trace *trace);
/* How many distinct bytes the trace's extents cover. */
u64 bytes_touched(const struct trace *trace);

#endif
