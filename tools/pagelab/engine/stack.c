// SPDX-License-Identifier: GPL-2.0
/*
 * One pass for several frame limits (Mattson and others, 1970).
 *
 * LRU and OPT evict the page with the lowest priority, and a page's priority does not depend on
 * the limit. So a larger memory holds all that a smaller one does, and a page that is dirty in the
 * smaller is dirty in the larger. Each memory keeps track only of the pages that the next smaller
 * one lacks.
 */
#include <stdlib.h>

#include "core/set.h"
#include "lib/alloc.h"
#include "lib/compiler.h"
#include "stack.h"
#include "warmup.h"

/* Each takes up to two bits for each reference of the trace. */
#define MAX_MEMORIES	16
/* A set has to hold two priorities for each reference. */
#define MAX_LENGTH	(BIT(6 * PL_SET_LEVELS) / 2 - 1)
#define LOOKAHEAD	16
#define NO_PAGE		PL_SET_END

struct memory {
	u32 frames;
	struct pl_set own;		/* the priorities of the pages that no smaller memory has */
	u64 count[PL_NR_COUNTERS];
	u64 after_warmup[PL_NR_COUNTERS];
};

struct stacked_page {
	u32 priority;
	u8 held, dirty;			/* in how many memories, from the largest down */
};

struct stack {
	const struct trace *trace;
	const u32 *next_use;		/* NULL for LRU */
	struct stacked_page *pages;
	size_t nr_memories;
	struct memory memories[];	/* from small to large */
};

/* OPT's lower half is for pages that are never used again, of which the latest goes first. */
static u32 priority_after(const struct stack *stack, u32 reference)
{
	u32 last = stack->trace->length - 1;

	if (!stack->next_use)
		return reference;
	if (stack->next_use[reference] == U32_MAX)
		return last - reference;
	return 2 * last + 1 - stack->next_use[reference];
}

static struct stacked_page *page_with(const struct stack *stack, u32 priority)
{
	u32 last = stack->trace->length - 1, reference = priority;

	if (stack->next_use)
		reference = priority <= last ? last - priority : 2 * last + 1 - priority;
	return &stack->pages[stack->trace->page[reference]];
}

/*
 * Counts a miss. @dropped is the priority of the next smaller memory's victim, and so is the
 * result for this one. Either is NO_PAGE if there was no victim.
 */
static u32 miss(struct stack *stack, struct memory *memory, u32 dropped)
{
	u32 victim = NO_PAGE;
	struct stacked_page *page;
	bool dirty;

	memory->count[PL_MISSES]++;
	if (memory->count[PL_RESIDENT] < memory->frames)
		memory->count[PL_RESIDENT]++;
	else
		victim = min(pl_set_next(&memory->own, 0), dropped);
	if (dropped != NO_PAGE && dropped != victim)
		pl_set_add(&memory->own, dropped);
	if (victim == NO_PAGE)
		return NO_PAGE;
	if (victim != dropped)
		pl_set_remove(&memory->own, victim);

	page = page_with(stack, victim);
	dirty = page->dirty == page->held;
	page->held--;
	page->dirty -= dirty;
	memory->count[PL_WRITEBACKS] += dirty;
	return victim;
}

static __flatten void reference(struct stack *stack, u32 index)
{
	struct stacked_page *page = &stack->pages[stack->trace->page[index]];
	struct memory *end = stack->memories + stack->nr_memories, *memory;
	u32 dropped = NO_PAGE;

	for (memory = stack->memories; memory < end - page->held; memory++)
		dropped = miss(stack, memory, dropped);
	if (page->held) {
		if (dropped != NO_PAGE)
			pl_set_add(&memory->own, dropped);
		pl_set_remove(&memory->own, page->priority);
	}
	page->held = stack->nr_memories;
	page->priority = priority_after(stack, index);
	pl_set_add(&stack->memories->own, page->priority);

	while (stack->trace->write[index] && page->dirty < page->held)
		(end - ++page->dirty)->count[PL_DIRTIED]++;
}

/* Works out the counters that follow from the others. */
static void read_counters(const struct memory *memory, u64 references, u64 *count)
{
	memcpy(count, memory->count, sizeof(memory->count));
	count[PL_HITS] = references - count[PL_MISSES];
	count[PL_SOFT_FAULTS] = count[PL_HITS];
	count[PL_READ_IOS] = count[PL_MISSES];
	count[PL_EVICTIONS] = count[PL_MISSES] - count[PL_RESIDENT];
	count[PL_WRITE_IOS] = count[PL_WRITEBACKS];
	count[PL_WRITE_WAITS] = count[PL_WRITEBACKS];
	count[PL_DIRTY] = count[PL_DIRTIED] - count[PL_WRITEBACKS];
	count[PL_SHARE] = memory->frames;
	count[PL_FREE] = memory->frames - count[PL_RESIDENT];
}

static void run_part(struct stack *stack, size_t first, size_t end)
{
	for (; first < end; first++) {
		if (first + LOOKAHEAD < end)
			__builtin_prefetch(&stack->pages[stack->trace->page[first + LOOKAHEAD]]);
		reference(stack, first);
	}
}

void run_stacked(const struct setup *setups, size_t count, const struct workload *workload,
		 struct result *results)
{
	struct stack *stack = xcalloc(1, sizeof(*stack) + count * sizeof(*stack->memories));
	const struct trace *trace = workload->members->trace;
	bool is_opt = setups->policy.ops == &pagelab_opt_policy;
	size_t priorities = trace->length << is_opt, set_bytes = pl_set_bytes(priorities), i;
	void *sets = xzalloc_table(count * set_bytes);
	struct memory *memories = stack->memories;

	stack->trace = trace;
	stack->next_use = is_opt ? workload->members->next_use : NULL;
	stack->pages = xzalloc_table(trace->original.length * sizeof(*stack->pages));
	stack->nr_memories = count;
	for (i = 0; i < count; i++) {
		memories[i].frames = setups[i].frames;
		pl_set_init(&memories[i].own, priorities, sets + i * set_bytes);
	}

	run_part(stack, 0, setups->warmup);
	for (i = 0; i < count; i++)
		read_counters(&memories[i], setups->warmup, memories[i].after_warmup);
	run_part(stack, setups->warmup, trace->length);
	for (i = 0; i < count; i++) {
		results[i].references = trace->length - setups->warmup;
		read_counters(&memories[i], trace->length, results[i].count);
		discount_warmup(results[i].count, memories[i].after_warmup);
	}
	free(sets);
	free(stack->pages);
	free(stack);
}

static bool stacks_on(const struct setup *setup, const struct setup *smaller)
{
	return has_default_pager(setup) && !setup->tick && setup->policy.ops == smaller->policy.ops &&
	       setup->frames >= smaller->frames && setup->warmup == smaller->warmup;
}

size_t count_stackable(const struct setup *setups, size_t count, const struct workload *workload)
{
	const struct pagelab_policy_ops *ops = setups->policy.ops;
	size_t i = 0;

	if ((ops != &pagelab_lru_policy && ops != &pagelab_opt_policy) ||
	    workload->members->trace->length > MAX_LENGTH)
		return 0;
	while (i < min_t(size_t, count, MAX_MEMORIES) && stacks_on(&setups[i], &setups[i - !!i]))
		i++;
	return i;
}
