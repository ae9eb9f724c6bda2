/* SPDX-License-Identifier: GPL-2.0 */
/* A set of small numbers that finds the next member in O(log N): a tree of bitmaps. */
#ifndef PAGELAB_SET_H
#define PAGELAB_SET_H

#include <pagelab/portable.h>

#define PL_SET_LEVELS	5
#define PL_SET_END	U32_MAX

struct pl_set {
	u64 *level[PL_SET_LEVELS];	/* a bit says that a word of the level below is not 0 */
	u32 size;
};

/* The memory that pl_set_init() needs for the numbers below @size. */
size_t pl_set_bytes(u32 size);
void pl_set_init(struct pl_set *set, u32 size, u64 *zeroed);
void pl_set_add(struct pl_set *set, u32 n);
void pl_set_remove(struct pl_set *set, u32 n);
/* The lowest member from @from on, or PL_SET_END. */
u32 pl_set_next(const struct pl_set *set, u32 from);

#define pl_set_for_each(set, n) \
	for (n = pl_set_next(set, 0); n != PL_SET_END; n = pl_set_next(set, n + 1))

#endif
