/* SPDX-License-Identifier: GPL-2.0 */
/* A memory cgroup for one experiment. On a failure these functions explain it and exit. */
#ifndef TOOL_CGROUP_H
#define TOOL_CGROUP_H

#include <pagelab/portable.h>

#include "sweeper.h"

struct cgroup {
	char *dir;
	struct sweeper sweeper;
	int stat, max;			/* open from the start, so that using them costs no memory */
	u64 limit;
};

/* In bytes. */
struct memory_use {
	u64 other;			/* all that is not pages of files */
	u64 dirty;
};

/* Exits unless a memory cgroup can be made without changing a setting of the machine. */
void need_memory_cgroups(void);
/* Makes one that is removed however this process and its children end. */
struct cgroup new_cgroup(void);
/* Its processes must have ended. */
void remove_cgroup(struct cgroup *cgroup);
/* Moves the calling process in. */
void enter_cgroup(const struct cgroup *cgroup);
void limit_memory(struct cgroup *cgroup, u64 bytes);
/* The kernel lets these figures lag by some dozen pages for each CPU, unless one waits first. */
struct memory_use memory_use(const struct cgroup *cgroup);
void wait_for_fresh_memory_use(void);

#endif
