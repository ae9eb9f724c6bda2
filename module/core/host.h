/* SPDX-License-Identifier: GPL-2.0 */
/* What the core needs from its host: the module's mechanism, or the simulator. */
#ifndef PAGELAB_HOST_H
#define PAGELAB_HOST_H

#include <pagelab/portable.h>
#include "counters.h"

struct pl_frame;
struct pl_miss;
struct pl_pager;

/* The host serialises all calls into the core. None of these waits for I/O. */

void *pl_host_zalloc(size_t size);
void pl_host_free(void *memory);
void pl_host_sort(u64 *numbers, size_t count);

/* Allocate and free a page's memory. The core frees only one that is unmapped and has no I/O. */
bool pl_host_alloc_page(struct pl_pager *pager, u64 page, void **data);
void pl_host_free_page(struct pl_pager *pager, void *data);

/* Whether the page is locked, or something other than a page table has a reference to it. */
bool pl_host_page_pinned(struct pl_pager *pager, u32 frame);
/* Reads and clears the page's accessed bit. */
bool pl_host_take_accessed(struct pl_pager *pager, u32 frame);
/* Unmaps the page, so that its next reference faults. */
void pl_host_rearm(struct pl_pager *pager, u32 frame);
/* Unmaps the page, and fails if it is pinned or locked. A store through a pin goes to pl_dirty(). */
bool pl_host_unmap(struct pl_pager *pager, u32 frame);

enum pl_protection {
	PL_PROTECTED,		/* the next store will be reported to pl_dirty() */
	PL_STILL_WRITABLE,	/* it is pinned, so it stays dirty through its write-back */
	PL_BUSY,		/* it is locked, so its write-back cannot start yet */
};

/* Write-protects the page for its write-back, or unmaps it if it is @leaving as a victim. */
enum pl_protection pl_host_protect(struct pl_pager *pager, u32 frame, bool leaving);

/* These start one I/O, or fail. The host later calls pl_read_done() or pl_write_done(). */
bool pl_host_read(struct pl_pager *pager, struct pl_miss *miss, u64 first, u32 count);
bool pl_host_write(struct pl_pager *pager, u64 first, u32 count);

/* Tells the host that @counter has risen by one because of @page. */
void pl_host_event(struct pl_pager *pager, enum pl_counter counter, u64 page, bool write);

#endif
