// SPDX-License-Identifier: GPL-2.0
/* Running a workload on a machine, reference by reference. */
#include <stdlib.h>
#include <pagelab/ioctl.h>
#include <pagelab/policy.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/progress.h"
#include "drive.h"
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
