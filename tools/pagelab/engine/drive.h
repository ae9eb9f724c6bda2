/* SPDX-License-Identifier: GPL-2.0 */
/* Running a workload on a machine. */
#ifndef TOOL_DRIVE_H
#define TOOL_DRIVE_H

#include "../report.h"
#include "machine.h"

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

/* steps.c */
struct step_view {
	u64 count[PL_NR_COUNTERS];
	struct frame_views frames;
};

void add_step(const struct drive *drive, struct step_view *last, size_t member, u64 number,
	      u64 place, bool write);

#endif
