// SPDX-License-Identifier: GPL-2.0
/* FIFO, except that a page which has been referenced goes round again. */
#include <pagelab/policy.h>

enum { QUEUE };

static void insert(struct pagelab_policy *p, u32 frame, const struct pagelab_arrival *page)
{
	pagelab_enqueue(p, QUEUE, frame);
}

static u32 victim(struct pagelab_policy *p, const struct pagelab_arrival *page)
{
	u32 frame = pagelab_oldest_evictable(p, QUEUE), turns = p->resident;

	while (turns-- && pagelab_test_and_clear_referenced(p, frame)) {
		pagelab_enqueue(p, QUEUE, frame);
		frame = pagelab_oldest_evictable(p, QUEUE);
	}
	return frame;
}

static const struct pagelab_policy_ops ops = {
	.name	= "@NAME@",
	.insert	= insert,
	.victim	= victim,
};
module_pagelab_policy(ops);

MODULE_DESCRIPTION("The @NAME@ page replacement policy for pagelab");
MODULE_LICENSE("GPL");
