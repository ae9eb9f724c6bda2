/* SPDX-License-Identifier: GPL-2.0 */
/* A bounded map from pages to values, which keeps them in lists, oldest first. */
#ifndef PAGELAB_HISTORY_H
#define PAGELAB_HISTORY_H

#include <pagelab/policy.h>

#include "hash.h"

/* Entries link by index, from 1, so that zeroed memory is an empty history. */
struct pl_memory {
	u64 key;
	u64 value;
	u32 older, newer;
	u32 chain;		/* in a hash bucket, or among the free entries */
	u32 list;
};

struct pl_list {
	u32 oldest, newest, length;
};

struct pl_history {
	struct pl_memory *entries;
	u32 *buckets;
	unsigned int hash_bits;
	u32 capacity, touched, free;
	u32 length;
	struct pl_list lists[PAGELAB_HISTORY_LISTS];
};

static inline u32 *pl_history_bucket(const struct pl_history *history, u64 key)
{
	return &history->buckets[pl_hash(key, history->hash_bits)];
}

static inline struct pl_memory *pl_history_at(const struct pl_history *history, u32 index)
{
	return index ? &history->entries[index] : NULL;
}

static inline struct pl_memory *pl_history_oldest(const struct pl_history *history)
{
	return pl_history_at(history, history->lists[0].oldest);
}

/* The entry of @key, or NULL. A miss asks several histories, and most of them are empty. */
static inline struct pl_memory *pl_history_find(const struct pl_history *history, u64 key)
{
	u32 index = history->length ? *pl_history_bucket(history, key) : 0;

	while (index && history->entries[index].key != key)
		index = history->entries[index].chain;
	return pl_history_at(history, index);
}

/* Whether one more entry fits within @bound, after growing if need be. */
bool pl_history_make_room(struct pl_history *history, u32 bound);
/* Adds @key, which must be absent. When there is no room, the oldest entry goes. */
void pl_history_add(struct pl_history *history, unsigned int list, u64 key, u64 value, u32 bound);
void pl_history_remove(struct pl_history *history, struct pl_memory *entry);
/* Removes @key, and returns the list that held it, or -1. */
int pl_history_take(struct pl_history *history, u64 key, u64 *value);
/* Removes a list's oldest entries until @length are left. */
void pl_history_trim(struct pl_history *history, unsigned int list, u32 length);
/* Removes all entries, and frees their memory. */
void pl_history_clear(struct pl_history *history);

#endif
