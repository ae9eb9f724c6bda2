/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A progress bar on standard error. It appears only on a terminal, and only once
 * the work has lasted half a second. Only one thread at a time may use it.
 */
#ifndef TOOL_PROGRESS_H
#define TOOL_PROGRESS_H

#include <pagelab/portable.h>

/* Draws or updates the bar. If the @total is unknown, give 0, and only @done is shown. */
void progress(const char *what, u64 done, u64 total);
/* Erases the bar, so that other output starts on a clean line. */
void progress_end(void);

#endif
