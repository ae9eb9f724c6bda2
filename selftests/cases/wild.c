// SPDX-License-Identifier: GPL-2.0
/* A policy that never names a valid victim, and passes nonsense to every call. */
#include <pagelab/policy.h>

static u32 victim(struct pagelab_policy *p, const struct pagelab_arrival *page)
{
	u32 frame = pagelab_random(p, 1, 2) ? PAGELAB_NO_FRAME : p->span + pagelab_random(p, 1, 99999);

	pagelab_enqueue(p, frame, frame);
	pagelab_rank(p, frame, pagelab_key(p, frame), pagelab_newer(p, frame));
	pagelab_mark(p, frame, pagelab_test_and_clear_referenced(p, frame));
	pagelab_hand_move(p, frame, pagelab_dirty(p, frame));
	pagelab_hand_pass(p, pagelab_next_marked(p, frame, pagelab_hand_advance(p)));
	pagelab_remember(p, frame, frame, pagelab_queue_of(p, frame));
	pagelab_start_writeback(p, frame);
	pagelab_start_writeback(p, pagelab_hand(p));
	*(u32 *)pagelab_frame_state(p, frame) = frame;
	return frame;
}

static const struct pagelab_policy_ops ops = {
	.name			= "wild",
	.frame_state_size	= sizeof(u32),
	.history_per_frame	= 1,
	.victim			= victim,
};
module_pagelab_policy(ops);

MODULE_DESCRIPTION("A pagelab policy that misbehaves, for tests");
MODULE_LICENSE("GPL");
