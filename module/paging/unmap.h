/* SPDX-License-Identifier: GPL-2.0 */
/* Taking pages out of the programs' page tables. All of it needs the device's pl_lock(). */
#ifndef PAGELAB_PAGING_UNMAP_H
#define PAGELAB_PAGING_UNMAP_H

#include <linux/mm_types.h>

struct pl_paging;

/* The next access to the page, or to any page, will fault. */
void pl_unmap_folio(struct folio *folio);
void pl_unmap_all(struct pl_paging *paging);

#endif
