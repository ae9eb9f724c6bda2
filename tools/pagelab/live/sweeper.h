/* SPDX-License-Identifier: GPL-2.0 */
/* A process that makes something for a command, and removes it however that command ends. */
#ifndef TOOL_SWEEPER_H
#define TOOL_SWEEPER_H

#include <sys/types.h>
#include <pagelab/portable.h>

/* The two functions run in the sweeper, which is a forked child. */
struct sweeper_job {
	const char *name;		/* of the process */
	int (*make)(void *data);	/* returns 0 or an errno */
	bool (*remove)(void *data);	/* returns false to be called again; also after a failed make */
	void *data;
	unsigned int patience_ms;	/* for which finish_sweeper() lets it try */
};

struct sweeper {
	pid_t pid;
	int keep;			/* it removes when every copy of this has been closed */
	int report;
	bool (*remove)(void *data);
	void *data;
};

/* Returns the result of @job->make. */
int start_sweeper(struct sweeper *sweeper, const struct sweeper_job *job);
/* Returns whether all was removed. If not, the sweeper goes on trying by itself. */
bool finish_sweeper(struct sweeper *sweeper);

#endif
