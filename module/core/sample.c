// SPDX-License-Identifier: GPL-2.0
/*
 * Sampling references. A resident page takes no fault by itself, so a policy learns of its use
 * only when something looks. Under "hardware" tracking a look reads and clears the accessed bit.
 * Under the other modes it unmaps the page, and the next reference reports itself by a fault.
 */
#include "sample.h"

bool pl_saw_bit(struct pl_pager *pager, u32 frame, bool accessed)
{
	struct pl_frame *f = pl_frame(pager->table, frame);
	bool referenced = accessed && pl_bit_is_news(f);

	/* With no bit set, another thread's fault may be just about to map the page. */
	if (accessed)
		f->flags &= ~PL_F_COUNTED;
	if (referenced)
		pl_reference(pager, frame, false);
	return referenced;
}

bool pl_look(struct pl_pager *pager, u32 frame, bool rearm)
{
	if (pager->tracking == PL_HARDWARE)
		return pl_saw_bit(pager, frame, pl_host_take_accessed(pager, frame));
	if (rearm)
		pl_host_rearm(pager, frame);
	return false;
}

bool pagelab_recheck(struct pagelab_policy *p, u32 frame)
{
	struct pl_table *table = pl_table_of(p);
	struct pl_pager *owner;

	if (!(table->ops->flags & PAGELAB_USES_RECHECK) || !pl_in_use(table, frame) ||
	    !pl_may_look(table, pl_frame(table, frame)))
		return false;
	owner = pl_owner(table, frame);
	if (owner->tracking == PL_EXACT || !owner->setting[PL_SET_RECHECK])
		return false;
	owner->count[PL_RECHECKS]++;
	table->order.last_looked_at = frame + 1;
	return pl_look(owner, frame, true);
}
EXPORT_SYMBOL_GPL(pagelab_recheck);
