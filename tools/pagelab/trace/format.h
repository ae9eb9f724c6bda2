/* SPDX-License-Identifier: GPL-2.0 */
/* What a trace format has to provide. formats.c has the table of them. */
#ifndef TOOL_FORMAT_H
#define TOOL_FORMAT_H

#include "census.h"
#include "layout.h"
#include "sample.h"
#include "trace.h"

struct reader;
struct record;

/* All that is known of a trace before it is read. Its text is valid until then. */
struct shape {
	const char *name;
	const struct trace_options *options;
	struct span head;		/* the first bytes; only for binary formats */
	struct sample sample;
	struct census census;
	struct layout layout;
};

/* How well a trace fits a format. The best fit is chosen, if it is alone and is LIKELY or better. */
enum fit {
	NO_FIT,
	POSSIBLE,			/* worth offering to the user */
	LIKELY,				/* nothing speaks against it */
	HEADED,				/* it has a heading, though of unknown names */
	DISTINCTIVE,			/* it has what only this format has */
	DECLARED,			/* a heading or an option says so */
};

/* The options that a format has a use for. */
enum {
	TAKES_PAGE_SIZE		= BIT(0),
	TAKES_OFFSET_UNIT	= BIT(1),
	TAKES_COLUMNS		= BIT(2),
};

enum word_kind { PAGE_WORDS, LETTER_WORDS, ADDRESS_WORDS, HEX_WORDS };

struct format {
	const char *name;
	const char *holds;		/* its fields, for messages */
	/* NULL if the format is used only when it is asked for. */
	enum fit (*fit)(const struct format *format, const struct shape *shape);
	void (*read)(struct reader *reader, const struct shape *shape);
	unsigned int takes;

	/* Each of the rest is for one of the readers. */
	enum word_kind words;
	struct {
		const char *detected, *allowed;
	} delimiters;
	struct {
		bool (*parse)(struct span line, struct record *record);
		const char *suffix;	/* of a file's name, which settles a POSSIBLE fit */
		const char *advice;	/* for a line that does not parse */
		bool like_words;	/* one line alone could as well be two references */
	} log;
	struct {
		size_t record, id_offset, id_size;	/* in bytes; 0 for a format of text */
		bool big_endian;
	} binary;
};

#endif
