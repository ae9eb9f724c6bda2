// SPDX-License-Identifier: GPL-2.0
/* Choosing the machines that an experiment runs on. */
#include "lib/alloc.h"
#include "lib/progress.h"
#include "backend.h"
#include "jobs.h"
#include "linux.h"
#include "replayer.h"
#include "simulator.h"

void run_on(enum backend backend, struct drive run, struct result *results)
{
	if (run.setup->policy.is_linux) {
		results[0] = run_on_linux(run.setup, run.workload);
		return;
	}
	run.machine = (backend == SIMULATOR ? new_simulator : new_replayer)(run.setup, run.workload);
	if (backend == CHECKED_KERNEL)
		run.twin = new_simulator(run.setup, run.workload);
	drive(&run, results);
}

struct result *run_all_on(enum backend backend, const struct setup *setups, size_t count,
			  const struct workload *workload)
{
	struct result *results;
	size_t i;

	if (backend == SIMULATOR)
		return simulate_all(setups, count, workload);
	results = xcalloc(count, sizeof(*results));
	for (i = 0; i < count; i++) {
		progress("replaying", i, count);
		run_on(backend, (struct drive){ &setups[i], workload, .quiet = true }, &results[i]);
	}
	return results;
}
