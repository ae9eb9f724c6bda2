/* SPDX-License-Identifier: GPL-2.0 */
/* Results as a table for people, as CSV or as JSON. A table is an array of objects. */
#ifndef TOOL_REPORT_H
#define TOOL_REPORT_H

#include <jansson.h>
#include <stdio.h>
#include <pagelab/portable.h>

enum style { FOR_PEOPLE, AS_CSV, AS_JSON };

/* Returns an empty row, which is appended to @table unless that is NULL. */
json_t *new_row(json_t *table);
/* These three set one cell of a row. Columns are printed in the order they were set. */
void put_text(json_t *row, const char *column, const char *text);
void put_count(json_t *row, const char *column, u64 count);
void put_real(json_t *row, const char *column, double value);
/* These two return the object or the array under @key. They add an empty one if there is none. */
json_t *row_in(json_t *row, const char *key);
json_t *list_in(json_t *row, const char *key);
void append_count(json_t *list, u64 count);
/* Every row must have the columns of the first. */
void print_table(FILE *out, json_t *table, enum style style);
/* Prints one row for people, with a line for each column. */
void print_fields(FILE *out, json_t *row);
/*
 * Prints a row of a table whose other rows are not known yet, after the heading
 * if it is the @first. JSON then has no heading, and one object a line.
 */
void stream_row(FILE *out, json_t *row, enum style style, bool first);
/* Prints a value that stands inside @depth others, and does not end its last line. */
void print_nested_json(FILE *out, json_t *value, int depth);
/* Raises each of the @widths to what the row needs for people, its heading included. */
void widen_columns(json_t *row, int *widths);
/* Prints the row for people or, with @names, its heading. @widths may be NULL. */
void print_aligned_row(FILE *out, json_t *row, const int *widths, bool names);

#endif
