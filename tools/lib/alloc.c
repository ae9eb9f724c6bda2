// SPDX-License-Identifier: GPL-2.0
/* Allocations that end the program if they fail. */
#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "alloc.h"
#include "message.h"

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

void *xzalloc_table(size_t size)
{
	const size_t huge_page = 2 << 20;
	void *memory;

	if (size < huge_page)
		return xcalloc(size, 1);
	/* By default malloc raises this as tables are freed, and then keeps their memory. */
	mallopt(M_MMAP_THRESHOLD, huge_page);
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
