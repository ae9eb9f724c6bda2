/* SPDX-License-Identifier: GPL-2.0 */
/* Traces: reading them in any format, and holding them in memory. */
#ifndef TOOL_TRACE_H
#define TOOL_TRACE_H

#include <pagelab/portable.h>

#include "lib/vector.h"

#define MAX_LINE_BYTES		(16 << 20)
#define MAX_DISTINCT_PAGES	(1U << 26)
#define MAX_REQUEST_PAGES	(1U << 22)
#define DEFAULT_PAGE_SIZE	4096
#define BATCH			4096

enum trace_format {
	FORMAT_AUTO,
	FORMAT_PLAIN,
	FORMAT_LETTERS,
	FORMAT_ADDRESS,
	FORMAT_HEX,
	FORMAT_LACKEY,
	FORMAT_LIRS,
	FORMAT_CSV,
	FORMAT_TSV,
	FORMAT_ORACLE,
	FORMAT_FIO,
	NR_FORMATS
};

extern const char *const format_names[NR_FORMATS];

struct trace_options {
	enum trace_format format;
	u64 page_size;			/* 0 if not given */
	u64 offset_unit;		/* 0 if not given */
	const char *column, *offset_column, *size_column, *op_column;
};

/* A file, "-", or with @text a string. */
struct trace_input {
	const char *name;
	const char *text;
};

/* Ids that are not numbers become page numbers from here up. */
#define FIRST_NAMED_PAGE BIT_ULL(63)

struct names {
	VECTOR(char *) text;
	u32 *slots;			/* a hash table of indices, plus 1 */
	size_t nr_slots;
};

u64 name_to_page(struct names *names, const char *text, size_t length);
void free_names(struct names *names);

struct batch {
	size_t length;
	u64 page[BATCH];
	bool write[BATCH];
};

struct trace_sink {
	void (*take)(struct trace_sink *sink, const struct batch *batch);
	/* Optional: each access of a trace that has addresses, before it is cut into pages. */
	void (*take_bytes)(struct trace_sink *sink, u64 address, u64 size);
	struct names names;
};

/* Explains what is wrong with the trace, if anything, and exits. */
void read_trace(const struct trace_input *input, const struct trace_options *options,
		struct trace_sink *sink);

struct extent {
	u64 address, size;
};

/* In memory, pages are numbered from 0 in the order of their own numbers. */
struct trace {
	const char *name;
	size_t length;
	u32 *page;
	bool *write;
	struct numbers original;	/* of each page */
	struct names names;

	VECTOR(struct extent) extents;	/* if asked for */
};

struct load_options {
	bool keep_extents;
	u64 extra_first, extra_count;	/* pages to number even if the trace has none of them */
};

struct trace *load_trace(const struct trace_input *input, const struct trace_options *options,
			 const struct load_options *load);
struct trace *repage_trace(const struct trace *trace, u64 page_size);
void free_trace(struct trace *trace);
u32 find_page(const struct trace *trace, u64 original);
/* As the trace had it; valid until the next call. */
const char *page_name(const struct trace *trace, u32 page);
/* For each reference, the index of the next one to its page, or U32_MAX. */
u32 *find_next_uses(const struct trace *trace);

#endif
