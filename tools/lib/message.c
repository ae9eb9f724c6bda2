// SPDX-License-Identifier: GPL-2.0
/* Messages to the user on standard error, and exiting with one. */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

#include "message.h"
#include "progress.h"

static void say(const char *format, va_list arguments)
{
	char text[2048], *c;

	vsnprintf(text, sizeof(text), format, arguments);
	/* A message may quote a trace, whose control characters must not reach the terminal. */
	for (c = text; *c; c++)
		if (iscntrl((unsigned char)*c) && *c != '\n' && *c != '\t')
			*c = '?';
	progress_end();
	fprintf(stderr, "pagelab: %s\n", text);
}

void notice(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
}

void quit(int status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
	exit(status);
}
