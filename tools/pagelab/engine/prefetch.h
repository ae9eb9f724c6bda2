/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Asking the CPU early for the parts of a frame table that the simulator will touch. A large
 * table is not in the cache, and each of its links would otherwise be a wait for memory.
 */
#ifndef TOOL_PREFETCH_H
#define TOOL_PREFETCH_H

#include "core/table.h"

/* Prefetches for the pages that come after @pages[0], of which there are @left. */
void prefetch_lookups(const struct pl_table *table, const u64 *pages, size_t left);
/* Prefetches for the evictions that are likely to follow that of @victim, which is still there. */
void prefetch_victims(const struct pl_table *table, u32 victim);

#endif
