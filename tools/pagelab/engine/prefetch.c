// SPDX-License-Identifier: GPL-2.0
/*
 * Prefetching, in stages: each reads only what an earlier call has asked for, and asks for what
 * that leads to. A wrong guess costs time, but changes no count.
 */
#include "prefetch.h"

/* In references. It has to cover one access to memory. */
#define STAGE 8

/* Without the asm, gcc takes a function that only prefetches for useless, and drops its calls. */
static void prefetch(const void *address)
{
	__builtin_prefetch(address);
	asm volatile("");
}

/* Frame 0 stands in for a link to none, since a branch here could not be predicted. */
static u32 frame_of(u32 link)
{
	return link - !!link;
}

static void prefetch_frame(const struct pl_storage *store, u32 frame)
{
	prefetch(&store->frames[frame]);
	prefetch(&store->links[frame]);
}

static void prefetch_buckets(const struct pl_table *table, u64 key)
{
	prefetch(pl_bucket(&table->store, key));
	if (table->order.history.length)
		prefetch(pl_history_bucket(&table->order.history, key));
}

static void prefetch_chains(const struct pl_table *table, u64 key)
{
	const struct pl_history *history = &table->order.history;

	prefetch_frame(&table->store, frame_of(*pl_bucket(&table->store, key)));
	if (history->length)
		prefetch(&history->entries[*pl_history_bucket(history, key)]);
}

void prefetch_lookups(const struct pl_table *table, const u64 *pages, size_t left)
{
	if (left < 2 * STAGE)
		return;
	prefetch_buckets(table, pages[2 * STAGE]);
	prefetch_chains(table, pages[STAGE]);
}

/* A history loses its oldest entries. Entry 0 is never used, and links to itself. */
static void prefetch_oldest(const struct pl_history *history, const struct pl_list *list)
{
	const struct pl_memory *entries = history->entries;
	const struct pl_memory *first = &entries[list->oldest], *second = &entries[first->newer];

	prefetch(&entries[*pl_history_bucket(history, first->key)]);
	prefetch(pl_history_bucket(history, second->key));
	prefetch(&entries[second->newer]);
}

void prefetch_victims(const struct pl_table *table, u32 victim)
{
	const struct pl_history *history = &table->order.history;
	const struct pl_storage *store = &table->store;
	u32 first = frame_of(store->links[victim].newer);
	u32 second = frame_of(store->links[first].newer);
	unsigned int i;

	if (store->links[victim].queue) {
		prefetch_chains(table, store->frames[first].key);
		prefetch_buckets(table, store->frames[second].key);
		prefetch_frame(store, frame_of(store->links[second].newer));
	} else {
		for (i = 2; i < 4 && victim + i < store->capacity; i++)
			prefetch_buckets(table, store->frames[victim + i].key);
	}
	for (i = 0; i < PAGELAB_HISTORY_LISTS; i++)
		if (history->lists[i].length)
			prefetch_oldest(history, &history->lists[i]);
}
