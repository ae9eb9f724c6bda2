// SPDX-License-Identifier: GPL-2.0
/* Unmapping and write-protecting pages. */
#include <linux/pagemap.h>
#include <linux/rmap.h>

#include "compat.h"
#include "core/clean.h"
#include "paging.h"
#include "pins.h"
#include "unmap.h"

void pl_unmap_folio(struct folio *folio)
{
	if (folio_mapcount(folio))
		unmap_mapping_pages(folio->mapping, folio->index, 1, false);
}

void pl_unmap_all(struct pl_paging *paging)
{
	u32 frame;

	if (pl_is_dense(paging)) {
		unmap_mapping_pages(paging->inode->i_mapping, 0, pl_pages(paging), false);
		return;
	}
	pl_for_each_owned(&paging->pager, used, frame) {
		pl_unmap_folio(pl_frame(paging->pager.table, frame)->data);
		cond_resched();
	}
}

/*
 * A fault takes its reference under the domain's lock, so no new pin can come here. But a
 * fault hands that reference to its PTE, which we may just have removed, and then still has
 * the folio locked for a moment. So the folio is ours alone only if we can also lock it.
 */
bool pl_host_unmap(struct pl_pager *pager, u32 frame)
{
	struct pl_frame *f = pl_frame(pager->table, frame);
	struct folio *folio = f->data;

	pl_unmap_folio(folio);
	if (pl_is_pinned(pl_paging_of(pager), f) || folio_ref_count(folio) != PL_OWN_REFS)
		return false;
	smp_rmb(); /* whoever had a pin locked or dirtied the page before dropping it */
	if (!folio_trylock(folio))
		return false;
	if (folio_test_dirty(folio))
		pl_dirty(pager, frame);
	/* The folio will be used for another page, which must not start as referenced. */
	folio_clear_referenced(folio);
	folio_unlock(folio);
	return true;
}

enum pl_protection pl_host_protect(struct pl_pager *pager, u32 frame, bool leaving)
{
	struct pl_frame *f = pl_frame(pager->table, frame);
	struct folio *folio = f->data;
	bool pinned;

	/* A write fault has the lock from page_mkwrite() until its PTE is writable. */
	if (!folio_trylock(folio))
		return PL_BUSY;
	if (leaving)
		pl_unmap_folio(folio);
	else
		folio_mkclean(folio);
	pinned = pl_is_pinned(pl_paging_of(pager), f);
	folio_clear_dirty(folio);
	folio_unlock(folio);
	return pinned ? PL_STILL_WRITABLE : PL_PROTECTED;
}
