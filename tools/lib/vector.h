/* SPDX-License-Identifier: GPL-2.0 */
/* Arrays that grow as items are added. */
#ifndef TOOL_VECTOR_H
#define TOOL_VECTOR_H

#include <pagelab/portable.h>

#include "alloc.h"

/* A zeroed vector is empty, and ready for use. */
#define VECTOR(type) struct { typeof(type) (*at); size_t length, capacity; }

#define vector_push(vector, item) do {						\
	if ((vector)->length == (vector)->capacity) {				\
		(vector)->capacity = 2 * (vector)->capacity + 16;		\
		(vector)->at = xrealloc((vector)->at, (vector)->capacity,	\
					sizeof(*(vector)->at));			\
	}									\
	(vector)->at[(vector)->length++] = (item);				\
} while (0)

/* A VECTOR(u64) with a name, so that functions can take one. */
struct numbers {
	u64 *at;
	size_t length, capacity;
};

/* Orders u64 values from low to high, for qsort() and bsearch(). */
static inline int compare_u64(const void *a, const void *b)
{
	return (*(const u64 *)a > *(const u64 *)b) - (*(const u64 *)a < *(const u64 *)b);
}

#endif
