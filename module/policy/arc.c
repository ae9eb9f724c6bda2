// SPDX-License-Identifier: GPL-2.0
/*
 * ARC (Megiddo and Modha, FAST 2003): T1 holds pages seen once and T2 pages
 * seen again. B1 and B2 remember what left them, and a miss on a remembered
 * page moves T1's target size in favour of the list that lost it.
 */
#include "builtin.h"

enum { T1, T2 };
enum { B1, B2 };
enum { NEW, FROM_B1, FROM_B2 };

#define ONE BIT_ULL(32)		/* the target has 32 fraction bits */

static void arc_miss(struct pagelab_policy *p, struct pagelab_arrival *page)
{
	u64 b1 = pagelab_history_length(p, B1), b2 = pagelab_history_length(p, B2);
	u64 *target = p->state;

	switch (pagelab_forget(p, page->key, NULL)) {
	case B1:
		page->note = FROM_B1;
		*target += max(div64_u64(b2 * ONE, b1), ONE);
		break;
	case B2:
		page->note = FROM_B2;
		*target -= min(max(div64_u64(b1 * ONE, b2), ONE), *target);
		break;
	}
	*target = min(*target, p->limit * ONE);
}

static u32 arc_victim(struct pagelab_policy *p, const struct pagelab_arrival *page)
{
	u64 t1 = pagelab_queue_length(p, T1) * ONE;
	u64 *target = p->state;

	if (t1 > *target || (t1 == *target && page->note == FROM_B2))
		return pagelab_oldest_evictable_of(p, T1, T2);
	return pagelab_oldest_evictable_of(p, T2, T1);
}

static void arc_remove(struct pagelab_policy *p, u32 frame, bool evicted)
{
	if (evicted)
		pagelab_remember(p, pagelab_queue_of(p, frame) == T1 ? B1 : B2,
				 pagelab_key(p, frame), 0);
}

static u32 room(u32 size, u32 used)
{
	return size - min(size, used);
}

static void arc_insert(struct pagelab_policy *p, u32 frame, const struct pagelab_arrival *page)
{
	pagelab_enqueue(p, page->note == NEW ? T1 : T2, frame);

	/* The paper's case IV, as its invariants: |T1| + |B1| <= c, and all four <= 2c. */
	pagelab_history_trim(p, B1, room(p->limit, pagelab_queue_length(p, T1)));
	pagelab_history_trim(p, B2, room(2 * p->limit,
					 p->resident + pagelab_history_length(p, B1)));
}

static void arc_reference(struct pagelab_policy *p, u32 frame)
{
	pagelab_enqueue(p, T2, frame);
}

static int arc_show(struct pagelab_policy *p, u32 frame, char *buf, size_t size)
{
	return scnprintf(buf, size, "%s", pagelab_queue_of(p, frame) == T1 ? "t1" : "t2");
}

const struct pagelab_policy_ops pl_arc = {
	.name			= "arc",
	.flags			= PAGELAB_USES_RECHECK,
	.state_size		= sizeof(u64),
	.history_per_frame	= 2,
	.miss			= arc_miss,
	.insert			= arc_insert,
	.reference		= arc_reference,
	.victim			= arc_victim,
	.remove			= arc_remove,
	.show			= arc_show,
};
