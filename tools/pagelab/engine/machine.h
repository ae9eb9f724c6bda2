/* SPDX-License-Identifier: GPL-2.0 */
/* A machine is what references are run on: the simulator, or devices of the module. */
#ifndef TOOL_MACHINE_H
#define TOOL_MACHINE_H

#include <pagelab/ioctl.h>
#include <pagelab/portable.h>

/* A frame that holds a page, as --steps shows it. */
struct frame_view {
	u32 frame;
	u64 page;
	int referenced, dirty, hand;
	char state[64];
};

struct frame_views {
	struct frame_view *at;
	size_t length, capacity;
};

/* In these operations, a page is a place in the member's file; see workload.h. */
struct machine {
	/* @next_use is when the page will be referenced again, or PAGELAB_NEVER. */
	void (*reference)(struct machine *m, size_t member, u64 page, bool write, u64 next_use);
	void (*tick)(struct machine *m);
	/* Waits until all that the last reference set off has ended, and returns the totals. */
	struct pagelab_step (*status)(struct machine *m, size_t member);
	/* Fills in PL_NR_COUNTERS @values. */
	void (*counters)(struct machine *m, size_t member, u64 *values);
	/* Appends a view of each frame that holds a page of the member. */
	void (*frames)(struct machine *m, size_t member, struct frame_views *views);
	void (*destroy)(struct machine *m);
};

#endif
