/* SPDX-License-Identifier: GPL-2.0 */
/* Finding out whether a page is pinned. */
#ifndef PAGELAB_PAGING_PINS_H
#define PAGELAB_PAGING_PINS_H

#include <linux/types.h>

struct folio;
struct pl_frame;
struct pl_paging;

void pl_pins_init(void);
/* No device may be left. */
void pl_pins_exit(void);

/* Whether anything but a page table holds the page. It needs pl_lock(), and may sleep. */
bool pl_is_pinned(struct pl_paging *paging, struct pl_frame *f);
/*
 * Has each CPU let go of the folios that it keeps in batches for the LRU lists. It sleeps until
 * that is done, or until the frame @wanted, unless that is NULL, is no longer pinned.
 */
void pl_drain_all_cpus(struct folio *wanted);

#endif
