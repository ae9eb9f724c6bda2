/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The MMU's accessed bits, for "hardware" tracking. Kbuild implements this with
 * walk.c and the architecture's file, or else with generic.c.
 */
#ifndef PAGELAB_MMU_H
#define PAGELAB_MMU_H

#include <linux/cpumask.h>
#include <linux/mm_types.h>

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

/* Called with spinlocks held for each accessed page; returns whether to clear its bit. */
struct pl_accessed {
	bool (*found)(struct pl_accessed *self, pgoff_t page, unsigned long pfn);
	struct pl_flush *flush;
};

/* Why this machine cannot have "hardware" tracking, or NULL if it can. */
const char *pl_mmu_unsupported(void);
/* Finds the pages from @first to @last that any process has accessed. Takes i_mmap_rwsem. */
void pl_mmu_find_accessed(struct address_space *mapping, pgoff_t first, pgoff_t last,
			  struct pl_accessed *accessed);
/* Drops the entries on every CPU, waits for that, and empties @flush. */
void pl_mmu_flush(struct pl_flush *flush);

#endif
