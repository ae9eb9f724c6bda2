// SPDX-License-Identifier: GPL-2.0
/*
 * A frame's folio has our own references, and one for each PTE that maps it. Any other
 * reference is a pin: direct I/O, a pipe, or a fault that has yet to map the page. Whoever
 * has a pin may still store to the page, so it can be neither evicted nor taken for clean.
 */
#include <linux/delay.h>
#include <linux/pagemap.h>

#include "compat.h"
#include "paging.h"
#include "pins.h"

#define DRAIN_TIMEOUT (HZ / 2)

struct drain {
	struct work_struct work;
	unsigned long deadline;
};

static DEFINE_PER_CPU(struct drain, drains);

/* An munmap lowers both counts. Reading the mappings twice keeps that from hiding a pin. */
static inline bool has_other_references(struct folio *folio)
{
	int mapped = folio_mapcount(folio);

	smp_rmb(); /* the mappings before the references */
	if (folio_ref_count(folio) != PL_OWN_REFS + mapped)
		return true;
	smp_rmb(); /* and the mappings again after them */
	return folio_mapcount(folio) != mapped;
}

static void drain_this_cpu(struct work_struct *work)
{
	pl_lru_add_drain();
}

/*
 * A real-time task can keep a CPU from its workers for ever, and we may hold the domain's lock.
 * So each request is waited for only until its deadline, however often it is asked for again.
 */
void pl_drain_all_cpus(struct folio *wanted)
{
	struct drain *drain;
	int cpu;

	for_each_online_cpu(cpu) {
		drain = per_cpu_ptr(&drains, cpu);
		if (queue_work_on(cpu, system_highpri_wq, &drain->work))
			WRITE_ONCE(drain->deadline, jiffies + DRAIN_TIMEOUT);
	}
	for_each_online_cpu(cpu) {
		drain = per_cpu_ptr(&drains, cpu);
		while ((!wanted || has_other_references(wanted)) && work_busy(&drain->work) &&
		       time_before(jiffies, READ_ONCE(drain->deadline)))
			usleep_range(10, 50);
	}
}

/*
 * When the kernel maps or unmaps a page of an mlocked VMA, it puts the folio into a batch of
 * that CPU, with a reference. The page would look pinned until the batch fills up, and the
 * policy would get another victim than it chose. So the batches are emptied first.
 *
 * Once the other CPUs have been asked in vain, they are not asked again while the lock is held.
 * That is enough, since no new fault gets a page meanwhile.
 */
static bool stays_pinned_after_draining(struct pl_domain *domain, struct folio *folio)
{
	pl_lru_add_drain();
	if (!has_other_references(folio))
		return false;
	if (domain->drained || folio_maybe_dma_pinned(folio))
		return true;
	pl_drain_all_cpus(folio);
	domain->drained = has_other_references(folio);
	return domain->drained;
}

static noinline bool holds_real_pin(struct pl_paging *paging, struct pl_frame *f)
{
	struct folio *folio = f->data;

	/* One CPU's batch can clear the folio's flag while another's still has the folio. */
	if (folio_test_mlocked(folio))
		f->flags |= PL_F_MLOCKED;
	return !(f->flags & PL_F_MLOCKED) || stays_pinned_after_draining(paging->domain, folio);
}

bool pl_is_pinned(struct pl_paging *paging, struct pl_frame *f)
{
	return unlikely(has_other_references(f->data)) && holds_real_pin(paging, f);
}

bool pl_host_page_pinned(struct pl_pager *pager, u32 frame)
{
	struct pl_frame *f = pl_frame(pager->table, frame);

	return folio_test_locked((struct folio *)f->data) || pl_is_pinned(pl_paging_of(pager), f);
}

void pl_pins_init(void)
{
	int cpu;

	for_each_possible_cpu(cpu)
		INIT_WORK(&per_cpu(drains, cpu).work, drain_this_cpu);
}

void pl_pins_exit(void)
{
	int cpu;

	for_each_possible_cpu(cpu)
		cancel_work_sync(&per_cpu(drains, cpu).work);
}
