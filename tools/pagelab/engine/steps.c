// SPDX-License-Identifier: GPL-2.0
/* The table of --steps, which shows the frames after each reference, as textbooks do. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/message.h"
#include "output/printer.h"
#include "output/report.h"
#include "trace/load.h"
#include "drive.h"
#include "steps.h"
#include "workload.h"

static FILE *begin_text(char **text, size_t *length)
{
	FILE *out = open_memstream(text, length);

	if (!out)
		die("out of memory");
	return out;
}

static void end_text(FILE *out, char *const *text)
{
	if (ferror(out) || fclose(out) || !*text)
		die("out of memory");
}

static int compare_frames(const void *left, const void *right)
{
	const struct frame_view *a = left, *b = right;

	return (a->frame > b->frame) - (a->frame < b->frame);
}

const struct frame_view *view_of_frame(const struct frame_views *frames, u32 frame)
{
	const struct frame_view wanted = { .frame = frame };

	if (!frames->length)
		return NULL;
	return bsearch(&wanted, frames->at, frames->length, sizeof(wanted), compare_frames);
}

bool holds_page(const struct frame_views *frames, u64 page)
{
	size_t i;

	for (i = 0; i < frames->length; i++)
		if (frames->at[i].page == page)
			return true;
	return false;
}

static void list_victims(FILE *out, const char *prefix, const struct member *m,
			 const struct frame_views *before, const struct frame_views *after)
{
	size_t i;

	for (i = 0; i < before->length; i++) {
		u64 page = before->at[i].page;

		if ((i >= after->length || after->at[i].page != page) && !holds_page(after, page))
			fprintf(out, "%s%s%s", ftell(out) ? " " : "", prefix, place_name(m, page));
	}
}

void look_at_member(const struct drive *drive, size_t member, struct step_view *view)
{
	drive->machine->counters(drive->machine, member, view->count);
	drive->machine->frames(drive->machine, member, &view->frames);
}

/*
 * Lists the pages that have left since the last step, and brings all @views up to
 * date. A page of another trace than @member's has a prefix: "2/7" is page 7 of the
 * second trace.
 */
static char *find_victims(const struct drive *drive, struct step_view *views, size_t member)
{
	size_t length, i;
	char *text;
	FILE *out = begin_text(&text, &length);

	for (i = 0; i < drive->workload->nr_members; i++) {
		struct step_view now = {};
		char prefix[24] = "";

		if (i != member)
			snprintf(prefix, sizeof(prefix), "%zu/", i + 1);
		look_at_member(drive, i, &now);
		list_victims(out, prefix, &drive->workload->members[i], &views[i].frames, &now.frames);
		free(views[i].frames.at);
		views[i] = now;
	}
	end_text(out, &text);
	return text;
}

/*
 * Shows each frame as in ">7:R-": the hand if it is there, the page, and its
 * referenced and modified bits. An empty frame is a dot.
 */
static void put_frames(json_t *row, const struct member *m, const struct frame_views *frames)
{
	int width = strlen(page_name(m->trace, m->trace->original.length - 1));
	size_t length, i;
	u32 frame = 0;
	char *text;
	FILE *out = begin_text(&text, &length);

	for (i = 0; i < frames->length; i++, frame++) {
		const struct frame_view *view = &frames->at[i];

		for (; frame < view->frame; frame++)
			fprintf(out, "%s %*s   ", frame ? " " : "", width, ".");
		fprintf(out, "%s%c%-*s:%c%c", frame ? " " : "", view->hand ? '>' : ' ', width,
			place_name(m, view->page), view->referenced ? 'R' : '-',
			view->dirty ? 'M' : '-');
		if (view->state[0])
			fprintf(out, "(%s)", view->state);
	}
	end_text(out, &text);
	put_text(row, "contents", text);
	free(text);
}

const char *result_of_step(const struct step_view *before, const struct step_view *after)
{
	if (after->count[PL_MISSES] > before->count[PL_MISSES])
		return "miss";
	return after->count[PL_RESCUES] > before->count[PL_RESCUES] ? "rescue" : "hit";
}

void add_step(const struct drive *drive, struct step_view *views, size_t member, u64 number,
	      u64 place, bool write, bool counted)
{
	const struct member *m = &drive->workload->members[member];
	struct step_view before = views[member];
	char *victims = find_victims(drive, views, member);
	json_t *row;

	if (!counted) {
		free(victims);
		return;
	}
	row = new_row(NULL);
	if (drive->label_steps) {
		put_text(row, "policy", drive->setup->policy.name);
		put_count(row, "frames", drive->setup->frames);
	}
	if (drive->workload->nr_members > 1)
		put_text(row, "trace", m->trace->name);
	put_count(row, "step", number);
	put_text(row, "page", place_name(m, place));
	put_text(row, "access", write ? "write" : "read");
	put_text(row, "result", result_of_step(&before, &views[member]));
	put_text(row, "victim", victims);
	put_frames(row, m, &views[member].frames);
	print_row(drive->steps, row);
	free(victims);
}
