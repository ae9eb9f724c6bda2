// SPDX-License-Identifier: GPL-2.0
/*
 * The table of --grid, with a column for each reference and a row for each frame. A long
 * one is printed in parts, each as soon as it is as wide as the terminal.
 */
#include <ctype.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include "core/counters.h"
#include "lib/alloc.h"
#include "lib/progress.h"
#include "lib/vector.h"
#include "grid.h"
#include "steps.h"

#define USUAL_LINE	100
#define LABEL_WIDTH	10
#define GAP		2

struct column {
	u64 place;
	bool write, miss;
	int width;
	struct frame_views frames;
};

struct grid {
	FILE *out;
	const struct member *member;
	u32 frames;
	u64 misses;			/* up to the last reference */
	int line_width, used_width;

	VECTOR(struct column) columns;
};

struct grid *new_grid(FILE *out, const struct member *member, u32 frames)
{
	struct grid *grid = xcalloc(1, sizeof(*grid));
	struct winsize terminal = {};

	ioctl(fileno(out), TIOCGWINSZ, &terminal);
	grid->out = out;
	grid->member = member;
	/* Frames beyond the number of pages would only be empty rows. */
	grid->frames = min_t(u64, frames, member->pages);
	grid->line_width = terminal.ws_col ?: USUAL_LINE;
	return grid;
}

static void print_cell(const struct grid *grid, const struct column *column, const char *text,
		       const char *mark)
{
	fprintf(grid->out, "%*s", GAP + column->width - (int)(strlen(text) + strlen(mark)), "");
	for (; *text; text++)
		fputc(iscntrl((u8)*text) ? '?' : *text, grid->out);
	fputs(mark, grid->out);
}

static void print_frame(const struct grid *grid, u32 frame)
{
	size_t i;

	fprintf(grid->out, "frame %-*u", LABEL_WIDTH - (int)strlen("frame "), frame);
	for (i = 0; i < grid->columns.length; i++) {
		const struct column *column = &grid->columns.at[i];
		const struct frame_view *view = view_of_frame(&column->frames, frame);

		print_cell(grid, column, view ? place_name(grid->member, view->page) : ".", "");
	}
	fputc('\n', grid->out);
}

static void print_part(struct grid *grid)
{
	const struct column *column, *end = grid->columns.at + grid->columns.length;
	u32 frame;

	progress_end();
	fprintf(grid->out, "%-*s", LABEL_WIDTH, "reference");
	for (column = grid->columns.at; column < end; column++)
		print_cell(grid, column, place_name(grid->member, column->place), column->write ? "w" : "");
	fputc('\n', grid->out);
	for (frame = 0; frame < grid->frames; frame++)
		print_frame(grid, frame);

	while (end > grid->columns.at && !end[-1].miss)
		end--;
	fprintf(grid->out, "%-*s", end > grid->columns.at ? LABEL_WIDTH : 0, "miss");
	for (column = grid->columns.at; column < end; column++)
		print_cell(grid, column, column->miss ? "*" : "", "");
	fputs("\n\n", grid->out);

	while (grid->columns.length)
		free(grid->columns.at[--grid->columns.length].frames.at);
	grid->used_width = 0;
}

void add_to_grid(struct grid *grid, struct machine *machine, u64 place, bool write, bool counted)
{
	struct column column = { place, write };
	u64 count[PL_NR_COUNTERS];
	size_t i;

	machine->counters(machine, 0, count);
	column.miss = count[PL_MISSES] > grid->misses;
	grid->misses = count[PL_MISSES];
	if (!counted)
		return;

	machine->frames(machine, 0, &column.frames);
	column.width = strlen(place_name(grid->member, place)) + write;
	for (i = 0; i < column.frames.length; i++) {
		const struct frame_view *view = &column.frames.at[i];

		column.width = max_t(int, column.width, strlen(place_name(grid->member, view->page)));
		grid->frames = max(grid->frames, view->frame + 1);
	}
	if (grid->columns.length &&
	    LABEL_WIDTH + grid->used_width + GAP + column.width > grid->line_width)
		print_part(grid);
	grid->used_width += GAP + column.width;
	vector_push(&grid->columns, column);
}

void end_grid(struct grid *grid)
{
	if (grid->columns.length)
		print_part(grid);
	free(grid->columns.at);
	free(grid);
}
