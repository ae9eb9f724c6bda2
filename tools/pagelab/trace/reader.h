/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of the formats share. */
#ifndef TOOL_READER_H
#define TOOL_READER_H

#include <pagelab/portable.h>

#include "source.h"
#include "trace.h"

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

void flush_batch(struct reader *reader);

static inline void emit_page(struct reader *reader, u64 page, bool write)
{
	struct batch *batch = &reader->batch;

	batch->page[batch->length] = page;
	batch->write[batch->length] = write;
	if (++batch->length == BATCH)
		flush_batch(reader);
}

void emit_id(struct reader *reader, struct span id, bool write);
void emit_bytes(struct reader *reader, u64 address, u64 size, bool write);
void pages_only(const struct reader *reader);

bool is_comment(struct span line);
bool span_is(struct span text, const char *word);
bool span_among(struct span text, const char *const *words);
bool span_starts(struct span text, const char *prefix);
/* Decimal, or hexadecimal after 0x; with @hex, hexadecimal anyway. */
bool span_number(struct span text, bool hex, u64 *value);

/* words.c: references as words, any number to a line. */
bool next_word(struct span *line, struct span *word);
bool is_title(struct span line);
void skip_title(const struct source *source, struct span line);
enum trace_format detect_words(struct reader *reader, const struct sample *sample);
void read_words(struct reader *reader);

/* table.c */
bool looks_like_table(const struct sample *sample);
void read_table(struct reader *reader, const struct sample *sample);

/* logs.c */
bool looks_like_lackey(const struct sample *sample);
void read_lackey(struct reader *reader);
bool looks_like_fio(const struct sample *sample);
void read_fio(struct reader *reader);

/* oracle.c */
struct oracle_record {
	u32 time;
	u64 id;
	u32 size;
	s64 next_access;
} __attribute__((__packed__));

bool looks_like_oracle(struct source *source);
void read_oracle(struct reader *reader);

#endif
