// SPDX-License-Identifier: GPL-2.0
/* The page with the fewest references; among those, the one referenced longest ago. */
#include "builtin.h"

static void lfu_set(struct pagelab_policy *p, u32 frame, u64 references)
{
	u64 *count = pagelab_frame_state(p, frame);
	u64 *now = p->state;

	*count = references;
	pagelab_rank(p, frame, references, ++*now);
}

static void lfu_insert(struct pagelab_policy *p, u32 frame, const struct pagelab_arrival *page)
{
	lfu_set(p, frame, page->prefetched ? 0 : 1);
}

static void lfu_reference(struct pagelab_policy *p, u32 frame)
{
	lfu_set(p, frame, *(u64 *)pagelab_frame_state(p, frame) + 1);
}

static u32 lfu_victim(struct pagelab_policy *p, const struct pagelab_arrival *page)
{
	return pagelab_lowest_evictable(p);
}

static int lfu_show(struct pagelab_policy *p, u32 frame, char *buf, size_t size)
{
	return scnprintf(buf, size, "count=%llu", *(u64 *)pagelab_frame_state(p, frame));
}

const struct pagelab_policy_ops pl_lfu = {
	.name			= "lfu",
	.flags			= PAGELAB_USES_RANKS | PAGELAB_USES_RECHECK,
	.state_size		= sizeof(u64),
	.frame_state_size	= sizeof(u64),
	.insert			= lfu_insert,
	.reference		= lfu_reference,
	.victim			= lfu_victim,
	.show			= lfu_show,
};
