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

/**
 * struct pagelab_reference - the coming reference of a replay
 * @next_use: when its page is used again, or ~0
 * @page: the page
 * @write: 1 for a store, and 0 for a load
 */
struct pagelab_reference {
	__u64 next_use;
	__u64 page;
	__u64 write;
};

/*
 * On a device: waits as PAGELAB_STEP does. If the page is mapped, the reference will take no
 * fault, so it is counted here as the soft fault that an unmapped page would have had.
 */
#define PAGELAB_ANNOUNCE	_IOW(0xb7, 0x45, struct pagelab_reference)

/*
 * On /dev/pagelab-control: make device N, or pool "leaseN", and return N. It is
 * removed when the descriptor has been closed and nothing else uses it. If its
 * file has no name, a close or a detach does not write it back: call fsync().
 */
#define PAGELAB_LEASE_DEVICE	_IO(0xb7, 0x41)
#define PAGELAB_LEASE_POOL	_IO(0xb7, 0x42)

/* The type that statfs(2) gives for a mounted device. */
#define PAGELAB_FS_MAGIC	0x70676c62

struct pagelab_range {
	__u64 first;		/* a page */
	__u64 count;
};

/*
 * On a leased device whose file has no name: from now on the open file can only be mapped, and
 * only within the range. The range's pages are dropped, dirty or not, now and when the file is
 * closed. It fails with EBUSY if another open file is confined to any of them. A second call
 * must name the same range.
 */
#define PAGELAB_CONFINE		_IOW(0xb7, 0x43, struct pagelab_range)

/**
 * struct pagelab_dirty_page - one step of a search for the pages that the backing file lacks
 * @range: in: where to search
 * @buffer: in: the address of a page of memory, which gets the contents
 * @cursor: in and out: 0 at first
 * @page: out: the page that was found
 */
struct pagelab_dirty_page {
	struct pagelab_range range;
	__u64 buffer;
	__u64 cursor;
	__u64 page;
};

/*
 * On a device: copies the next dirty page, and counts nothing. A page may come twice.
 * ENOENT if there is no more.
 */
#define PAGELAB_NEXT_DIRTY	_IOWR(0xb7, 0x44, struct pagelab_dirty_page)

#endif
