/* SPDX-License-Identifier: GPL-2.0 */
/* Running a workload on a machine. */
#ifndef TOOL_DRIVE_H
#define TOOL_DRIVE_H

#include <jansson.h>
#include <pagelab/portable.h>

#include "core/counters.h"
#include "machine.h"
#include "setup.h"

struct result {
	u64 references;
	u64 count[PL_NR_COUNTERS];
};

struct drive {
	const struct setup *setup;
	const struct workload *workload;
	struct machine *machine;
	struct machine *twin;		/* a simulator that has to agree at every step */
	json_t *steps;			/* gets a row for each reference */
	bool label_steps;		/* with the policy and the frames */
	bool quiet;			/* no progress bar */
};

/* Fills in a result for each member, and destroys the machines. */
void drive(const struct drive *drive, struct result *results);
/* One member, one simulator. */
struct result simulate(const struct setup *setup, const struct workload *workload);
/* simulate() for each, on all cores. */
struct result *simulate_all(const struct setup *setups, size_t count,
			    const struct workload *workload);

/* Says so if one of the @results is not what the policy's name promises. */
void qualify_results(const struct policy *policy, const struct result *results, size_t count);

/* steps.c */
struct step_view {
	u64 count[PL_NR_COUNTERS];
	struct frame_views frames;
};

void look_at_member(const struct drive *drive, size_t member, struct step_view *view);
void add_step(const struct drive *drive, struct step_view *views, size_t member, u64 number,
	      u64 place, bool write);

#endif
