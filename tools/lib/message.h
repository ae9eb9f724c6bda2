/* SPDX-License-Identifier: GPL-2.0 */
/* Messages to the user on standard error, and exiting with one. */
#ifndef TOOL_MESSAGE_H
#define TOOL_MESSAGE_H

#include <stdlib.h>

#include "compiler.h"

/* The exit status for a mistake in the command line. */
enum { EXIT_MISUSE = 2 };

/* Prints "pagelab: ", the message and a newline. */
void notice(const char *format, ...) __printf(1, 2);
/* Prints as notice() does, and exits with @status. */
void __noreturn quit(int status, const char *format, ...) __printf(2, 3);

#define die(...)	quit(EXIT_FAILURE, __VA_ARGS__)
#define misuse(...)	quit(EXIT_MISUSE, __VA_ARGS__)

#endif
