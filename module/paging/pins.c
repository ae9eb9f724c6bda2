// SPDX-License-Identifier: GPL-2.0
/*
 * A frame's folio has our own references, and one for each PTE that maps it. Any other
 * reference is a pin: direct I/O, a pipe, or a fault that has yet to map the page. Whoever
 * has a pin may still store to the page, so it can be neither evicted nor taken for clean.
 */
#include <linux/pagemap.h>

#include "compat.h"
#include "paging.h"
#include "pins.h"

/* An munmap lowers both counts. Reading the mappings twice keeps that from hiding a pin. */
static bool has_other_references(struct folio *folio)
{
	int mapped = folio_mapcount(folio);

	smp_rmb(); /* the mappings before the references */
	if (folio_ref_count(folio) != PL_OWN_REFS + mapped)
		return true;
	smp_rmb(); /* and the mappings again after them */
	return folio_mapcount(folio) != mapped;
}

static long drain_this_cpu(void *unused)
{
	pl_lru_add_drain();
	return 0;
}

/*
 * When the kernel maps or unmaps a page of an mlocked VMA, it puts the folio into a batch of
 * that CPU, with a reference. The page would look pinned until the batch fills up, and the
 * policy would get another victim than it chose. So the batches are emptied first.
 *
 * Other CPUs are slow to ask. They are all asked at most once while the lock is held, which
 * is enough, since no new fault gets a page meanwhile.
 */
static bool stays_pinned_after_draining(struct pl_domain *domain, struct folio *folio)
{
	int cpu;

	pl_lru_add_drain();
	if (domain->drained)
		return has_other_references(folio);
	for_each_online_cpu(cpu) {
		if (!has_other_references(folio))
			return false;
		work_on_cpu(cpu, drain_this_cpu, NULL);
	}
	domain->drained = has_other_references(folio);
	return domain->drained;
}

bool pl_is_pinned(struct pl_paging *paging, struct pl_frame *f)
{
	struct folio *folio = f->data;

	if (likely(!has_other_references(folio)))
		return false;
	/* One CPU's batch can clear the folio's flag while another's still has the folio. */
	if (folio_test_mlocked(folio))
		f->flags |= PL_F_MLOCKED;
	return !(f->flags & PL_F_MLOCKED) || stays_pinned_after_draining(paging->domain, folio);
}

bool pl_host_page_pinned(struct pl_pager *pager, u32 frame)
{
	struct pl_frame *f = pl_frame(pager->table, frame);

	return folio_test_locked((struct folio *)f->data) || pl_is_pinned(pl_paging_of(pager), f);
}
