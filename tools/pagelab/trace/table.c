// SPDX-License-Identifier: GPL-2.0
/* CSV and TSV: a column of ids, of addresses, or of offsets with sizes. */
#include <csv.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "lib/vector.h"
#include "source.h"
#include "table.h"
#include "trace.h"
#include "words.h"

#define MAX_COLUMNS	1024
#define HEADING_LINES	10
#define NONE		(-1)

static const char *const id_names[] = {
	"page", "pages", "page_id", "page_number", "vpn", "id", "obj_id", "object_id", "key", "block",
	"lbn", "lba", NULL
};
static const char *const address_names[] = { "address", "addr", "vaddr", "offset", NULL };
static const char *const size_names[] = { "size", "length", "len", "bytes", NULL };
static const char *const op_names[] = {
	"op", "operation", "opcode", "type", "rw", "r/w", "access", "mode", "write", "is_write", NULL
};

/* One record, as libcsv has split it. */
struct record {
	VECTOR(char) bytes;
	struct csv_parser parser;
	size_t start[MAX_COLUMNS + 1];
	int columns;
	bool ended, too_wide;
};

struct layout {
	char delimiter;
	int columns;
	u64 first_line;			/* the heading, or the first row */
	bool has_heading;
	int id, size, op;
	bool id_is_offset, op_is_flag;
};

static void on_field(void *text, size_t length, void *data)
{
	struct record *record = data;
	size_t i;

	record->too_wide |= record->columns == MAX_COLUMNS;
	if (record->too_wide)
		return;
	for (i = 0; i < length; i++)
		vector_push(&record->bytes, ((char *)text)[i]);
	record->start[++record->columns] = record->bytes.length;
}

static void on_record(int terminator, void *data)
{
	((struct record *)data)->ended = true;
}

/* By default libcsv trims tabs as well, even when they delimit. */
static int is_blank(unsigned char c)
{
	return c == ' ';
}

static struct record *new_record(char delimiter)
{
	struct record *record = xcalloc(1, sizeof(*record));

	csv_init(&record->parser, CSV_STRICT);
	csv_set_delim(&record->parser, delimiter);
	csv_set_space_func(&record->parser, is_blank);
	csv_set_blk_size(&record->parser, 1 << 16);
	record->ended = true;
	return record;
}

static void free_record(struct record *record)
{
	csv_free(&record->parser);
	free(record->bytes.at);
	free(record);
}

/*
 * Adds a line to the record, and returns false if its quoting is bad. A quoted field
 * may span lines, so the record need not have ended afterwards.
 */
static bool feed(struct record *record, struct span line)
{
	if (record->ended) {
		record->ended = false;
		record->columns = 0;
		record->bytes.length = 0;
	}
	return csv_parse(&record->parser, line.at, line.length, on_field, on_record, record) ==
	       line.length && csv_parse(&record->parser, "\n", 1, on_field, on_record, record) == 1;
}

static struct span field(const struct record *record, int column)
{
	if (column >= record->columns || !record->bytes.at)
		return (struct span){ "", 0 };
	return trim((struct span){ record->bytes.at + record->start[column],
				   record->start[column + 1] - record->start[column] });
}

/* What one line holds when split at a delimiter. */
struct shape {
	int columns, filled, numeric, wordy, known;
};

static struct shape shape_of(struct span line, char delimiter)
{
	struct record *record = new_record(delimiter);
	struct shape shape = {};
	int i;

	if (feed(record, line) && record->ended)
		shape.columns = record->columns;
	for (i = 0; i < shape.columns; i++) {
		struct span text = field(record, i);

		shape.filled += !!text.length;
		shape.numeric += text.length && isdigit((unsigned char)*text.at);
		shape.wordy += is_title(text);
		shape.known += span_among(text, id_names) || span_among(text, address_names);
	}
	free_record(record);
	return shape;
}

/* The delimiter that gives the most lines the same number of columns, and more than one. */
static void find_grid(const struct sample *sample, const char *delimiters, struct layout *layout)
{
	size_t best = 0, i;

	layout->delimiter = *delimiters;
	layout->columns = 1;
	for (; *delimiters; delimiters++) {
		size_t lines_with[MAX_COLUMNS + 1] = {};

		for (i = 0; i < sample->length; i++) {
			int columns = shape_of(sample->line[i], *delimiters).columns;
			size_t lines = ++lines_with[columns];

			if (columns > 1 && 2 * lines > sample->length - 1 &&
			    (lines > best || (lines == best && columns > layout->columns))) {
				best = lines;
				layout->delimiter = *delimiters;
				layout->columns = columns;
			}
		}
	}
}

