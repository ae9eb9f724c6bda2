// SPDX-License-Identifier: GPL-2.0
/* Building tables of results as JSON values, and printing them in each style. */
#include <csv.h>
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/progress.h"
#include "report.h"

json_t *new_row(json_t *table)
{
	json_t *row = json_object();

	if (!row || (table && json_array_append_new(table, row)))
		die("out of memory");
	return row;
}

static void put(json_t *row, const char *column, json_t *cell)
{
	if (json_object_set_new(row, column, cell))
		die("out of memory");
}

void put_text(json_t *row, const char *column, const char *text)
{
	json_t *string = json_string(text);

	/* JSON has to be UTF-8, but an id or a file name may not be. Escape such a text. */
	if (!string) {
		char *escaped = xcalloc(strlen(text) + 1, 4), *end = escaped;

		for (; *text; text++)
			end += sprintf(end, isascii(*text) ? "%c" : "\\x%02x", (unsigned char)*text);
		string = json_string(escaped);
		free(escaped);
	}
	put(row, column, string);
}

void put_count(json_t *row, const char *column, u64 count)
{
	put(row, column, json_integer(count));
}

void put_real(json_t *row, const char *column, double value)
{
	put(row, column, isfinite(value) ? json_real(value) : json_null());
}

json_t *row_in(json_t *row, const char *key)
{
	if (!json_object_get(row, key))
		put(row, key, json_object());
	return json_object_get(row, key);
}

json_t *list_in(json_t *row, const char *key)
{
	if (!json_object_get(row, key))
		put(row, key, json_array());
	return json_object_get(row, key);
}

void append_count(json_t *list, u64 count)
{
	if (json_array_append_new(list, json_integer(count)))
		die("out of memory");
}

static const char *cell_text(json_t *cell, enum style style, char number[32])
{
	double real = json_real_value(cell);

	if (json_is_string(cell))
		return json_string_value(cell);
	if (json_is_integer(cell))
		snprintf(number, 32, "%lld", json_integer_value(cell));
	else if (!json_is_real(cell))
		return "";
	else if (style == AS_CSV)
		snprintf(number, 32, "%.10g", real);
	else
		snprintf(number, 32, "%.*f", real < 10 ? 4 : real < 1000 ? 1 : 0, real);
	return number;
}

static void print_csv_cell(FILE *out, json_t *cell)
{
	char number[32], *guarded = NULL;
	const char *text = cell_text(cell, AS_CSV, number);

	/* A spreadsheet would run such a text as a formula, unless a quote comes first. */
	if (json_is_string(cell) && *text && text[1] && strchr("=+-@\t\r", *text)) {
		guarded = xsprintf("'%s", text);
		text = guarded;
	}
	if (strpbrk(text, ",\"\r\n"))
		csv_fwrite(out, text, strlen(text));
	else
		fputs(text, out);
	free(guarded);
}

static void print_csv_row(FILE *out, json_t *row, bool names)
{
	const char *column, *separator = "";
	json_t *cell;

	json_object_foreach(row, column, cell) {
		fputs(separator, out);
		if (names)
			fputs(column, out);
		else
			print_csv_cell(out, cell);
		separator = ",";
	}
	fputc('\n', out);
}

/* Text goes to the left and numbers to the right. */
void print_aligned_row(FILE *out, json_t *row, const int *widths, bool names)
{
	const char *column;
	char number[32];
	size_t i = 0;
	json_t *cell;

	json_object_foreach(row, column, cell) {
		const char *text = names ? column : cell_text(cell, FOR_PEOPLE, number);
		int width = widths ? widths[i] : max_t(int, strlen(column), 6);
		int padding = max(width - (int)strlen(text), 0);

		fprintf(out, "%*s", (i ? 2 : 0) + (json_is_string(cell) ? 0 : padding), "");
		for (; *text; text++)
			fputc(iscntrl((unsigned char)*text) ? '?' : *text, out);
		if (++i < json_object_size(row) && json_is_string(cell))
			fprintf(out, "%*s", padding, "");
	}
	fputc('\n', out);
}

void widen_columns(json_t *row, int *widths)
{
	const char *column;
	char number[32];
	json_t *cell;

	json_object_foreach(row, column, cell) {
		int width = max(strlen(column), strlen(cell_text(cell, FOR_PEOPLE, number)));

		*widths = max(*widths, width);
		widths++;
	}
}

static int *measure_columns(json_t *table)
{
	int *widths = xcalloc(json_object_size(json_array_get(table, 0)), sizeof(*widths));
	json_t *row;
	size_t i;

	json_array_foreach(table, i, row)
		widen_columns(row, widths);
	return widths;
}

void print_nested_json(FILE *out, json_t *value, int depth)
{
	char *text = json_dumps(value, JSON_INDENT(1) | JSON_REAL_PRECISION(10)), *rest = text;

	if (!text)
		die("out of memory");
	fputs(strsep(&rest, "\n"), out);
	while (rest)
		fprintf(out, "\n%*s%s", depth, "", strsep(&rest, "\n"));
	free(text);
}

static void print_json(FILE *out, json_t *value)
{
	print_nested_json(out, value, 0);
	fputc('\n', out);
}

void print_table(FILE *out, json_t *table, enum style style)
{
	int *widths = style == FOR_PEOPLE ? measure_columns(table) : NULL;
	json_t *row;
	size_t i;

	progress_end();
	if (style == AS_JSON) {
		print_json(out, table);
		return;
	}
	json_array_foreach(table, i, row) {
		if (style == AS_CSV) {
			stream_row(out, row, style, !i);
			continue;
		}
		if (!i)
			print_aligned_row(out, row, widths, true);
		print_aligned_row(out, row, widths, false);
	}
	free(widths);
}

void print_fields(FILE *out, json_t *row)
{
	const char *column;
	char number[32];
	json_t *cell;

	progress_end();
	json_object_foreach(row, column, cell)
		fprintf(out, "%-24s %s\n", column, cell_text(cell, FOR_PEOPLE, number));
}

void stream_row(FILE *out, json_t *row, enum style style, bool first)
{
	if (style == AS_JSON) {
		json_dumpf(row, out, JSON_REAL_PRECISION(10));
		fputc('\n', out);
	} else if (style == AS_CSV) {
		if (first)
			print_csv_row(out, row, true);
		print_csv_row(out, row, false);
	} else {
		if (first)
			print_aligned_row(out, row, NULL, true);
		print_aligned_row(out, row, NULL, false);
	}
}
