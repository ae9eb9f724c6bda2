/* SPDX-License-Identifier: GPL-2.0 */
/* Simulating for the counts alone. */
#ifndef TOOL_JOBS_H
#define TOOL_JOBS_H

#include "drive.h"

/* Runs a workload that has one member on a new simulator. */
struct result simulate(const struct setup *setup, const struct workload *workload);
/* Returns a new array of what simulate() gives for each setup. It uses all cores. */
struct result *simulate_all(const struct setup *setups, size_t count,
			    const struct workload *workload);

#endif
