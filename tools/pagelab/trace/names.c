// SPDX-License-Identifier: GPL-2.0
/* A hash table that gives page numbers to the ids that are not numbers. */
#include <stdlib.h>
#include <string.h>

#include "lib/alloc.h"
#include "names.h"

static size_t hash_text(const char *text, size_t length)
{
	u64 hash = 0xcbf29ce484222325ULL;

	while (length--)
		hash = (hash ^ (unsigned char)*text++) * 0x100000001b3ULL;
	return hash ^ hash >> 32;
}

static u32 *slot_for(const struct names *names, const char *text, size_t length)
{
	size_t at = hash_text(text, length);

	for (;; at++) {
		u32 *slot = &names->slots[at & (names->nr_slots - 1)];
		const char *known = *slot ? names->text.at[*slot - 1] : NULL;

		if (!known || (!strncmp(known, text, length) && !known[length]))
			return slot;
	}
}

static void grow(struct names *names)
{
	size_t i;

	free(names->slots);
	names->nr_slots = max(2 * names->nr_slots, (size_t)64);
	names->slots = xcalloc(names->nr_slots, sizeof(*names->slots));
	for (i = 0; i < names->text.length; i++)
		*slot_for(names, names->text.at[i], strlen(names->text.at[i])) = i + 1;
}

u64 name_to_page(struct names *names, const char *text, size_t length)
{
	u32 *slot;

	if (2 * names->text.length >= names->nr_slots)
		grow(names);
	slot = slot_for(names, text, length);
	if (!*slot) {
		vector_push(&names->text, memcpy(xcalloc(length + 1, 1), text, length));
		*slot = names->text.length;
	}
	return FIRST_NAMED_PAGE + *slot - 1;
}

void free_names(struct names *names)
{
	while (names->text.length)
		free(names->text.at[--names->text.length]);
	free(names->text.at);
	free(names->slots);
}
