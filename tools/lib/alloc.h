/* SPDX-License-Identifier: GPL-2.0 */
/* Allocations that end the program if they fail. free() releases all of them. */
#ifndef TOOL_ALLOC_H
#define TOOL_ALLOC_H

#include <pagelab/portable.h>

#include "compiler.h"

void *xcalloc(size_t count, size_t size);
/*
 * Returns zeroed memory for a table that is accessed at random. A large table
 * asks for huge pages, because in small pages most accesses would miss the TLB.
 */
void *xzalloc_table(size_t size);
void *xrealloc(void *memory, size_t count, size_t size);
/* Formats into a newly allocated string. */
char *xsprintf(const char *format, ...) __printf(1, 2);

#endif
