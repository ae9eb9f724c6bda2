// SPDX-License-Identifier: GPL-2.0
/* Running a workload on a machine, reference by reference, and many such runs at once. */
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <pagelab/ioctl.h>
#include <pagelab/policy.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/progress.h"
#include "crash.h"
#include "drive.h"
#include "simulator.h"
#include "stack.h"
#include "steps.h"
#include "warmup.h"

#define PROGRESS_EVERY 4096

struct position {
	size_t next[MAX_MEMBERS];	/* each member's next reference */
	bool suspended[MAX_MEMBERS];
	struct step_view views[MAX_MEMBERS];
	u64 after_warmup[MAX_MEMBERS][PL_NR_COUNTERS];
	u64 done, total;
};

static const char *last_victim(const struct member *m, const struct pagelab_step *step)
{
	return step->victims ? xsprintf("%s", place_name(m, step->last_victim)) : "none";
}

/*
 * Exits if the machine and its twin disagree. @place is the page just referenced, or
 * NULL after a tick.
 */
static void check_twin(const struct drive *drive, size_t member, u64 number, const u64 *place)
{
	const struct member *m = &drive->workload->members[member];
	struct pagelab_step real = drive->machine->status(drive->machine, member);
	struct pagelab_step model = drive->twin->status(drive->twin, member);

	if (real.misses == model.misses && real.writebacks == model.writebacks &&
	    real.victims == model.victims)
		return;
	die("%s with %u frames first differs at reference %llu (%s) of %s:\n"
	    "  kernel:    %llu misses, %llu write-backs, last victim %s\n"
	    "  simulator: %llu misses, %llu write-backs, last victim %s",
	    drive->setup->policy.name, drive->setup->frames, number,
	    place ? xsprintf("%s", place_name(m, *place)) : "the tick after it", m->trace->name,
	    real.misses, real.writebacks, last_victim(m, &real),
	    model.misses, model.writebacks, last_victim(m, &model));
}

static void run_tick(const struct drive *drive, struct position *at)
{
	size_t i;

	drive->machine->tick(drive->machine);
	if (drive->twin)
		drive->twin->tick(drive->twin);
	for (i = 0; i < drive->workload->nr_members; i++) {
		at->suspended[i] = drive->machine->status(drive->machine, i).suspended;
		if (drive->twin)
			check_twin(drive, i, at->next[i], NULL);
	}
}

static void reference(const struct drive *drive, struct position *at, size_t member)
{
	const struct member *m = &drive->workload->members[member];
	size_t index = at->next[member]++;
	u64 place = m->place[m->trace->page[index]], next_use = PAGELAB_NEVER;
	bool write = m->trace->write[index], counted = index >= drive->setup->warmup;

	if (index && index == drive->setup->warmup)
		drive->machine->counters(drive->machine, member, at->after_warmup[member]);
	if (m->next_use[index] != U32_MAX)
		next_use = (u64)m->next_use[index] * drive->workload->nr_members + member;
	if (drive->log && counted)
		log_before_reference(drive->log, drive->machine);
	drive->machine->reference(drive->machine, member, place, write, next_use);
	if (drive->twin) {
		drive->twin->reference(drive->twin, member, place, write, next_use);
		check_twin(drive, member, index + 1, &place);
	}
	if (drive->steps)
		add_step(drive, at->views, member, at->done + 1, place, write, counted);
	if (drive->log && counted)
		log_after_reference(drive->log, drive->machine, place);
	if (drive->grid)
		add_to_grid(drive->grid, drive->machine, place, write, counted);

	at->done++;
	if (drive->setup->tick && at->done % drive->setup->tick == 0)
		run_tick(drive, at);
	if (!drive->quiet && at->done % PROGRESS_EVERY == 0)
		progress(drive->setup->policy.name, at->done, at->total);
}

/* The members take turns, a reference each. */
void drive(const struct drive *drive, struct result *results)
{
	const struct workload *workload = drive->workload;
	struct position *at = xcalloc(1, sizeof(*at));
	size_t i;

	for (i = 0; i < workload->nr_members; i++) {
		at->total += workload->members[i].trace->length;
		if (drive->steps)
			look_at_member(drive, i, &at->views[i]);
	}
	while (at->done < at->total) {
		u64 before = at->done;

		for (i = 0; i < workload->nr_members; i++)
			if (at->next[i] < workload->members[i].trace->length && !at->suspended[i])
				reference(drive, at, i);
		/* Every member with references left is suspended. Only a tick can resume one. */
		if (at->done == before)
			run_tick(drive, at);
	}

	for (i = 0; i < workload->nr_members; i++) {
		results[i].references = at->next[i] - drive->setup->warmup;
		drive->machine->counters(drive->machine, i, results[i].count);
		discount_warmup(results[i].count, at->after_warmup[i]);
		free(at->views[i].frames.at);
	}
	drive->machine->destroy(drive->machine);
	if (drive->twin)
		drive->twin->destroy(drive->twin);
	free(at);
}

void qualify_results(const struct policy *policy, const struct result *results, size_t count)
{
	u64 fallbacks = 0, prefetched = 0;

	while (count--) {
		fallbacks += results[count].count[PL_FALLBACKS];
		prefetched += results[count].count[PL_PREFETCHED];
	}
	if (fallbacks)
		notice("%s named no valid victim %llu times, and the core chose", policy->name,
		       fallbacks);
	if (prefetched && policy->ops && (policy->ops->flags & PAGELAB_NEEDS_FUTURE))
		notice("%s does not know the future of a prefetched page, so it is no floor here",
		       policy->name);
}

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

	/* A batch does not tell the future, and does not stop for a suspension. */
	if ((setup->policy.ops->flags & PAGELAB_NEEDS_FUTURE) || setup->tuning->pooled) {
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
