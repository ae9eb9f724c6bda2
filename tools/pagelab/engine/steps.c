// SPDX-License-Identifier: GPL-2.0
/* --steps: the table that textbooks draw. */
#include "drive.h"

static bool holds(const struct frame_views *frames, u64 page)
{
	size_t i;

	for (i = 0; i < frames->length; i++)
		if (frames->at[i].page == page)
			return true;
	return false;
}

static void put_victims(json_t *row, const struct member *m, const struct frame_views *before,
			const struct frame_views *after)
{
	const char *separator = "";
	size_t length, i;
	char *text;
	FILE *out = open_memstream(&text, &length);

	for (i = 0; i < before->length; i++) {
		u64 page = before->at[i].page;

		if ((i < after->length && after->at[i].page == page) || holds(after, page))
			continue;
		fprintf(out, "%s%s", separator, place_name(m, page));
		separator = " ";
	}
	fclose(out);
	put_text(row, "victim", text);
	free(text);
}

/* ">7:R-": the hand, the page, and its R and M bits. An empty frame is a dot. */
static void put_frames(json_t *row, const struct member *m, const struct frame_views *frames)
{
	int width = strlen(page_name(m->trace, m->trace->original.length - 1));
	size_t length, i;
	u32 frame = 0;
	char *text;
	FILE *out = open_memstream(&text, &length);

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
	fclose(out);
	put_text(row, "contents", text);
	free(text);
}

/* Compares the member with how it was after its @last reference. */
void add_step(const struct drive *drive, struct step_view *last, size_t member, u64 number,
	      u64 place, bool write)
{
	const struct member *m = &drive->workload->members[member];
	json_t *row = new_row(drive->steps);
	struct step_view now = {};

	drive->machine->counters(drive->machine, member, now.count);
	drive->machine->frames(drive->machine, member, &now.frames);

	if (drive->label_steps) {
		put_text(row, "policy", drive->setup->policy.name);
		put_count(row, "frames", drive->setup->frames);
	}
	if (drive->workload->nr_members > 1)
		put_text(row, "trace", m->trace->name);
	put_count(row, "step", number);
	put_text(row, "page", place_name(m, place));
	put_text(row, "access", write ? "write" : "read");
	put_text(row, "result", now.count[PL_MISSES] > last->count[PL_MISSES] ? "miss" :
				now.count[PL_RESCUES] > last->count[PL_RESCUES] ? "rescue" : "hit");
	put_victims(row, m, &last->frames, &now.frames);
	put_frames(row, m, &now.frames);

	free(last->frames.at);
	*last = now;
}
