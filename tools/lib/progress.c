// SPDX-License-Identifier: GPL-2.0
/* A progress bar on standard error. */
#include <stdio.h>
#include <unistd.h>

#include "clock.h"
#include "progress.h"

#define WIDTH 30

static bool shown;

void progress(const char *what, u64 done, u64 total)
{
	static const char bar[] = "##############################";
	u64 now = monotonic_ns();
	static u64 due;

	if (!due)
		due = now + 500 * NSEC_PER_MSEC;
	if (now < due)
		return;
	due = now + 100 * NSEC_PER_MSEC;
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
