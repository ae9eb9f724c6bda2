// SPDX-License-Identifier: GPL-2.0
/* A progress bar on standard error. */
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "progress.h"

#define WIDTH 30

static bool shown;

void progress(const char *what, u64 done, u64 total)
{
	static const char bar[] = "##############################";
	static double due;
	struct timespec clock;
	double now;

	clock_gettime(CLOCK_MONOTONIC_COARSE, &clock);
	now = clock.tv_sec + clock.tv_nsec / 1e9;
	if (!due)
		due = now + 0.5;
	if (now < due)
		return;
	due = now + 0.1;
	if (!isatty(STDERR_FILENO))
		return;

	shown = true;
	if (total)
		fprintf(stderr, "\r%s [%-*.*s] %3.0f%%\033[K", what, WIDTH,
			(int)(WIDTH * (double)done / total), bar, 100.0 * done / total);
	else
		fprintf(stderr, "\r%s: %llu\033[K", what, done);
}

void progress_end(void)
{
	if (shown)
		fputs("\r\033[K", stderr);
	shown = false;
}
