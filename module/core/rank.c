// SPDX-License-Identifier: GPL-2.0
/* The policy API's ranks: a binary heap that knows where each frame is. */
#include "rank.h"

static bool below(const struct pl_rank *a, const struct pl_rank *b)
{
	return a->major != b->major ? a->major < b->major : a->minor < b->minor;
}

static void put(struct pl_storage *store, u32 place, const struct pl_rank *rank)
{
	store->heap[place] = *rank;
	store->heap_place[rank->frame] = place + 1;
}

/* Moves the gap at @place up or down to where @rank belongs, and fills it. */
static void settle(struct pl_table *table, u32 place, struct pl_rank rank)
{
	struct pl_storage *store = &table->store;
	struct pl_rank *heap = store->heap;
	u32 child;

	for (; place && below(&rank, &heap[(place - 1) / 2]); place = (place - 1) / 2)
		put(store, place, &heap[(place - 1) / 2]);

	for (; (child = 2 * place + 1) < table->order.ranked; place = child) {
		if (child + 1 < table->order.ranked && below(&heap[child + 1], &heap[child]))
			child++;
		if (!below(&heap[child], &rank))
			break;
		put(store, place, &heap[child]);
	}
	put(store, place, &rank);
}

void pagelab_rank(struct pagelab_policy *p, u32 frame, u64 major, u64 minor)
{
	struct pl_table *table = pl_table_of(p);
	u32 place;

	if (!(table->ops->flags & PAGELAB_USES_RANKS) || !pl_in_use(table, frame))
		return;
	place = table->store.heap_place[frame] ?: ++table->order.ranked;
	settle(table, place - 1, (struct pl_rank){ major, minor, frame });
}
EXPORT_SYMBOL_GPL(pagelab_rank);

void pl_unrank(struct pl_table *table, u32 frame)
{
	u32 place = table->order.ranked ? table->store.heap_place[frame] : 0;

	if (!place)
		return;
	table->store.heap_place[frame] = 0;
	if (place != table->order.ranked--)
		settle(table, place - 1, table->store.heap[table->order.ranked]);
}

/* Walks the heap depth first, going down only past frames that cannot be taken. */
u32 pagelab_lowest_evictable(struct pagelab_policy *p)
{
	struct pl_table *table = pl_table_of(p);
	const struct pl_rank *heap = table->store.heap, *best = NULL;
	u32 place = 0;

	do {
		if (place < table->order.ranked && (!best || below(&heap[place], best))) {
			if (!pagelab_evictable(p, heap[place].frame)) {
				place = 2 * place + 1;
				continue;
			}
			best = &heap[place];
		}
		while (place && place % 2 == 0)
			place = (place - 1) / 2;
		place += !!place;
	} while (place);

	return best ? best->frame : PAGELAB_NO_FRAME;
}
EXPORT_SYMBOL_GPL(pagelab_lowest_evictable);
