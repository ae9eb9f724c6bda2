/* SPDX-License-Identifier: GPL-2.0 */
/* Reading the time. */
#ifndef TOOL_CLOCK_H
#define TOOL_CLOCK_H

#include <time.h>
#include <pagelab/portable.h>

#define NSEC_PER_MSEC	1000000ULL
#define NSEC_PER_SEC	1000000000ULL

static inline u64 monotonic_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

#endif
