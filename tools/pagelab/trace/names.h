/* SPDX-License-Identifier: GPL-2.0 */
/* Page numbers for the ids in a trace that are not numbers, such as "A". */
#ifndef TOOL_NAMES_H
#define TOOL_NAMES_H

#include <pagelab/portable.h>

#include "lib/vector.h"

/* Ids that are not numbers become page numbers from here up. */
#define FIRST_NAMED_PAGE BIT_ULL(63)

struct names {
	VECTOR(char *) text;
	u32 *slots;			/* a hash table of indices, plus 1 */
	size_t nr_slots;
};

/* Returns the id's page number, which is a new one at first sight. @text has no NUL in it. */
u64 name_to_page(struct names *names, const char *text, size_t length);
void free_names(struct names *names);

#endif
