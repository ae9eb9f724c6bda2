/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What "pagelab run" shares with the library that it preloads into a program. Both
 * map a struct heap_lease from the file that the environment variable HEAP_VARIABLE names.
 */
#ifndef PAGELAB_HEAP_H
#define PAGELAB_HEAP_H

#include <stddef.h>
#include <sys/types.h>

#define HEAP_VARIABLE "PAGELAB_HEAP"

struct heap_lease {
	pid_t pid;		/* only this process uses the device, also after an exec */
	char device[32];	/* the path of the device that holds the heap */
	size_t size;		/* the most that the heap can grow to, in bytes */
	size_t used;		/* bytes handed out; it never falls, so the rest is still zero */
	int mapped;		/* the library sets it once the heap is on the device */
};

#endif
