/* SPDX-License-Identifier: GPL-2.0 */
/* Other programs. */
#ifndef TOOL_PROGRAM_H
#define TOOL_PROGRAM_H

#include <sys/types.h>

/* As the shell would find it; NULL if it would not. */
char *find_program(const char *name);
/* Returns the wait status. */
int wait_for(pid_t pid);
/* With the given standard input and output; -1 keeps ours. Returns the wait status. */
int run_program(char *const *argv, int in, int out);
/* Exits, and says why, if a library cannot be preloaded into it. */
void need_preloadable(const char *path);

#endif
