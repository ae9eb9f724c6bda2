/* SPDX-License-Identifier: GPL-2.0 */
/* Writing a trace in a form that pagelab reads: plain, CSV, or JSON for other tools. */
#ifndef TOOL_WRITER_H
#define TOOL_WRITER_H

#include <stdio.h>
#include <pagelab/portable.h>

#include "output/report.h"

struct writer {
	FILE *out;
	const char *path;
	enum style style;
	u64 references;
};

/* The style FOR_PEOPLE is the plain format. @path is as for open_output(). */
struct writer open_writer(const char *path, enum style style);
/* Writes one reference, to a page that is given as text. */
void write_named(struct writer *writer, const char *page, bool write);
void write_page(struct writer *writer, u64 page, bool write);
void close_writer(struct writer *writer);

#endif
