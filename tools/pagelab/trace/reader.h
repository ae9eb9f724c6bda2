/* SPDX-License-Identifier: GPL-2.0 */
/* Reading a trace in any format, and what the readers of the formats share. */
#ifndef TOOL_READER_H
#define TOOL_READER_H

#include <pagelab/portable.h>

#include "source.h"
#include "trace.h"

extern const char *const format_names[NR_FORMATS];

/* Passes every reference to @sink. If anything is wrong with the trace, explains it and exits. */
void read_trace(const struct trace_input *input, const struct trace_options *options,
		struct trace_sink *sink);

/* The rest of this file is for the readers of the formats. */

#define SAMPLE_LINES 200

struct reader {
	struct source source;
	struct trace_options options;	/* with the format, once it is known */
	u64 page_size;
	struct trace_sink *sink;
	struct batch batch;
	u64 references;
	unsigned int kinds_of_id;
};

/* The first lines that are neither blank nor comments; valid until the source is read. */
struct sample {
	struct span line[SAMPLE_LINES];
	u64 number[SAMPLE_LINES];
	size_t length;
};

/* Hands the references that have been collected to the sink. */
void flush_batch(struct reader *reader);

static inline void emit_page(struct reader *reader, u64 page, bool write)
{
	struct batch *batch = &reader->batch;

	batch->page[batch->length] = page;
	batch->write[batch->length] = write;
	if (++batch->length == BATCH)
		flush_batch(reader);
}

/* Emits a reference to the page that @id names, whether it is a number or not. */
void emit_id(struct reader *reader, struct span id, bool write);
/* Emits one reference for each page that the bytes cover. */
void emit_bytes(struct reader *reader, u64 address, u64 size, bool write);
/* For a trace that has pages, not addresses: exits if --page-size was given. */
void pages_only(const struct reader *reader);

/* Blank lines count as comments too. */
bool is_comment(struct span line);
/* These three ignore case. @words ends with NULL. */
bool span_is(struct span text, const char *word);
bool span_among(struct span text, const char *const *words);
bool span_starts(struct span text, const char *prefix);
/* Parses a decimal number, or a hexadecimal one if it starts with 0x or @hex is set. */
bool span_number(struct span text, bool hex, u64 *value);

#endif
