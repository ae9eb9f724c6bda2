// SPDX-License-Identifier: GPL-2.0
/* Finding a trace's format, and passing its references on. */
#include <stdlib.h>
#include <string.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "logs.h"
#include "names.h"
#include "oracle.h"
#include "reader.h"
#include "table.h"
#include "words.h"

#define SAMPLE_BYTES (64 << 10)

const char *const format_names[NR_FORMATS] = {
	[FORMAT_AUTO]		= "auto",
	[FORMAT_PLAIN]		= "plain",
	[FORMAT_LETTERS]	= "letters",
	[FORMAT_ADDRESS]	= "address",
	[FORMAT_HEX]		= "hex",
	[FORMAT_LACKEY]		= "lackey",
	[FORMAT_LIRS]		= "lirs",
	[FORMAT_CSV]		= "csv",
	[FORMAT_TSV]		= "tsv",
	[FORMAT_ORACLE]		= "oracleGeneral",
	[FORMAT_FIO]		= "fio",
};

void flush_batch(struct reader *reader)
{
	reader->references += reader->batch.length;
	reader->sink->take(reader->sink, &reader->batch);
	reader->batch.length = 0;
}

void emit_id(struct reader *reader, struct span id, bool write)
{
	u64 page;

	if (!span_number(id, false, &page) || page >= FIRST_NAMED_PAGE) {
		if (memchr(id.at, '\0', id.length))
			bad_line(&reader->source, "an id has a NUL byte in it");
		if (reader->sink->names.text.length >= MAX_DISTINCT_PAGES)
			bad_line(&reader->source, "more than %u distinct ids", MAX_DISTINCT_PAGES);
		page = name_to_page(&reader->sink->names, id.at, id.length);
	}
	emit_page(reader, page, write);
}

void emit_bytes(struct reader *reader, u64 address, u64 size, bool write)
{
	u64 first = address / reader->page_size, last, i;

	if (!size)
		bad_line(&reader->source, "a request of 0 bytes touches no page");
	if (__builtin_add_overflow(address, size - 1, &last))
		bad_line(&reader->source, "the request runs past the last 64-bit address");
	last /= reader->page_size;
	if (last - first >= MAX_REQUEST_PAGES)
		bad_line(&reader->source, "a request of %llu bytes is over the limit of %u pages",
			 size, MAX_REQUEST_PAGES);

	if (reader->sink->take_bytes)
		reader->sink->take_bytes(reader->sink, address, size);
	for (i = 0; i <= last - first; i++)
		emit_page(reader, first + i, write);
}

void pages_only(const struct reader *reader)
{
	if (reader->options.page_size)
		misuse("%s has pages, not addresses, so --page-size does not apply",
		       reader->source.name);
}

bool span_starts(struct span text, const char *prefix)
{
	return text.length >= strlen(prefix) && !strncasecmp(text.at, prefix, strlen(prefix));
}

bool span_is(struct span text, const char *word)
{
	return text.length == strlen(word) && span_starts(text, word);
}

bool span_among(struct span text, const char *const *words)
{
	while (*words && !span_is(text, *words))
		words++;
	return *words;
}

/* Valgrind's own lines start with "==". */
bool is_comment(struct span line)
{
	line = trim(line);
	return !line.length || *line.at == '#' || span_starts(line, "//") ||
	       span_starts(line, "==") || span_starts(line, "--") || span_is(line, "\x1a") ||
	       span_starts(line, "```");
}

bool span_number(struct span text, bool hex, u64 *value)
{
	if (span_starts(text, "0x"))
		return parse_digits(text.at + 2, text.length - 2, 16, value);
	/* Allow a "." that ends a sentence, and the ".0" that a spreadsheet adds to a number. */
	if (text.length > 2 && !memcmp(text.at + text.length - 2, ".0", 2))
		text.length -= 2;
	else if (text.length > 1 && text.at[text.length - 1] == '.')
		text.length--;
	return parse_digits(text.at, text.length, hex ? 16 : 10, value);
}

static void take_sample(struct source *source, struct sample *sample)
{
	size_t wanted = SAMPLE_BYTES;

	/* If the trace starts with many comments, read further until there are lines to sample. */
	do {
		struct span text = { .length = source_fill(source, wanted) };
		u64 number = 0;

		text.at = source->next;
		sample->length = 0;
		while (text.length && sample->length < SAMPLE_LINES) {
			struct span line = first_line(&text);

			number++;
			/* The last line may be cut short; use it only if there is no other. */
			if (is_comment(line) || (!text.length && !source->drained && sample->length))
				continue;
			if (memchr(line.at, '\0', line.length))
				die("%s:%llu: binary data, in no format that pagelab knows",
				    source->name, number);
			sample->line[sample->length] = line;
			sample->number[sample->length++] = number;
		}
		wanted *= 4;
	} while (sample->length < 3 && !source->drained && wanted <= MAX_LINE_BYTES);
}

static enum trace_format detect(struct reader *reader, const struct sample *sample)
{
	const struct trace_options *options = &reader->options;

	if (options->column || options->offset_column)
		return FORMAT_CSV;
	if (looks_like_fio(sample))
		return FORMAT_FIO;
	if (looks_like_lackey(sample))
		return FORMAT_LACKEY;
	return looks_like_table(sample) ? FORMAT_CSV : detect_words(reader, sample);
}

static void read_text(struct reader *reader)
{
	struct sample sample;

	source_decode(&reader->source);
	take_sample(&reader->source, &sample);
	if (reader->options.format == FORMAT_AUTO)
		reader->options.format = detect(reader, &sample);

	switch (reader->options.format) {
	case FORMAT_CSV:
	case FORMAT_TSV:
		read_table(reader, &sample);
		break;
	case FORMAT_LACKEY:
		read_lackey(reader);
		break;
	case FORMAT_FIO:
		read_fio(reader);
		break;
	default:
		read_words(reader);
	}
}

void read_trace(const struct trace_input *input, const struct trace_options *options,
		struct trace_sink *sink)
{
	struct reader *reader = xcalloc(1, sizeof(*reader));

	reader->options = *options;
	reader->page_size = options->page_size ?: DEFAULT_PAGE_SIZE;
	reader->sink = sink;
	source_open(&reader->source, input);

	if (options->format == FORMAT_ORACLE ||
	    (options->format == FORMAT_AUTO && looks_like_oracle(&reader->source)))
		read_oracle(reader);
	else
		read_text(reader);
	flush_batch(reader);

	if (!reader->references)
		die("%s has no references", input->name);
	source_close(&reader->source);
	free(reader);
}
