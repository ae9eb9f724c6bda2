/* SPDX-License-Identifier: GPL-2.0 */
/* What "pagelab run" and its preload library share, through the file named by HEAP_VARIABLE. */
#ifndef PAGELAB_HEAP_H
#define PAGELAB_HEAP_H

#include <stddef.h>
#include <sys/types.h>

#define HEAP_VARIABLE "PAGELAB_HEAP"

struct heap_lease {
	pid_t pid;		/* whose heap it is, through any number of execs */
	char device[32];
	size_t size;
	size_t used;		/* never falls, so all above it is still zero */
	int mapped;
};

#endif
