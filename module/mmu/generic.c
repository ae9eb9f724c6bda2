// SPDX-License-Identifier: GPL-2.0
/*
 * For the architectures whose accessed bits pagelab does not read, on which devices use
 * "software" tracking. The walk may not compile there, so this file replaces walk.c too.
 */
#include <linux/bug.h>

#include "arch.h"
#include "walk.h"

const char *pl_mmu_unsupported(void)
{
	return "pagelab reads accessed bits only on x86-64 and arm64";
}

/* No device can have "hardware" tracking, so nothing calls these two. */
void pl_mmu_find_accessed(struct address_space *mapping, pgoff_t first, pgoff_t last,
			  struct pl_accessed *accessed)
{
	WARN_ON_ONCE(1);
}

void pl_mmu_flush(struct pl_flush *flush)
{
	WARN_ON_ONCE(1);
}
