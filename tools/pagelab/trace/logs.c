// SPDX-License-Identifier: GPL-2.0
/* The logs of other tools: valgrind's lackey, and fio's iolog. */
#include <string.h>

#include "lib/parse.h"
#include "logs.h"
#include "names.h"
#include "source.h"
#include "words.h"

/* The files of an iolog share one address space, in which each gets this many bits. */
#define FILE_BITS 48

/* "I  0400d7d4,8", or the same with L, S or M. */
static bool parse_lackey(struct span line, u64 *address, u64 *size, bool *write)
{
	struct span kind, at, length, extra;

	if (!next_word(&line, &kind) || !next_word(&line, &at) || !next_word(&line, &length) ||
	    next_word(&line, &extra) || kind.length != 1 || !strchr("ILSM", *kind.at) ||
	    !strchr(",;", at.at[at.length]))
		return false;
	*write = *kind.at == 'S' || *kind.at == 'M';
	return parse_digits(at.at, at.length, 16, address) && span_number(length, false, size);
}

bool looks_like_lackey(const struct sample *sample)
{
	size_t matches = 0, i;
	u64 address, size;
	bool write;

	for (i = 0; i < sample->length; i++)
		matches += parse_lackey(sample->line[i], &address, &size, &write);
	return matches && 2 * matches >= sample->length;
}

void read_lackey(struct reader *reader)
{
	struct source *source = &reader->source;
	bool started = false, write;
	u64 address, size;
	struct span line;

	while (source_line(source, &line)) {
		if (parse_lackey(line, &address, &size, &write)) {
			emit_bytes(reader, address, size, write);
			started = true;
		} else if (is_comment(line)) {
			continue;
		} else if (!started && is_title(line)) {
			skip_title(source, line);
		} else {
			bad_line(source, "'%.*s' is not lackey's; keep the program's output out with --log-file",
				 SHOW(line));
		}
	}
}

bool looks_like_fio(const struct sample *sample)
{
	size_t i;

	for (i = 0; i < min_t(size_t, sample->length, 3); i++)
		if (span_starts(trim(sample->line[i]), "fio version"))
			return true;
	return false;
}

/* "[TIME] FILE ACTION [OFFSET LENGTH]" */
static void read_fio_line(struct reader *reader, struct span line, bool timed, struct names *files)
{
	static const char *const no_data[] = {
		"add", "open", "close", "wait", "sync", "datasync", "sync_file_range", "trim", NULL
	};
	struct source *source = &reader->source;
	struct span time, file, action, at, length, extra;
	u64 offset, size, index;

	if ((timed && !next_word(&line, &time)) || !next_word(&line, &file) ||
	    !next_word(&line, &action) || memchr(file.at, '\0', file.length))
		bad_line(source, "an iolog line needs a file and an action");
	if (span_among(action, no_data))
		return;
	if (!span_is(action, "read") && !span_is(action, "write"))
		bad_line(source, "unknown action '%.*s'", SHOW(action));
	if (!next_word(&line, &at) || !next_word(&line, &length) || next_word(&line, &extra) ||
	    !span_number(at, false, &offset) || !span_number(length, false, &size))
		bad_line(source, "'%.*s' needs an offset and a length", SHOW(action));

	index = name_to_page(files, file.at, file.length) - FIRST_NAMED_PAGE;
	if (offset >> FILE_BITS || index >> (63 - FILE_BITS))
		bad_line(source, "over the limit of 256 TiB a file, or of 32,768 files");
	/* The files start a whole number of pages apart, whatever the page size is. */
	offset += index * (BIT_ULL(FILE_BITS) / reader->page_size + 1) * reader->page_size;
	emit_bytes(reader, offset, size, span_is(action, "write"));
}

void read_fio(struct reader *reader)
{
	struct source *source = &reader->source;
	struct names files = {};
	struct span line;
	int version = 0;

	while (source_line(source, &line)) {
		line = trim(line);
		if (span_starts(line, "fio version 2 iolog") || span_starts(line, "fio version 3 iolog"))
			version = line.at[strlen("fio version ")] - '0';
		else if (is_comment(line))
			continue;
		else if (version)
			read_fio_line(reader, line, version == 3, &files);
		else if (is_title(line) && !span_starts(line, "fio version"))
			skip_title(source, line);
		else
			bad_line(source, "an iolog starts with 'fio version 2 iolog', or 3");
	}
	free_names(&files);
}
