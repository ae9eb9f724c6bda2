/* SPDX-License-Identifier: GPL-2.0 */
/* The frames' memory. The core allocates and frees it through its pl_host_ functions. */
#ifndef PAGELAB_PAGING_FRAMES_H
#define PAGELAB_PAGING_FRAMES_H

#include <linux/mm.h>

#include "backing_io.h"
#include "core/table.h"

struct pl_paging;

/*
 * The references that we hold on each folio. One would do for us. But the kernel takes a folio
 * with one reference for an idle page of the page cache. After a memory error it would
 * "evict" that, and drop the reference.
 */
#define PL_OWN_REFS 2

/* The host's flags of a frame. */
enum {
	/* The walk found the accessed bit set and cleared it, and the core has yet to hear of that. */
	PL_F_ACCESSED	= PL_F_HOST,
	/* The page has been in a mapping that mlock() was called on. */
	PL_F_MLOCKED	= PL_F_HOST << 1,
};

/* Whether the kernel has marked the memory as broken. */
static inline bool pl_is_poisoned(struct folio *folio)
{
	return unlikely(PageHWPoison(folio_page(folio, 0)));
}

/* Folios that hold no page, kept for the next miss. */
struct pl_spares {
	unsigned int count;
	struct list_head by_colour[PL_MAX_COLOURS];
};

void pl_spares_init(struct pl_spares *spares);
void pl_spares_exit(struct pl_spares *spares);

/* Gives the spare folios back to the kernel. */
void pl_free_spares(struct pl_paging *paging);
/* Cuts a locked, unmapped folio off from its page, so that it can be freed while others hold it. */
void pl_disown_folio(struct folio *folio);
/* The low bits of the frame's physical page number, which decide its place in a CPU cache. */
u32 pl_colour_of(const struct pl_paging *paging, const struct pl_frame *f);
/* Describes the frames of @count pages for I/O, with @pages as room for the list. */
struct pl_extent pl_extent_of_frames(struct pl_paging *paging, pgoff_t first, u32 count,
				     struct bio_vec *pages);

#endif
