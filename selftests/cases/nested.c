// SPDX-License-Identifier: GPL-2.0
/* A policy that looks at the next page whenever it hears of a reference. */
#include <pagelab/policy.h>

static void reference(struct pagelab_policy *p, u32 frame)
{
	pagelab_recheck(p, frame + 1);
}

static u32 victim(struct pagelab_policy *p, const struct pagelab_arrival *page)
{
	return 0;
}

static const struct pagelab_policy_ops ops = {
	.name		= "nested",
	.flags		= PAGELAB_USES_RECHECK,
	.reference	= reference,
	.victim		= victim,
};
module_pagelab_policy(ops);

MODULE_DESCRIPTION("A pagelab policy whose looks would nest without end, for tests");
MODULE_LICENSE("GPL");
