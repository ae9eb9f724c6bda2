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

struct writer open_writer(const char *path, enum style style);
void write_named(struct writer *writer, const char *page, bool write);
void write_page(struct writer *writer, u64 page, bool write);
void close_writer(struct writer *writer);

#endif
