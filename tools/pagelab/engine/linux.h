/* SPDX-License-Identifier: GPL-2.0 */
/* Policy "linux": a trace on an ordinary file's mapping, paged by the kernel's own reclaim. */
#ifndef TOOL_LINUX_H
#define TOOL_LINUX_H

#include "drive.h"

/* A cgroup is charged 64 pages at a time, so it cannot be held to fewer than a few such batches. */
#define FEWEST_LINUX_FRAMES 128

/* Exits, with the reason, if this machine cannot run it. Otherwise says which reclaim it has. */
void need_linux(void);
/* Runs a workload that has one member. */
struct result run_on_linux(const struct setup *setup, const struct workload *workload);

#endif
