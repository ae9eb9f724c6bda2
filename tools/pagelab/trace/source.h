/* SPDX-License-Identifier: GPL-2.0 */
/* A trace's bytes, decompressed, and its lines, in UTF-8. */
#ifndef TOOL_SOURCE_H
#define TOOL_SOURCE_H

#include <iconv.h>
#include <pagelab/portable.h>

#include "lib/message.h"
#include "trace.h"

struct source {
	const char *name;
	struct archive *archive;
	int fd;
	u64 file_size;			/* 0 for a pipe */
	iconv_t decoder;		/* NULL unless the text is UTF-16 */
	char *undecoded;
	size_t nr_undecoded;
	char *buffer, *next, *end;	/* a NUL stands at the end, and a word can be read there */
	size_t capacity;
	bool drained;
	u64 line;			/* the last one handed out, from 1 */
};

struct span {
	const char *at;
	size_t length;
};

void source_open(struct source *source, const struct trace_input *input);
void source_close(struct source *source);
/* Has at least @bytes at source->next, unless the trace ends first. Returns how many. */
size_t source_fill(struct source *source, size_t bytes);
void source_decode(struct source *source);
/* Splits off the first line of @text, which may end in LF, CRLF or CR. */
struct span first_line(struct span *text);
bool source_line(struct source *source, struct span *line);
struct span trim(struct span text);

#define bad_line(source, format, ...) \
	die("%s:%llu: " format, (source)->name, (source)->line, ##__VA_ARGS__)

/* For "%.*s". */
#define SHOW(span) (int)min((span).length, (size_t)60), (span).at

#endif
