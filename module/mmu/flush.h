/* SPDX-License-Identifier: GPL-2.0 */
/* A TLB flush that is still to be done. */
#ifndef PAGELAB_MMU_FLUSH_H
#define PAGELAB_MMU_FLUSH_H

#include <linux/cpumask.h>

#define PL_FLUSH_ADDRESSES 32

/*
 * The TLB entries that have to go because their accessed bit was cleared. While a
 * CPU has such an entry it does not set the bit again, and references go unseen.
 */
struct pl_flush {
	unsigned long count;		/* above PL_FLUSH_ADDRESSES, all entries go */
	unsigned long addresses[PL_FLUSH_ADDRESSES];
	struct cpumask cpus;		/* x86: the CPUs that may have them */
	bool all_contexts;		/* x86: also the entries of processes that are not running */
};

#endif
