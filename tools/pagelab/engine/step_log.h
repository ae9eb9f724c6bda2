/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What each reference and each tick did to the frames, as JSON for the page of --html.
 * tools/page/steps/data.js describes the fields.
 */
#ifndef TOOL_STEP_LOG_H
#define TOOL_STEP_LOG_H

#include <jansson.h>

#include "machine.h"
#include "workload.h"

/* A log takes this many references, and ignores the rest. */
#define MOST_LOGGED_STEPS 2000

struct step_log;

/*
 * Begins a log in the object @run, for a workload that has only this member. Pages are logged
 * by their places, and the object @names gets the name of each place.
 */
struct step_log *new_step_log(json_t *run, json_t *names, const struct member *member);
/* Call these two around each reference that is counted. */
void log_before_reference(struct step_log *log, struct machine *machine);
void log_after_reference(struct step_log *log, struct machine *machine, u64 place);
void free_step_log(struct step_log *log);

#endif