/* The index in the sample of the heading or, if there is none, of the first row. */
static size_t find_start(const struct sample *sample, struct layout *layout, const char *wanted)
{
	size_t lines = min_t(size_t, sample->length, HEADING_LINES), first = lines, i;

	layout->has_heading = true;
	for (i = 0; i < lines; i++) {
		struct shape shape = shape_of(sample->line[i], layout->delimiter);
		struct span line = sample->line[i], word;

		if (shape.columns != layout->columns || !shape.filled ||
		    (shape.filled == 1 && shape.columns > 2) || span_starts(line, "sep="))
			continue;
		if (shape.known)
			return i;
		while (wanted && next_word(&line, &word))
			if (span_is(word, wanted) && !isdigit((unsigned char)*wanted))
				return i;
		if (shape.numeric) {
			/*
			 * Words above a row of numbers are a heading. Words above more words may
			 * be ids.
			 */
			layout->has_heading = first < lines;
			return layout->has_heading ? first : i;
		}
		first = i;
	}

	layout->has_heading = wanted && !isdigit((unsigned char)*wanted);
	for (i = 0; i < lines; i++)
		if (shape_of(sample->line[i], layout->delimiter).columns == layout->columns)
			return i;
	return 0;
}

bool looks_like_table(const struct sample *sample)
{
	struct layout layout;
	struct shape shape;
	size_t start;

	if (sample->length < 2)
		return false;
	find_grid(sample, ",\t;", &layout);
	start = find_start(sample, &layout, NULL);
	shape = shape_of(sample->line[start], layout.delimiter);
	if (!layout.has_heading || start + 1 == sample->length)
		return false;
	if (layout.columns > 1)
		return shape.wordy > 1 || (shape.known && shape.filled > 1);
	/* A single column of pages is left to words.c, which also understands marks after them. */
	return span_among(trim(sample->line[start]), address_names) &&
	       !memchr(sample->line[start + 1].at, ' ', sample->line[start + 1].length);
}

static char *list_columns(const struct record *heading)
{
	static char list[512];
	int length = 0, i;

	for (i = 0; i < heading->columns; i++)
		length += scnprintf(list + length, sizeof(list) - length, "%s%.*s", i ? ", " : "",
				    SHOW(field(heading, i)));
	return list;
}

/* The one column that has one of @names, or NONE. */
static int column_among(struct reader *reader, const struct record *heading,
			const char *const *names, const char *option)
{
	int found = NONE, i;

	for (i = 0; i < heading->columns; i++) {
		if (!span_among(field(heading, i), names))
			continue;
		if (found != NONE)
			bad_line(&reader->source, "columns %d and %d could both be meant; give %s with a number",
				 found + 1, i + 1, option);
		found = i;
	}
	return found;
}

static int named_column(struct reader *reader, const struct record *first, const char *name,
			const char *option)
{
	const char *const names[] = { name, NULL };
	int column;
	u64 number;

	if (parse_digits(name, strlen(name), 10, &number))
		column = number >= 1 && number <= (u64)first->columns ? (int)number - 1 : NONE;
	else
		column = column_among(reader, first, names, option);
	if (column == NONE)
		bad_line(&reader->source, "no column '%s' for %s; the %d columns are: %s", name,
			 option, first->columns, list_columns(first));
	return column;
}

static void guess_id_column(struct reader *reader, const struct record *first,
			    struct layout *layout)
{
	struct source *source = &reader->source;

	layout->id = first->columns == 1 ? 0 : NONE;
	if (layout->has_heading && layout->id == NONE)
		layout->id = column_among(reader, first, id_names, "--column");
	if (layout->has_heading && layout->id == NONE)
		layout->id = column_among(reader, first, address_names, "--column");
	if (layout->id == NONE)
		bad_line(source, "which column has the pages? Give --column with one of: %s",
			 list_columns(first));
	if (first->columns > 1 && !span_is(field(first, layout->id), "page"))
		notice("%s: using column '%.*s'; --column picks another", source->name,
		       SHOW(field(first, layout->id)));
}

static void choose_columns(struct reader *reader, const struct record *first, struct layout *layout)
{
	const struct trace_options *options = &reader->options;
	const char *id = options->offset_column ?: options->column;

	if (id)
		layout->id = named_column(reader, first, id,
					  options->offset_column ? "--offset-column" : "--column");
	else
		guess_id_column(reader, first, layout);
	layout->id_is_offset = options->offset_column || options->size_column ||
			       options->page_size || options->offset_unit ||
			       span_among(field(first, layout->id), address_names);

	layout->size = NONE;
	if (options->size_column)
		layout->size = named_column(reader, first, options->size_column, "--size-column");
	else if (layout->id_is_offset && layout->has_heading)
		layout->size = column_among(reader, first, size_names, "--size-column");

	layout->op = NONE;
	if (options->op_column && strcmp(options->op_column, "none"))
		layout->op = named_column(reader, first, options->op_column, "--op-column");
	else if (!options->op_column && layout->has_heading)
		layout->op = column_among(reader, first, op_names, "--op-column");
	if (layout->op == layout->id)
		layout->op = NONE;
	layout->op_is_flag = layout->op != NONE && (span_is(field(first, layout->op), "write") ||
						    span_is(field(first, layout->op), "is_write"));
}

