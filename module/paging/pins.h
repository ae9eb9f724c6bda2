/* SPDX-License-Identifier: GPL-2.0 */
/* Finding out whether a page is pinned. It needs the device's pl_lock(). */
#ifndef PAGELAB_PAGING_PINS_H
#define PAGELAB_PAGING_PINS_H

#include <linux/types.h>

struct pl_frame;
struct pl_paging;

/* Whether anything but a page table holds the page. It may sleep. */
bool pl_is_pinned(struct pl_paging *paging, struct pl_frame *f);

#endif
