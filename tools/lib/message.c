// SPDX-License-Identifier: GPL-2.0
/* Messages, and allocations that end the program if they fail. */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <pagelab/portable.h>

#include "util.h"

static void say(const char *format, va_list arguments)
{
	char text[2048], *c;

	vsnprintf(text, sizeof(text), format, arguments);
	/* Messages quote traces, which must not steer the terminal. */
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

static void *checked(void *memory)
{
	if (!memory)
		die("out of memory");
	return memory;
}

void *xcalloc(size_t count, size_t size)
{
	return checked(calloc(count ?: 1, size));
}

/* For a table that is used at random: in small pages, most accesses would miss the TLB. */
void *xzalloc_table(size_t size)
{
	const size_t huge_page = 2 << 20;
	void *memory;

	if (size < huge_page)
		return xcalloc(size, 1);
	size = DIV_ROUND_UP(size, huge_page) * huge_page;
	memory = checked(aligned_alloc(huge_page, size));
	madvise(memory, size, MADV_HUGEPAGE);
	return memset(memory, 0, size);
}

void *xrealloc(void *memory, size_t count, size_t size)
{
	return checked(reallocarray(memory, count ?: 1, size));
}

char *xsprintf(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	if (vasprintf(&text, format, arguments) < 0)
		text = NULL;
	va_end(arguments);
	return checked(text);
}
