// SPDX-License-Identifier: GPL-2.0
/* Loading a whole trace into memory, and renumbering its pages from 0. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/hash.h"
#include "lib/alloc.h"
#include "lib/message.h"
#include "load.h"
#include "read.h"

#define MAX_REFERENCES	(U32_MAX - BATCH)
#define LOOKAHEAD	16

struct slot {
	u64 original;
	u32 page;			/* plus 1, so that 0 is an empty slot */
};

struct loader {
	struct trace_sink sink;
	struct trace *trace;
	size_t capacity;
	struct slot *slots;
	unsigned int bits;
};

static struct slot *slot_for(const struct loader *loader, u64 original)
{
	size_t at = pl_hash(original, loader->bits);

	while (loader->slots[at].page && loader->slots[at].original != original)
		at = (at + 1) & (BIT(loader->bits) - 1);
	return &loader->slots[at];
}

static void index_pages(struct loader *loader, unsigned int bits)
{
	const struct numbers *original = &loader->trace->original;
	size_t i;

	free(loader->slots);
	loader->bits = bits;
	loader->slots = xzalloc_table(BIT(bits) * sizeof(*loader->slots));
	for (i = 0; i < original->length; i++)
		*slot_for(loader, original->at[i]) = (struct slot){ original->at[i], i + 1 };
}

/* Numbers the pages in the order of their first use. end_loading() renumbers them. */
static u32 number_page(struct loader *loader, u64 original)
{
	struct trace *trace = loader->trace;
	struct slot *slot = slot_for(loader, original);

	if (slot->page)
		return slot->page - 1;
	if (trace->original.length == MAX_DISTINCT_PAGES)
		die("%s has more than %u distinct pages", trace->name, MAX_DISTINCT_PAGES);
	vector_push(&trace->original, original);
	*slot = (struct slot){ original, trace->original.length };
	if (2 * trace->original.length > BIT(loader->bits))
		index_pages(loader, loader->bits + 1);
	return trace->original.length - 1;
}

static void append(struct loader *loader, u64 original, bool write)
{
	struct trace *trace = loader->trace;

	if (trace->length == loader->capacity) {
		if (trace->length >= MAX_REFERENCES)
			die("%s has more than %u references", trace->name, MAX_REFERENCES);
		loader->capacity = min(2 * loader->capacity + BATCH, (size_t)MAX_REFERENCES);
		trace->page = xrealloc(trace->page, loader->capacity, sizeof(*trace->page));
		trace->write = xrealloc(trace->write, loader->capacity, sizeof(*trace->write));
	}
	trace->page[trace->length] = number_page(loader, original);
	trace->write[trace->length++] = write;
}

static void take(struct trace_sink *sink, const struct batch *batch)
{
	struct loader *loader = container_of(sink, struct loader, sink);
	size_t i;

	for (i = 0; i < batch->length; i++) {
		if (i + LOOKAHEAD < batch->length)
			__builtin_prefetch(&loader->slots[pl_hash(batch->page[i + LOOKAHEAD], loader->bits)]);
		append(loader, batch->page[i], batch->write[i]);
	}
}

static void take_bytes(struct trace_sink *sink, u64 address, u64 size)
{
	struct trace *trace = container_of(sink, struct loader, sink)->trace;

	vector_push(&trace->extents, ((struct extent){ address, size }));
}

static u64 count_pages(struct trace_sink *sink)
{
	return container_of(sink, struct loader, sink)->trace->original.length;
}

static struct loader begin_loading(const char *name)
{
	struct loader loader = {
		.sink = { .take = take, .count_pages = count_pages },
		.trace = xcalloc(1, sizeof(struct trace)),
	};

	loader.trace->name = name;
	index_pages(&loader, 10);
	return loader;
}

/* Renumbers the pages in the order of their original numbers, so neighbours stay neighbours. */
static struct trace *end_loading(struct loader *loader)
{
	struct trace *trace = loader->trace;
	struct numbers *original = &trace->original;
	u32 *sorted = xcalloc(original->length, sizeof(*sorted));
	size_t i;

	qsort(original->at, original->length, sizeof(*original->at), compare_u64);
	for (i = 0; i < original->length; i++)
		sorted[slot_for(loader, original->at[i])->page - 1] = i;
	for (i = 0; i < trace->length; i++)
		trace->page[i] = sorted[trace->page[i]];
	trace->names = loader->sink.names;
	trace->incomplete = loader->sink.incomplete;
	free(sorted);
	free(loader->slots);
	return trace;
}

struct trace *load_trace(const struct trace_input *input, const struct trace_options *options,
			 const struct load_options *load)
{
	struct loader loader = begin_loading(input->name);
	u64 i;

	if (load && load->keep_extents)
		loader.sink.take_bytes = take_bytes;
	read_trace(input, options, &loader.sink);
	loader.trace->footprint = loader.trace->original.length;
	for (i = 0; load && i < load->extra_count; i++)
		number_page(&loader, load->extra_first + i);
	return end_loading(&loader);
}

struct trace *repage_trace(const struct trace *trace, u64 page_size)
{
	struct loader loader = begin_loading(trace->name);
	size_t i;

	for (i = 0; i < trace->extents.length; i++) {
		const struct extent *extent = &trace->extents.at[i];
		u64 page = extent->address / page_size;
		u64 more = (extent->address + extent->size - 1) / page_size - page;

		if (more >= MAX_REQUEST_PAGES)
			die("%s: a request is over %u pages of %llu bytes", trace->name,
			    MAX_REQUEST_PAGES, page_size);
		do {
			append(&loader, page++, false);
		} while (more--);
	}
	loader.trace->footprint = loader.trace->original.length;
	return end_loading(&loader);
}

void free_trace(struct trace *trace)
{
	free_names(&trace->names);
	free(trace->extents.at);
	free(trace->original.at);
	free(trace->write);
	free(trace->page);
	free(trace);
}

u32 find_page(const struct trace *trace, u64 original)
{
	return (u64 *)bsearch(&original, trace->original.at, trace->original.length,
			      sizeof(original), compare_u64) - trace->original.at;
}

const char *page_name(const struct trace *trace, u32 page)
{
	u64 original = trace->original.at[page];
	static char number[24];

	if (original - FIRST_NAMED_PAGE < trace->names.text.length)
		return trace->names.text.at[original - FIRST_NAMED_PAGE];
	snprintf(number, sizeof(number), "%llu", original);
	return number;
}

u32 *find_next_uses(const struct trace *trace)
{
	u32 *next = xcalloc(trace->length, sizeof(*next));
	u32 *upcoming = xcalloc(trace->original.length, sizeof(*upcoming));
	size_t i = trace->length;

	memset(upcoming, 0xff, trace->original.length * sizeof(*upcoming));
	while (i--) {
		next[i] = upcoming[trace->page[i]];
		upcoming[trace->page[i]] = i;
	}
	free(upcoming);
	return next;
}
