// SPDX-License-Identifier: GPL-2.0
/* The frames' memory: folios, their colours, and the limit on how many there may be. */
#include <linux/pagemap.h>
#include <linux/sort.h>

#include "device.h"

/* Not movable, since no one else can migrate these; and never worth an OOM kill. */
#define FRAME_GFP	(GFP_HIGHUSER | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)
#define MAX_SPARES	256

/* Guards total_reserved. */
static DEFINE_SPINLOCK(reserve_lock);
static unsigned long total_reserved;

/* Changes *@reserved to @frames. With no @reserved, only asks if so many could ever fit. */
int pl_reserve_frames(u32 *reserved, u64 frames, struct pl_why *why)
{
	unsigned long most = totalram_pages() / 4 * 3, others = 0;
	bool fits;

	spin_lock(&reserve_lock);
	if (reserved)
		others = total_reserved - *reserved;
	fits = frames <= most - min(others, most) || (reserved && frames <= *reserved);
	if (fits && reserved) {
		total_reserved = others + frames;
		*reserved = frames;
	}
	spin_unlock(&reserve_lock);

	if (fits)
		return 0;
	return pl_refuse(why, -ENOMEM,
			 "no room for %llu frames: the limit is %lu, 3/4 of memory, and %lu are taken",
			 frames, most, others);
}

void *pl_host_zalloc(size_t size)
{
	return kvzalloc(size, GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
}

void pl_host_free(void *memory)
{
	kvfree(memory);
}

static int compare_numbers(const void *a, const void *b)
{
	return (*(u64 *)a > *(u64 *)b) - (*(u64 *)a < *(u64 *)b);
}

void pl_host_sort(u64 *numbers, size_t count)
{
	sort(numbers, count, sizeof(*numbers), compare_numbers, NULL);
}

static u32 colour(const struct pl_device *dev, u64 number)
{
	return number & (dev->pager.setting[PL_SET_COLOURS] - 1);
}

u32 pl_colour_of(const struct pl_device *dev, const struct pl_frame *f)
{
	return colour(dev, folio_pfn(f->data));
}

static void release(struct folio *folio)
{
	folio->mapping = NULL;
	folio_clear_active(folio);
	folio_put(folio);
}

/* Reuse spares the allocator's work, which includes zeroing what a read will overwrite. */
static void keep_spare(struct pl_device *dev, struct folio *folio)
{
	if (dev->nr_spares == MAX_SPARES) {
		release(folio);
		return;
	}
	list_add(&folio->lru, &dev->spares[colour(dev, folio_pfn(folio))]);
	dev->nr_spares++;
}

static struct folio *take_spare(struct pl_device *dev, u32 wanted)
{
	struct folio *folio = list_first_entry_or_null(&dev->spares[wanted], struct folio, lru);

	if (folio) {
		list_del(&folio->lru);
		dev->nr_spares--;
	}
	return folio;
}

void pl_free_spares(struct pl_device *dev)
{
	struct folio *folio;
	u32 i;

	pl_assert_locked(dev);
	for (i = 0; i < PL_MAX_COLOURS; i++)
		while ((folio = take_spare(dev, i)))
			release(folio);
}

/* A block of as many pages as there are colours has one of each, in order. */
static struct folio *alloc_coloured(struct pl_device *dev, u32 wanted)
{
	u32 colours = dev->pager.setting[PL_SET_COLOURS], i;
	struct page *block = alloc_pages(GFP_HIGHUSER | __GFP_NORETRY | __GFP_NOWARN,
					 ilog2(colours));

	if (!block)
		return NULL;
	split_page(block, ilog2(colours));
	for (i = 0; i < colours; i++)
		if (i != wanted)
			keep_spare(dev, page_folio(block + i));
	return page_folio(block + wanted);
}

bool pl_host_alloc_page(struct pl_pager *pager, u64 page, void **data)
{
	struct pl_device *dev = pl_device_of(pager);
	struct folio *folio = take_spare(dev, colour(dev, page));
	u32 i;

	if (!folio && pager->setting[PL_SET_COLOURS] > 1)
		folio = alloc_coloured(dev, colour(dev, page));
	if (!folio)
		folio = folio_alloc(FRAME_GFP, 0);
	for (i = 0; !folio && i < pager->setting[PL_SET_COLOURS]; i++)
		folio = take_spare(dev, i);
	if (!folio)
		return false;

	pager->count[PL_COLOUR_FALLBACKS] += colour(dev, folio_pfn(folio)) != colour(dev, page);
	/* Futexes and the reverse map find the page by these. It is in no xarray or LRU. */
	folio->mapping = dev->inode->i_mapping;
	folio->index = page;
	folio_mark_uptodate(folio);
	/*
	 * When the kernel unmaps an accessed page it marks the folio as referenced. The second
	 * time it would clear that mark again, unless the folio is active already.
	 */
	folio_set_active(folio);
	*data = folio;
	return true;
}

void pl_host_free_page(struct pl_pager *pager, void *data)
{
	struct folio *folio = data;

	if (likely(folio_ref_count(folio) == 1 && !folio_test_dirty(folio))) {
		keep_spare(pl_device_of(pager), folio);
		return;
	}
	/* At a detach, a pipe may still have the page, and becomes its last owner. */
	folio_lock(folio);
	folio->mapping = NULL;
	folio_clear_dirty(folio);
	folio_clear_active(folio);
	folio_unlock(folio);
	folio_put(folio);
}
