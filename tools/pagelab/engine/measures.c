// SPDX-License-Identifier: GPL-2.0
/* Measures of a trace itself, such as stack distances and working sets. */
#include <stdlib.h>
#include <string.h>

#include "lib/alloc.h"
#include "lib/vector.h"
#include "measures.h"

/* A Fenwick tree over time, with a 1 at each page's latest reference. */
static void tree_add(u32 *tree, size_t size, size_t at, int change)
{
	for (; at <= size; at += at & -at)
		tree[at] += change;
}

static u32 tree_sum(const u32 *tree, size_t up_to)
{
	u32 sum = 0;

	for (; up_to; up_to &= up_to - 1)
		sum += tree[up_to];
	return sum;
}

u32 *stack_distances(const struct trace *trace)
{
	u32 *latest = xcalloc(trace->original.length, sizeof(*latest));
	u32 *distances = xcalloc(trace->length, sizeof(*distances));
	u32 *tree = xcalloc(trace->length + 1, sizeof(*tree));
	u32 seen = 0;
	size_t i;

	for (i = 0; i < trace->length; i++) {
		u32 *last = &latest[trace->page[i]];

		if (*last) {
			distances[i] = seen - tree_sum(tree, *last);
			tree_add(tree, trace->length, *last, -1);
		} else {
			distances[i] = INFINITE_DISTANCE;
			seen++;
		}
		*last = i + 1;
		tree_add(tree, trace->length, *last, 1);
	}
	free(tree);
	free(latest);
	return distances;
}

u64 *lru_misses(const struct trace *trace, const u32 *distances)
{
	size_t footprint = trace->original.length, i;
	u64 *misses = xcalloc(footprint + 1, sizeof(*misses));

	for (i = 0; i < trace->length; i++)
		misses[min_t(size_t, distances[i], footprint)]++;
	for (i = footprint; i--;)
		misses[i] += misses[i + 1];
	return misses;
}

u32 *working_set_sizes(const struct trace *trace, u64 window)
{
	u32 *uses = xcalloc(trace->original.length, sizeof(*uses));
	u32 *sizes = xcalloc(trace->length, sizeof(*sizes));
	u32 size = 0;
	size_t i;

	for (i = 0; i < trace->length; i++) {
		size += !uses[trace->page[i]]++;
		if (i >= window)
			size -= !--uses[trace->page[i - window]];
		sizes[i] = size;
	}
	free(uses);
	return sizes;
}

double hottest_tenth(const struct trace *trace)
{
	size_t footprint = trace->original.length, i;
	u64 *uses = xcalloc(footprint, sizeof(*uses)), hot = 0;

	for (i = 0; i < trace->length; i++)
		uses[trace->page[i]]++;
	qsort(uses, footprint, sizeof(*uses), compare_u64);
	for (i = footprint - DIV_ROUND_UP(footprint, 10); i < footprint; i++)
		hot += uses[i];
	free(uses);
	return (double)hot / trace->length;
}

u64 bytes_touched(const struct trace *trace)
{
	size_t count = trace->extents.length, i;
	struct extent *sorted = xcalloc(count, sizeof(*sorted));
	u64 bytes = 0, covered = 0;

	memcpy(sorted, trace->extents.at, count * sizeof(*sorted));
	/* The address is an extent's first field, so compare_u64() sorts by it. */
	qsort(sorted, count, sizeof(*sorted), compare_u64);
	for (i = 0; i < count; i++) {
		u64 last = sorted[i].address + sorted[i].size - 1;

		if (!i || sorted[i].address > covered)
			bytes += sorted[i].size;
		else if (last > covered)
			bytes += last - covered;
		covered = max(covered, last);
	}
	free(sorted);
	return bytes;
}
