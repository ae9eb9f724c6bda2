/* SPDX-License-Identifier: GPL-2.0 */
/* Finding out whether a page is pinned. */
#ifndef PAGELAB_PAGING_PINS_H
#define PAGELAB_PAGING_PINS_H

#include <linux/types.h>

struct pl_frame;
struct pl_paging;

void pl_pins_init(void);
/* No device may be left. */
void pl_pins_exit(void);

/* Whether anything but a page table holds the page. It needs pl_lock(), and may sleep. */
bool pl_is_pinned(struct pl_paging *paging, struct pl_frame *f);

#endif