static bool is_write(struct reader *reader, const struct layout *layout, struct span op)
{
	/* The numbers are SCSI's opcodes. */
	static const char *const reads[] = {
		"", "r", "read", "l", "load", "get", "false", "08", "28", "a8", "88", NULL
	};
	static const char *const writes[] = {
		"w", "write", "s", "store", "set", "put", "true", "0a", "2a", "aa", "8a", NULL
	};

	if (span_among(op, writes) || (layout->op_is_flag && span_is(op, "1")))
		return true;
	if (!span_among(op, reads) && !(layout->op_is_flag && span_is(op, "0")))
		bad_line(&reader->source, "is '%.*s' a read or a write? Give --op-column none to ignore it",
			 SHOW(op));
	return false;
}

static u64 number_in(struct reader *reader, const struct record *row, int column, u64 unit)
{
	u64 value;

	if (!span_number(field(row, column), false, &value) ||
	    __builtin_mul_overflow(value, unit, &value))
		bad_line(&reader->source, "'%.*s' in column %d is not a whole number of up to 64 bits",
			 SHOW(field(row, column)), column + 1);
	return value;
}

/* Whether a spreadsheet has rounded the id to something like "1.2E+11". */
static bool is_mangled_number(struct span id)
{
	const char *exponent = memmem(id.at, id.length, "E+", 2);

	return exponent && exponent > id.at && isdigit((unsigned char)*id.at) &&
	       isdigit((unsigned char)exponent[-1]);
}

/*
 * Tells the user when ids start to mix numbers and text, since the text may be a
 * real id but may also be a row of units or totals.
 */
static void emit_checked_id(struct reader *reader, struct span id, bool write)
{
	unsigned int before = reader->kinds_of_id;
	u64 number;

	reader->kinds_of_id |= span_number(id, false, &number) ? BIT(0) : BIT(1);
	if (before && before != reader->kinds_of_id)
		notice("%s:%llu: from '%.*s' on, the ids mix numbers and text; each is a page",
		       reader->source.name, reader->source.line, SHOW(id));
	emit_id(reader, id, write);
}

static void read_row(struct reader *reader, const struct record *row, const struct layout *layout)
{
	struct span id = field(row, layout->id);
	bool write;
	int i;

	for (i = layout->columns; i < row->columns; i++)
		if (field(row, i).length)
			bad_line(&reader->source, "%d columns, where the table has %d", row->columns,
				 layout->columns);
	if (!id.length)
		bad_line(&reader->source, "column %d is empty or missing", layout->id + 1);
	if (is_mangled_number(id))
		bad_line(&reader->source, "a spreadsheet has rounded '%.*s'; export the ids as text",
			 SHOW(id));

	write = layout->op != NONE && is_write(reader, layout, field(row, layout->op));
	if (layout->id_is_offset)
		emit_bytes(reader, number_in(reader, row, layout->id, reader->options.offset_unit ?: 1),
			   layout->size == NONE ? 1 : number_in(reader, row, layout->size, 1), write);
	else
		emit_checked_id(reader, id, write);
}

/* An id may start with "#", so a comment is one only if it does not fit the table. */
static bool skips(const struct layout *layout, struct span line)
{
	struct span rest = line, word;

	if (!is_comment(line) || !trim(line).length)
		return !next_word(&rest, &word) && !rest.length;
	return layout->columns == 1 || span_starts(trim(line), "# ") ||
	       shape_of(line, layout->delimiter).columns != layout->columns;
}

static bool next_record(struct reader *reader, struct record *record, const struct layout *layout)
{
	struct source *source = &reader->source;
	size_t bytes = 0;
	struct span line;
	u64 began = 0;

	while (source_line(source, &line)) {
		if (record->ended && skips(layout, line))
			continue;
		if (source->line < layout->first_line) {
			skip_title(source, line);
			continue;
		}
		began = began ?: source->line;
		bytes += line.length + 1;
		if (!feed(record, line))
			bad_line(source, "a quote is out of place");
		if (record->too_wide)
			bad_line(source, "more than %d columns", MAX_COLUMNS);
		if (record->ended)
			return true;
		if (bytes > MAX_LINE_BYTES)
			break;
	}
	if (began)
		die("%s:%llu: a quote is never closed", source->name, began);
	return false;
}

void read_table(struct reader *reader, const struct sample *sample)
{
	const struct trace_options *options = &reader->options;
	struct layout layout = {};
	struct record *record;
	size_t heading_length = 0;
	char *heading = NULL;

	if (!sample->length)
		return;
	find_grid(sample, options->format == FORMAT_TSV ? "\t" : ",\t;", &layout);
	layout.first_line = sample->number[find_start(sample, &layout,
						      options->offset_column ?: options->column)];
	record = new_record(layout.delimiter);

	while (next_record(reader, record, &layout)) {
		if (!heading) {
			choose_columns(reader, record, &layout);
			heading_length = layout.has_heading ? record->bytes.length : 0;
			heading = xcalloc(heading_length, 1);
			if (heading_length)
				memcpy(heading, record->bytes.at, heading_length);
		}
		/* The heading comes again where files were joined. */
		if (!heading_length || heading_length != record->bytes.length ||
		    memcmp(heading, record->bytes.at, heading_length))
			read_row(reader, record, &layout);
	}
	free(heading);
	free_record(record);
}
