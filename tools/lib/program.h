/* SPDX-License-Identifier: GPL-2.0 */
/* Finding, running and waiting for other programs. */
#ifndef TOOL_PROGRAM_H
#define TOOL_PROGRAM_H

#include <sys/types.h>

/* Returns the path where the shell would find the program, newly allocated, or NULL. */
char *find_program(const char *name);
/* Waits for the child to end, and returns its wait status. */
int wait_for(pid_t pid);
/*
 * Runs a program to its end, and returns its wait status. @in and @out become its
 * standard input and output; for -1 it inherits ours.
 */
int run_program(char *const *argv, int in, int out);

#endif
