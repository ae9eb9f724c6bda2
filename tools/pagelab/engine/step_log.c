// SPDX-License-Identifier: GPL-2.0
/* Logging what each reference and each tick did, by comparing the frames before and after. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/alloc.h"
#include "output/report.h"
#include "step_log.h"
#include "steps.h"

struct step_log {
	json_t *run, *names, *steps;
	const struct member *member;
	struct step_view view;		/* as it was after the last event */
	json_t *step;			/* of the reference that is being made, or NULL */
};

struct step_log *new_step_log(json_t *run, json_t *names, const struct member *member)
{
	struct step_log *log = xcalloc(1, sizeof(*log));

	*log = (struct step_log){ run, names, list_in(run, "steps"), member };
	return log;
}

void free_step_log(struct step_log *log)
{
	free(log->view.frames.at);
	free(log);
}

static void name_page(const struct step_log *log, u64 place)
{
	char key[24];

	snprintf(key, sizeof(key), "%llu", place);
	put_text(log->names, key, place_name(log->member, place));
}

static bool looks_the_same(const struct frame_view *a, const struct frame_view *b)
{
	return a->page == b->page && a->referenced == b->referenced && a->dirty == b->dirty &&
	       !strcmp(a->state, b->state);
}

/* Only the frames that have changed are logged, which keeps the page small. */
static void put_new_contents(const struct step_log *log, json_t *event, const struct step_view *now)
{
	size_t i;

	for (i = 0; i < now->frames.length; i++) {
		const struct frame_view *after = &now->frames.at[i];
		const struct frame_view *before = view_of_frame(&log->view.frames, after->frame);
		json_t *contents;

		if (after->hand)
			put_count(event, "hand", after->frame);
		if (before && looks_the_same(before, after))
			continue;
		name_page(log, after->page);
		contents = new_row(list_in(event, "changed"));
		put_count(contents, "frame", after->frame);
		put_count(contents, "page", after->page);
		put_count(contents, "r", after->referenced);
		put_count(contents, "m", after->dirty);
		if (after->state[0])
			put_text(contents, "state", after->state);
	}
}

static void put_fates_of_old_pages(const struct step_log *log, json_t *event,
				   const struct step_view *now)
{
	size_t i;

	for (i = 0; i < log->view.frames.length; i++) {
		const struct frame_view *before = &log->view.frames.at[i];
		const struct frame_view *after = view_of_frame(&now->frames, before->frame);
		bool stays = after && after->page == before->page;

		if (!after)
			append_count(list_in(event, "emptied"), before->frame);
		if (!stays && !holds_page(&now->frames, before->page))
			append_count(list_in(event, "victims"), before->page);
		if (stays && before->referenced && !after->referenced)
			append_count(list_in(event, "cleared"), before->page);
		if (before->dirty && !(stays && after->dirty))
			append_count(list_in(event, "written"), before->page);
	}
}

/* Fills in @event with all that has changed since the last one, and takes over @now. */
static void log_event(struct step_log *log, json_t *event, const struct step_view *now)
{
	static const enum pl_counter logged[] = { PL_WRITEBACKS, PL_SCANNED, PL_REVOLUTIONS };
	size_t i;

	put_new_contents(log, event, now);
	put_fates_of_old_pages(log, event, now);
	for (i = 0; i < ARRAY_SIZE(logged); i++) {
		u64 rise = now->count[logged[i]] - log->view.count[logged[i]];

		if (rise)
			put_count(event, pl_counter_names[logged[i]], rise);
	}
	free(log->view.frames.at);
	log->view = *now;
}

void log_before_reference(struct step_log *log, struct machine *machine)
{
	size_t number = json_array_size(log->steps);
	struct step_view now = {};

	if (number == MOST_LOGGED_STEPS)
		return;
	log->step = new_row(log->steps);
	machine->counters(machine, 0, now.count);
	if (number && now.count[PL_TICKS] == log->view.count[PL_TICKS])
		return;
	machine->frames(machine, 0, &now.frames);
	log_event(log, number ? row_in(log->step, "tick") : row_in(log->run, "start"), &now);
}

void log_after_reference(struct step_log *log, struct machine *machine, u64 place)
{
	struct step_view now = {};

	if (!log->step)
		return;
	machine->counters(machine, 0, now.count);
	machine->frames(machine, 0, &now.frames);
	name_page(log, place);
	put_text(log->step, "result", result_of_step(&log->view, &now));
	log_event(log, log->step, &now);
	log->step = NULL;
}
