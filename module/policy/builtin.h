/* SPDX-License-Identifier: GPL-2.0 */
/* The policies that come with pagelab, in the order that users see. */
#ifndef PAGELAB_BUILTIN_H
#define PAGELAB_BUILTIN_H

#include <pagelab/policy.h>

extern const struct pagelab_policy_ops
	pl_fifo, pl_lifo, pl_random, pl_lru, pl_mru, pl_lfu, pl_opt, pl_clock, pl_two_hand,
	pl_enhanced_clock, pl_nru, pl_aging, pl_wsclock, pl_sieve, pl_2q, pl_s3fifo, pl_arc,
	pl_lirs;

#define PL_BUILTIN_POLICIES {								\
	&pl_fifo, &pl_lifo, &pl_random, &pl_lru, &pl_mru, &pl_lfu, &pl_opt, &pl_clock,	\
	&pl_two_hand, &pl_enhanced_clock, &pl_nru, &pl_aging, &pl_wsclock, &pl_sieve,	\
	&pl_2q, &pl_s3fifo, &pl_arc, &pl_lirs,						\
}

#endif
