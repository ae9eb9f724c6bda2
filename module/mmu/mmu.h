/* SPDX-License-Identifier: GPL-2.0 */
/* The MMU's accessed bits. */
#ifndef PAGELAB_MMU_H
#define PAGELAB_MMU_H

#include <linux/cpumask.h>
#include <linux/mm_types.h>

#define PL_HAVE_ACCESSED_BIT IS_ENABLED(CONFIG_X86_64)
#define PL_FLUSH_ADDRESSES 32

/* TLB entries to drop: while a CPU has one, it does not set the bit again. */
struct pl_flush {
	unsigned long count;		/* above PL_FLUSH_ADDRESSES, all entries go */
	unsigned long addresses[PL_FLUSH_ADDRESSES];
	struct cpumask cpus;
};

/* Called with spinlocks held for each accessed page; returns whether to clear its bit. */
struct pl_accessed {
	bool (*found)(struct pl_accessed *self, pgoff_t page, unsigned long pfn);
	struct pl_flush *flush;
};

void pl_mmu_find_accessed(struct address_space *mapping, pgoff_t first, pgoff_t last,
			  struct pl_accessed *accessed);
void pl_mmu_flush(struct pl_flush *flush);

#endif
