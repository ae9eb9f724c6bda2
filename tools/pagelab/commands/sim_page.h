/* SPDX-License-Identifier: GPL-2.0 */
/* The data of the page that sim and replay write. tools/page/steps/data.js describes it. */
#ifndef TOOL_SIM_PAGE_H
#define TOOL_SIM_PAGE_H

#include "cli/experiment_plan.h"
#include "engine/step_log.h"
#include "output/page.h"

/* Exits with a usage error unless a page can draw all of the plan. Its frames must be resolved. */
void check_plan_for_page(const struct plan *plan);
/* Adds a run to the page, and returns the log that its steps go to. */
struct step_log *add_run(struct page *page, const struct setup *setup, const struct member *member);
/* Adds the references and the table of @totals, which has a row for each run, and publishes. */
void end_steps_page(struct page *page, const struct member *member, u64 warmup, json_t *totals);

#endif
