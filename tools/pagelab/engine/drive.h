/* SPDX-License-Identifier: GPL-2.0 */
/* Running a workload on a machine. */
#ifndef TOOL_DRIVE_H
#define TOOL_DRIVE_H

#include <pagelab/portable.h>

#include "core/counters.h"
#include "output/printer.h"
#include "grid.h"
#include "machine.h"
#include "policies.h"
#include "setup.h"
#include "step_log.h"
#include "workload.h"

struct result {
	u64 references;
	u64 count[PL_NR_COUNTERS];
};

struct drive {
	const struct setup *setup;
	const struct workload *workload;
	struct machine *machine;
	struct machine *twin;		/* optional: a simulator that has to agree at every step */
	struct printer *steps;		/* optional: a table that gets a row for each reference */
	bool label_steps;		/* those rows also give the policy and the frame limit */
	struct grid *grid;		/* optional: it gets a column for each reference */
	struct step_log *log;		/* optional: it hears what each counted reference did */
	bool quiet;			/* no progress bar */
};

/* Runs the whole workload, fills in a result for each member, and destroys the machines. */
void drive(const struct drive *drive, struct result *results);

/*
 * Warns if the @results are not purely the policy's: if the core had to choose
 * victims for it, or if it needs the future and pages were prefetched.
 */
void qualify_results(const struct policy *policy, const struct result *results, size_t count);

#endif
