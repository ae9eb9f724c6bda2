/* SPDX-License-Identifier: GPL-2.0 */
/* Finding accessed bits in the page tables. */
#ifndef PAGELAB_MMU_WALK_H
#define PAGELAB_MMU_WALK_H

#include <linux/fs.h>

#include "flush.h"

/* Called with spinlocks held for each accessed page; returns whether to clear its bit. */
struct pl_accessed {
	bool (*found)(struct pl_accessed *self, pgoff_t page, unsigned long pfn);
	struct pl_flush *flush;		/* collects the addresses whose bits were cleared */
	bool other_mmu;			/* out: a process may use the pages without these tables */
};

/* Finds the pages from @first to @last that any process has accessed. Takes i_mmap_rwsem. */
void pl_mmu_find_accessed(struct address_space *mapping, pgoff_t first, pgoff_t last,
			  struct pl_accessed *accessed);

#endif
