/* SPDX-License-Identifier: GPL-2.0 */
/* Scrambling numbers, with the same result on every host. */
#ifndef PAGELAB_HASH_H
#define PAGELAB_HASH_H

#include <pagelab/portable.h>

#define PL_GOLDEN_RATIO 0x9e3779b97f4a7c15ULL

/* Three buckets or more for each entry, since each step along a chain is a wait for memory. */
static inline unsigned int pl_hash_bits(u32 entries)
{
	return order_base_2(3 * entries);
}

static inline u32 pl_hash(u64 key, unsigned int bits)
{
	return key * PL_GOLDEN_RATIO >> (64 - bits);
}

/* SplitMix64: the random number at position @draw of a seed's sequence. */
static inline u64 pl_draw(u64 seed, u64 draw)
{
	u64 x = seed + draw * PL_GOLDEN_RATIO;

	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
	x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
	return x ^ x >> 31;
}

#endif
