// SPDX-License-Identifier: GPL-2.0
/* Writing a trace, one reference at a time. */
#include <jansson.h>

#include "output/file.h"
#include "writer.h"

struct writer open_writer(const char *path, enum style style)
{
	struct writer writer = { open_output(path), path, style, 0 };

	if (style == AS_JSON)
		fputs("[\n", writer.out);
	return writer;
}

void write_named(struct writer *writer, const char *page, bool write)
{
	json_t *row;

	if (writer->style == FOR_PEOPLE) {
		fputs_unlocked(page, writer->out);
		fputs_unlocked(write ? " w\n" : "\n", writer->out);
		writer->references++;
		return;
	}
	row = new_row(NULL);
	put_text(row, "page", page);
	put_count(row, "write", write);
	if (writer->style == AS_JSON && writer->references)
		fputc(',', writer->out);
	stream_row(writer->out, row, writer->style, !writer->references++);
	json_decref(row);
}

void write_page(struct writer *writer, u64 page, bool write)
{
	char digits[24], *first = digits + sizeof(digits) - 1;

	*first = '\0';
	do {
		*--first = '0' + page % 10;
	} while (page /= 10);
	write_named(writer, first, write);
}

void close_writer(struct writer *writer)
{
	if (writer->style == AS_JSON)
		fputs("]\n", writer->out);
	close_output(writer->out, writer->path);
}
