/* SPDX-License-Identifier: GPL-2.0 */
/* The table of --steps, which shows the frames after each reference, as textbooks do. */
#ifndef TOOL_STEPS_H
#define TOOL_STEPS_H

#include <pagelab/portable.h>

#include "core/counters.h"
#include "machine.h"

struct drive;

/* A member's counters and frames at one moment. */
struct step_view {
	u64 count[PL_NR_COUNTERS];
	struct frame_views frames;
};

/* Returns NULL if the frame is empty. */
const struct frame_view *view_of_frame(const struct frame_views *frames, u32 frame);
bool holds_page(const struct frame_views *frames, u64 page);
/* Returns "miss", "rescue" or "hit". It looks only at the counters. */
const char *result_of_step(const struct step_view *before, const struct step_view *after);
/* Fills in an empty @view from the drive's machine. */
void look_at_member(const struct drive *drive, size_t member, struct step_view *view);
/*
 * Prints a row to drive->steps for the reference that @member has just made, if it is @counted.
 * @views has each member as it was after the step before, and is brought up to date.
 */
void add_step(const struct drive *drive, struct step_view *views, size_t member, u64 number,
	      u64 place, bool write, bool counted);

#endif
