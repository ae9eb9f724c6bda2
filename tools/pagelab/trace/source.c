// SPDX-License-Identifier: GPL-2.0
/* Reading a trace's bytes through libarchive, decoding them, and cutting them into lines. */
#include <archive.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/alloc.h"
#include "lib/compiler.h"
#include "lib/progress.h"
#include "gunzip.h"
#include "source.h"

#define CHUNK (128 << 10)

static void __noreturn unreadable(struct source *source)
{
	die("%s: cannot read it: %s", source->name,
	    archive_error_string(source->archive) ?: "damaged compressed data");
}

static ssize_t next_block(struct archive *archive, void *gunzip, const void **block)
{
	return gunzip_read(gunzip, block);
}

static void open_archive(struct source *source, const struct trace_input *input)
{
	struct archive *archive = archive_read_new();
	struct archive_entry *entry;
	int result;

	source->archive = archive;
	archive_read_support_filter_gzip(archive);
	archive_read_support_filter_xz(archive);
	archive_read_support_filter_zstd(archive);
	archive_read_support_filter_bzip2(archive);
	archive_read_support_format_raw(archive);
	archive_read_support_format_empty(archive);
	if (input->text ? archive_read_open_memory(archive, input->text, strlen(input->text)) :
			  archive_read_open(archive, source->gunzip, NULL, next_block, NULL))
		unreadable(source);
	result = archive_read_next_header(archive, &entry);
	source->drained = result == ARCHIVE_EOF;
	if (result < ARCHIVE_OK)
		unreadable(source);
}

void source_open(struct source *source, const struct trace_input *input)
{
	struct stat status;

	*source = (struct source){ .name = input->name, .fd = -1, .capacity = 2 * CHUNK };
	if (!input->text) {
		source->fd = strcmp(input->name, "-") ? open(input->name, O_RDONLY | O_CLOEXEC) :
							dup(STDIN_FILENO);
		if (source->fd < 0 || fstat(source->fd, &status))
			die("cannot open %s: %m", input->name);
		if (S_ISDIR(status.st_mode))
			die("%s is a directory, not a trace", input->name);
		source->file_size = S_ISREG(status.st_mode) ? status.st_size : 0;
		source->gunzip = gunzip_open(source->fd, input->name);
	}
	open_archive(source, input);
	source->buffer = xcalloc(source->capacity + sizeof(u64), 1);
	source->next = source->buffer;
	source->end = source->buffer;
}

void source_close(struct source *source)
{
	archive_read_free(source->archive);
	if (source->gunzip) {
		gunzip_close(source->gunzip);
		close(source->fd);
	}
	if (source->decoder)
		iconv_close(source->decoder);
	free(source->undecoded);
	free(source->buffer);
}

static size_t read_raw(struct source *source, char *into, size_t size)
{
	ssize_t got = archive_read_data(source->archive, into, size);

	if (got < 0)
		unreadable(source);
	source->drained = !got;
	if (source->gunzip)
		progress("reading", gunzip_position(source->gunzip), source->file_size);
	return got;
}

/* Two bytes of UTF-16 become at most three of UTF-8. The caller leaves room for that. */
static void decode_pending(struct source *source)
{
	size_t room = source->buffer + source->capacity - source->end;
	char *from = source->undecoded;

	if (iconv(source->decoder, &from, &source->nr_undecoded, &source->end, &room) == (size_t)-1 &&
	    (errno != EINVAL || source->drained))
		die("%s: it starts as UTF-16 or UTF-32, but is not valid", source->name);
	memmove(source->undecoded, from, source->nr_undecoded);
	*source->end = '\0';
}

static void make_room(struct source *source, size_t room)
{
	size_t held = source->end - source->next;

	memmove(source->buffer, source->next, held);
	if (held + room > source->capacity) {
		source->capacity = 2 * (held + room);
		source->buffer = xrealloc(source->buffer, source->capacity + sizeof(u64), 1);
	}
	source->next = source->buffer;
	source->end = source->buffer + held;
}

size_t source_fill(struct source *source, size_t bytes)
{
	while ((size_t)(source->end - source->next) < bytes && !source->drained) {
		make_room(source, 2 * CHUNK);
		if (source->decoder) {
			source->nr_undecoded += read_raw(source,
							 source->undecoded + source->nr_undecoded, CHUNK);
			decode_pending(source);
		} else {
			source->end += read_raw(source, source->end, CHUNK);
			*source->end = '\0';
		}
	}
	return source->end - source->next;
}

static const char *wide_encoding(const char *text, size_t length)
{
	size_t zeroes[2] = {}, i;

	if (length >= 4 && !memcmp(text, "\xff\xfe\0\0", 4))
		return "UTF-32LE";
	if (length >= 4 && !memcmp(text, "\0\0\xfe\xff", 4))
		return "UTF-32BE";
	length = min_t(size_t, length, 256);
	for (i = 0; i < length; i++)
		zeroes[i % 2] += !text[i];
	if (!strncmp(text, "\xff\xfe", 2) || (zeroes[1] > length / 3 && !zeroes[0]))
		return "UTF-16LE";
	if (!strncmp(text, "\xfe\xff", 2) || (zeroes[0] > length / 3 && !zeroes[1]))
		return "UTF-16BE";
	return NULL;
}

void source_decode(struct source *source)
{
	size_t held = source_fill(source, 256);
	const char *encoding = wide_encoding(source->next, held);

	if (!encoding)
		return;
	source->decoder = iconv_open("UTF-8", encoding);
	if (source->decoder == (iconv_t)-1)
		die("%s: cannot decode %s here: %m", source->name, encoding);
	source->undecoded = memcpy(xcalloc(held + CHUNK + 4, 1), source->next, held);
	source->nr_undecoded = held;
	source->next = source->end;
	make_room(source, 2 * held);
	decode_pending(source);
}

bool source_line(struct source *source, struct span *line)
{
	size_t held = source_fill(source, 1);
	struct span rest;

	if (!held)
		return false;
	source->line++;
	for (;;) {
		rest = (struct span){ source->next, held };
		*line = first_line(&rest);
		if (line->length > MAX_LINE_BYTES)
			bad_line(source, "the line is longer than %d MiB", MAX_LINE_BYTES >> 20);
		if (rest.length || source->drained)
			break;
		held = source_fill(source, 2 * held);
	}
	source->next = (char *)rest.at;
	return true;
}
