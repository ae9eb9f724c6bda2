// SPDX-License-Identifier: GPL-2.0
/* A set of small numbers, as a tree of bitmaps. */
#include "set.h"

/* A level has one word more than it needs, so that a search may read past its end. */
static u32 words(u32 size, unsigned int level)
{
	return (size >> 6 * (level + 1)) + 2;
}

size_t pl_set_bytes(u32 size)
{
	size_t total = 0;
	unsigned int level;

	for (level = 0; level < PL_SET_LEVELS; level++)
		total += words(size, level);
	return total * sizeof(u64);
}

void pl_set_init(struct pl_set *set, u32 size, u64 *zeroed)
{
	unsigned int level;

	set->size = size;
	for (level = 0; level < PL_SET_LEVELS; level++) {
		set->level[level] = zeroed;
		zeroed += words(size, level);
	}
}

void pl_set_add(struct pl_set *set, u32 n)
{
	unsigned int level;

	for (level = 0; level < PL_SET_LEVELS; level++, n /= 64) {
		u64 *word = &set->level[level][n / 64], before = *word;

		*word |= BIT_ULL(n % 64);
		if (before)
			break;
	}
}

void pl_set_remove(struct pl_set *set, u32 n)
{
	unsigned int level;

	for (level = 0; level < PL_SET_LEVELS; level++, n /= 64) {
		u64 *word = &set->level[level][n / 64], before = *word;

		*word &= ~BIT_ULL(n % 64);
		if (*word || !before)
			break;
	}
}

u32 pl_set_next(const struct pl_set *set, u32 from)
{
	unsigned int level = 0;
	u64 rest;

	if (from >= set->size)
		return PL_SET_END;

	while (!(rest = set->level[level][from / 64] >> from % 64)) {
		if (++level == PL_SET_LEVELS)
			return PL_SET_END;
		from = from / 64 + 1;
	}
	from += __ffs64(rest);
	while (level--)
		from = from * 64 + __ffs64(set->level[level][from]);
	return from;
}
