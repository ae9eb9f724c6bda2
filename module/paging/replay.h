/* SPDX-License-Identifier: GPL-2.0 */
/* Stepping through a trace with the command's replay, one reference at a time. */
#ifndef PAGELAB_PAGING_REPLAY_H
#define PAGELAB_PAGING_REPLAY_H

#include <pagelab/ioctl.h>

struct pl_paging;

struct pl_replay {
	struct pagelab_step evicted;	/* only the two fields on victims are in use */
};

static inline void pl_replay_note_victim(struct pl_replay *replay, u64 page)
{
	pagelab_note_victim(&replay->evicted, page);
}

static inline void pl_replay_reset(struct pl_replay *replay)
{
	replay->evicted = (struct pagelab_step){};
}

/*
 * Waits for all that the last reference set off, and fills in @step. @next_use is when the
 * page of the coming reference is used again. Returns 0 or -EINTR.
 */
int pl_replay_step(struct pl_paging *paging, u64 next_use, struct pagelab_step *step);
/* Waits in the same way, and counts the coming reference if it will take no fault. */
int pl_replay_announce(struct pl_paging *paging, const struct pagelab_reference *reference);
/* Goes back to paging without a trace. */
void pl_replay_end(struct pl_paging *paging);

#endif
