/* SPDX-License-Identifier: GPL-2.0 */
/* The ioctls, which exist for the pagelab command. All need CAP_SYS_ADMIN. */
#ifndef PAGELAB_IOCTL_H
#define PAGELAB_IOCTL_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * struct pagelab_step - between two references of a replay
 * @next_use: in: when the page of the coming reference is used again, or ~0
 * @misses: out, as are the rest: the counter
 * @writebacks: the counter
 * @victims: every page evicted since the last reset, in order, as a digest
 * @last_victim: the last of them
 * @suspended: a miss would have to wait
 */
struct pagelab_step {
	__u64 next_use;
	__u64 misses;
	__u64 writebacks;
	__u64 victims;
	__u64 last_victim;
	__u64 suspended;
};

static inline void pagelab_note_victim(struct pagelab_step *step, __u64 page)
{
	step->victims = (step->victims + page + 1) * 0x100000001b3ULL;
	step->last_victim = page;
}

/* On a device: waits until all that the last reference set off has ended. */
#define PAGELAB_STEP		_IOWR(0xb7, 0x40, struct pagelab_step)

/*
 * On /dev/pagelab-control: make device N, or pool "leaseN", and return N. It is
 * removed when the descriptor has been closed and nothing else uses it. If its
 * file has no name, a close or a detach does not write it back: call fsync().
 */
#define PAGELAB_LEASE_DEVICE	_IO(0xb7, 0x41)
#define PAGELAB_LEASE_POOL	_IO(0xb7, 0x42)

#endif
