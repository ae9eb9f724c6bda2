// SPDX-License-Identifier: GPL-2.0
/* The allocator and the sort that the core asks its host for. */
#include <linux/slab.h>
#include <linux/sort.h>

#include "core/host.h"

void *pl_host_zalloc(size_t size)
{
	return kvzalloc(size, GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
}

void pl_host_free(void *memory)
{
	kvfree(memory);
}

static int compare_numbers(const void *a, const void *b)
{
	return (*(u64 *)a > *(u64 *)b) - (*(u64 *)a < *(u64 *)b);
}

void pl_host_sort(u64 *numbers, size_t count)
{
	sort(numbers, count, sizeof(*numbers), compare_numbers, NULL);
}
