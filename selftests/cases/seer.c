// SPDX-License-Identifier: GPL-2.0
/* OPT by a policy that asks for the future without saying that it needs it. */
#include <pagelab/policy.h>

static void seer_reference(struct pagelab_policy *p, u32 frame)
{
	u64 when;

	pagelab_next_use(p, &when);
	pagelab_rank(p, frame, ~when, 0);
}

static void seer_insert(struct pagelab_policy *p, u32 frame, const struct pagelab_arrival *page)
{
	seer_reference(p, frame);
}

static u32 seer_victim(struct pagelab_policy *p, const struct pagelab_arrival *page)
{
	return pagelab_lowest_evictable(p);
}

static const struct pagelab_policy_ops seer = {
	.name		= "seer",
	.flags		= PAGELAB_USES_RANKS,
	.insert		= seer_insert,
	.reference	= seer_reference,
	.victim		= seer_victim,
};
module_pagelab_policy(seer);

MODULE_DESCRIPTION("A pagelab policy that knows the future, for tests");
MODULE_LICENSE("GPL");
