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
 * Runs a program to its end, and returns its wait status, or -1 and errno if it cannot start.
 * @in, @out and @err become its standard input, output and error; for -1 it inherits ours.
 */
int try_program(char *const *argv, int in, int out, int err);
/* The same with our standard error, but it exits if the program cannot start. */
int run_program(char *const *argv, int in, int out);

#endif
