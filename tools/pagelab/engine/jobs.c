// SPDX-License-Identifier: GPL-2.0
/* Simulating for the counts alone, in the quickest way that gives them, and on all cores. */
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "lib/alloc.h"
#include "lib/progress.h"
#include "crash.h"
#include "jobs.h"
#include "simulator.h"
#include "stack.h"
#include "warmup.h"

static void simulate_part(struct machine *m, const struct member *member, size_t first, size_t end)
{
	/* Then each page is its own place, which saves a look-up at random. */
	bool gapless = member->pages == member->trace->original.length;
	const u32 *pages = member->trace->page;
	struct batch batch;
	size_t i;

	for (; first < end; first += batch.length) {
		batch.length = min_t(size_t, end - first, BATCH);
		for (i = 0; i < batch.length; i++)
			batch.page[i] = gapless ? pages[first + i] : member->place[pages[first + i]];
		memcpy(batch.write, member->trace->write + first, batch.length);
		simulate_batch(m, &batch, 0, batch.length);
	}
}

struct result simulate(const struct setup *setup, const struct workload *workload)
{
	const struct member *member = workload->members;
	struct result result = { member->trace->length - setup->warmup };
	struct machine *m = new_simulator(setup, workload);
	u64 after_warmup[PL_NR_COUNTERS] = {};

	/* A batch stops for no suspension, and tells no future, for which a user's policy may ask. */
	if ((setup->policy.ops->flags & PAGELAB_NEEDS_FUTURE) || !is_builtin(&setup->policy) ||
	    setup->tuning->pooled) {
		drive(&(struct drive){ setup, workload, m, .quiet = true }, &result);
		return result;
	}
	/* Growing step by step would copy the table, and hold two at a time. */
	if (has_default_pager(setup))
		pl_table_reserve(simulated_pager(m, 0)->table, min_t(u64, setup->frames, member->pages));
	simulate_part(m, member, 0, setup->warmup);
	if (setup->warmup)
		m->counters(m, 0, after_warmup);
	simulate_part(m, member, setup->warmup, member->trace->length);
	m->counters(m, 0, result.count);
	discount_warmup(result.count, after_warmup);
	m->destroy(m);
	return result;
}

struct jobs {
	const struct setup *setups;
	const struct workload *workload;
	struct result *results;
	size_t count;
	pthread_mutex_t lock;		/* guards taken, done and the progress bar */
	size_t taken, done;
};

static void *run_jobs(void *data)
{
	struct jobs *jobs = data;

	pthread_mutex_lock(&jobs->lock);
	while (jobs->taken < jobs->count) {
		const struct setup *setups = jobs->setups + jobs->taken;
		struct result *results = jobs->results + jobs->taken;
		size_t stacked = count_stackable(setups, jobs->count - jobs->taken, jobs->workload);

		jobs->taken += stacked ?: 1;
		pthread_mutex_unlock(&jobs->lock);
		if (stacked)
			run_stacked(setups, stacked, jobs->workload, results);
		else
			*results = simulate(setups, jobs->workload);
		pthread_mutex_lock(&jobs->lock);
		jobs->done += stacked ?: 1;
		progress("simulating", jobs->done, jobs->count);
	}
	pthread_mutex_unlock(&jobs->lock);
	return NULL;
}

static void *help_with_jobs(void *jobs)
{
	return with_crash_stack(run_jobs, jobs);
}

struct result *simulate_all(const struct setup *setups, size_t count,
			    const struct workload *workload)
{
	struct jobs jobs = {
		setups, workload, xcalloc(count, sizeof(struct result)), count,
		.lock = PTHREAD_MUTEX_INITIALIZER,
	};
	pthread_t threads[CPU_SETSIZE];
	size_t helpers = 0, cores = 1;
	cpu_set_t cpus;

	if (!sched_getaffinity(0, sizeof(cpus), &cpus))
		cores = CPU_COUNT(&cpus);
	while (helpers + 1 < min(cores, count) &&
	       !pthread_create(&threads[helpers], NULL, help_with_jobs, &jobs))
		helpers++;
	run_jobs(&jobs);
	while (helpers)
		pthread_join(threads[--helpers], NULL);
	return jobs.results;
}
