/* SPDX-License-Identifier: GPL-2.0 */
/* What references are run on: the simulator, or devices of the module. */
#ifndef TOOL_MACHINE_H
#define TOOL_MACHINE_H

#include <pagelab/ioctl.h>
#include <pagelab/portable.h>

#include "core/pager.h"
#include "trace/load.h"
#include "trace/trace.h"
#include "setup.h"

#define MAX_MEMBERS 64

/* A trace, laid out in a file. Several of them share a pool. */
struct member {
	const struct trace *trace;	/* NULL for one that is simulated as it is read */
	u64 *place;			/* in the file, of each of the trace's pages */
	u64 pages;			/* of the file */
	u32 *next_use;
	u64 preload_first;
};

struct workload {
	size_t nr_members;
	struct member members[MAX_MEMBERS];
};

void add_to_workload(struct workload *workload, const struct trace *trace,
		     const struct tuning *tuning, u32 most_frames);
/* The trace's page at @place or, if the trace has none there, the last before it. */
u32 page_at(const struct member *member, u64 place);
/* As the trace would call it; valid until the next call. */
const char *place_name(const struct member *member, u64 place);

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

/* Pages are places in a member's file. */
struct machine {
	void (*reference)(struct machine *m, size_t member, u64 page, bool write, u64 next_use);
	void (*tick)(struct machine *m);
	struct pagelab_step (*status)(struct machine *m, size_t member);
	void (*counters)(struct machine *m, size_t member, u64 *values);
	void (*frames)(struct machine *m, size_t member, struct frame_views *views);
	void (*destroy)(struct machine *m);
};

struct machine *new_simulator(const struct setup *setup, const struct workload *workload);
/* The quick way through a simulator of one member. It keeps the ticks itself. */
void simulate_batch(struct machine *m, const struct batch *batch);
struct pl_pager *simulated_pager(struct machine *m, size_t member);
/* Exits with a usage error if the module would refuse the settings. */
void check_setup(const struct setup *setup, size_t members);

struct machine *new_replayer(const struct setup *setup, const struct workload *workload);

#endif
