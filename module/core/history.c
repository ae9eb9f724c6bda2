// SPDX-License-Identifier: GPL-2.0
/* A bounded map from pages to values: a hash table, and lists by age. */
#include "history.h"
#include "host.h"

static void hash_in(struct pl_history *history, u32 index)
{
	u32 *bucket = pl_history_bucket(history, history->entries[index].key);

	history->entries[index].chain = *bucket;
	*bucket = index;
}

static noinline bool grow(struct pl_history *history, u32 bound)
{
	u32 capacity = min(max(2 * history->capacity, 16U), bound), index;
	unsigned int bits = pl_hash_bits(capacity);
	struct pl_memory *entries;

	entries = pl_host_zalloc((capacity + 1) * sizeof(*entries) + (sizeof(u32) << bits));
	if (!entries)
		return false;
	if (history->entries)
		memcpy(entries, history->entries, (history->capacity + 1) * sizeof(*entries));
	pl_host_free(history->entries);
	history->entries = entries;
	history->buckets = (u32 *)(entries + capacity + 1);
	history->hash_bits = bits;
	history->capacity = capacity;
	for (index = 1; index <= history->length; index++)
		hash_in(history, index);
	return true;
}

bool pl_history_make_room(struct pl_history *history, u32 bound)
{
	return history->length < bound && (history->length < history->capacity || grow(history, bound));
}

void pl_history_add(struct pl_history *history, unsigned int list, u64 key, u64 value, u32 bound)
{
	struct pl_list *into = &history->lists[list];
	u32 index;

	while (!pl_history_make_room(history, bound)) {
		if (!history->length)
			return;
		index = into->length ? into->oldest : history->lists[!list].oldest;
		pl_history_remove(history, &history->entries[index]);
	}

	index = history->free;
	if (index)
		history->free = history->entries[index].chain;
	else
		index = ++history->touched;

	history->entries[index] = (struct pl_memory){
		.key = key, .value = value, .older = into->newest, .list = list,
	};
	hash_in(history, index);
	*(into->length++ ? &history->entries[into->newest].newer : &into->oldest) = index;
	into->newest = index;
	history->length++;
}

void pl_history_remove(struct pl_history *history, struct pl_memory *entry)
{
	struct pl_list *list = &history->lists[entry->list];
	struct pl_memory *entries = history->entries;
	u32 *link = pl_history_bucket(history, entry->key);
	u32 index = entry - entries;

	while (*link != index)
		link = &entries[*link].chain;
	*link = entry->chain;

	*(entry->older ? &entries[entry->older].newer : &list->oldest) = entry->newer;
	*(entry->newer ? &entries[entry->newer].older : &list->newest) = entry->older;
	list->length--;
	history->length--;
	entry->chain = history->free;
	history->free = index;
}

int pl_history_take(struct pl_history *history, u64 key, u64 *value)
{
	struct pl_memory *entry = pl_history_find(history, key);

	if (!entry)
		return -1;
	if (value)
		*value = entry->value;
	pl_history_remove(history, entry);
	return entry->list;
}

void pl_history_trim(struct pl_history *history, unsigned int list, u32 length)
{
	while (history->lists[list].length > length)
		pl_history_remove(history, &history->entries[history->lists[list].oldest]);
}

void pl_history_clear(struct pl_history *history)
{
	pl_host_free(history->entries);
	memset(history, 0, sizeof(*history));
}
