/* SPDX-License-Identifier: GPL-2.0 */
/* Results as a table for people, as CSV or as JSON. A table is an array of objects. */
#ifndef TOOL_REPORT_H
#define TOOL_REPORT_H

#include <jansson.h>
#include <stdio.h>
#include <pagelab/portable.h>

enum style { FOR_PEOPLE, AS_CSV, AS_JSON };

json_t *new_row(json_t *table);
void put_text(json_t *row, const char *column, const char *text);
void put_count(json_t *row, const char *column, u64 count);
void put_real(json_t *row, const char *column, double value);
void print_table(FILE *out, json_t *table, enum style style);
void print_fields(FILE *out, json_t *row);
void stream_row(FILE *out, json_t *row, enum style style, bool first);
void print_json(FILE *out, json_t *value);

#endif
