/* SPDX-License-Identifier: GPL-2.0 */
/* A trace's bytes, decompressed, and its lines, in UTF-8. */
#ifndef TOOL_SOURCE_H
#define TOOL_SOURCE_H

#include <iconv.h>
#include <pagelab/portable.h>

#include "lib/message.h"
#include "span.h"
#include "trace.h"

struct source {
	const char *name;
	struct archive *archive;
	struct gunzip *gunzip;		/* NULL if the trace is a string */
	int fd;
	u64 file_size;			/* 0 for a pipe */
	iconv_t decoder;		/* NULL unless the text is UTF-16 or UTF-32 */
	char *undecoded;
	size_t nr_undecoded;
	char *buffer, *next, *end;	/* *end is a NUL, and it is safe to load 8 bytes there */
	size_t capacity;
	bool drained;
	u64 line;			/* the last one handed out, from 1 */
};

void source_open(struct source *source, const struct trace_input *input);
void source_close(struct source *source);
/* Reads until there are @bytes at source->next, or the trace ends. Returns how many there are. */
size_t source_fill(struct source *source, size_t bytes);
/* From here on, the source gives UTF-8 for text that is UTF-16 or UTF-32. */
void source_decode(struct source *source);
/* Gives the next line, valid until the next call. Returns false at the end of the trace. */
bool source_line(struct source *source, struct span *line);

/* Exits with a message about the line that was read last. */
#define bad_line(source, format, ...) \
	die("%s:%llu: " format, (source)->name, (source)->line, ##__VA_ARGS__)

#endif
