// SPDX-License-Identifier: GPL-2.0
/*
 * Traces whose references are words: page numbers, letters or addresses, any
 * number to a line, with a mark for read or write before or after each.
 */
#include <ctype.h>
#include <endian.h>
#include <string.h>

#include "lib/message.h"
#include "lib/parse.h"
#include "words.h"

#define MAX_TITLES 10

enum mark { NO_MARK, READ_MARK, WRITE_MARK };

static size_t separator_at(struct span text)
{
	if (*text.at && strchr(" \t,;\"[](){}|", *text.at))
		return 1;
	return span_starts(text, "\xc2\xa0") ? 2 : 0;
}

bool next_word(struct span *line, struct span *word)
{
	size_t skip;

	while (line->length && (skip = separator_at(*line)))
		*line = (struct span){ line->at + skip, line->length - skip };
	*word = (struct span){ line->at, 0 };
	if (span_starts(*line, "//"))
		return false;
	for (; line->length && *line->at != '#' && !separator_at(*line); word->length++)
		*line = (struct span){ line->at + 1, line->length - 1 };
	return word->length;
}

static enum mark mark_of(struct span word)
{
	static const char *const reads[] = { "r", "l", "read", "load", NULL };
	static const char *const writes[] = { "w", "s", "write", "store", NULL };

	if (!isalpha((unsigned char)*word.at))
		return NO_MARK;
	return span_among(word, reads) ? READ_MARK : span_among(word, writes) ? WRITE_MARK : NO_MARK;
}

/* Takes the read or write mark off the end of a word such as "2w", and returns it. */
static enum mark split_suffix(struct span *word)
{
	char last = word->at[word->length - 1];

	if (word->length < 2 || !last || !strchr("rRwW", last))
		return NO_MARK;
	word->length--;
	return tolower(last) == 'w' ? WRITE_MARK : READ_MARK;
}

/* Whether the word names a page as textbooks do, such as "A" or "P12". */
static bool is_letter(struct span word)
{
	u64 number;

	return isalpha((unsigned char)*word.at) &&
	       (word.length == 1 || span_is((struct span){ word.at + 1, word.length - 1 }, ".") ||
		parse_digits(word.at + 1, word.length - 1, 10, &number));
}

static bool is_prose(struct span word)
{
	u64 number;

	if (mark_of(word) || isdigit((unsigned char)*word.at))
		return false;
	split_suffix(&word);
	return !is_letter(word) && !(word.length >= 6 && span_number(word, true, &number)) &&
	       (isalpha((unsigned char)*word.at) || !isascii(*word.at));
}

/*
 * For a line such as "Reference string: 7, 0, 1", returns the part after the label
 * if that is several references. Any other line is returned whole.
 */
static struct span without_label(struct span line)
{
	const char *colon = memchr(line.at, ':', line.length) ?: memchr(line.at, '=', line.length);
	struct span rest, word;
	size_t words = 0;

	if (!colon || isdigit((unsigned char)*trim(line).at))
		return line;
	rest = (struct span){ colon + 1, line.at + line.length - colon - 1 };
	while (next_word(&rest, &word)) {
		if (is_prose(word) || memchr(word.at, ':', word.length))
			return line;
		words++;
	}
	return words < 3 ? line : (struct span){ colon + 1, line.at + line.length - colon - 1 };
}

/* A line that starts with a number is no title, but references with a mistake in them. */
bool is_title(struct span line)
{
	size_t prose = 0, others = 0;
	struct span word;

	line = without_label(line);
	while (next_word(&line, &word)) {
		if (!prose && !mark_of(word) && isdigit((unsigned char)*word.at))
			return false;
		prose += is_prose(word);
		others += !is_prose(word);
	}
	return prose && others <= prose + 2;
}

void skip_title(const struct source *source, struct span line)
{
	notice("%s:%llu: taking '%.*s' for a title", source->name, source->line, SHOW(line));
}

/* What the first lines are made of. */
struct census {
	size_t lines, decimal, prefixed, bare_hex, letters;
	size_t read_marks, leading_marks;
	size_t same_width;		/* lines with as many numbers as the first, and no spaces */
	size_t thousands, lone;		/* lines such as "1,234", and lines of one number */
	size_t first_width;
	u64 first_line, highest;
};

static void count_word(struct census *census, struct span word, bool leads)
{
	enum mark mark = mark_of(word);
	u64 number;

	census->leading_marks += mark && leads;
	census->read_marks += mark == READ_MARK;
	if (mark)
		return;
	split_suffix(&word);
	if (span_starts(word, "0x")) {
		census->prefixed++;
	} else if (span_number(word, false, &number)) {
		census->decimal++;
		census->highest = max(census->highest, number);
	} else if (word.length >= 4 && span_number(word, true, &number)) {
		census->bare_hex++;
	} else {
		census->letters += is_letter(word);
	}
}

static void count_line(struct census *census, struct span line)
{
	size_t before = census->decimal + census->prefixed, words = 0, width;
	bool spaced, grouped = true;
	struct span word;

	line = trim(without_label(line));
	spaced = memchr(line.at, ' ', line.length);
	while (next_word(&line, &word)) {
		count_word(census, word, !words);
		grouped &= words++ ? word.length == 3 && word.at[-1] == ',' : word.length <= 3;
	}
	if (!words)
		return;
	width = census->decimal + census->prefixed - before;
	if (!census->lines++)
		census->first_width = width;
	census->same_width += width > 1 && width == census->first_width && !spaced;
	census->thousands += grouped && words > 1 && words < 5;
	census->lone += words == 1;
}

static enum trace_format pages_or_addresses(struct reader *reader, const struct census *census)
{
	const char *name = reader->source.name;

	if (reader->options.page_size)
		return FORMAT_ADDRESS;
	if (!census->read_marks && !census->leading_marks)
		return FORMAT_PLAIN;
	if (census->highest < reader->page_size) {
		notice("%s: taking the numbers for pages; if they are addresses, give --page-size",
		       name);
		return FORMAT_PLAIN;
	}
	notice("%s: taking the numbers for decimal addresses; --format plain or hex says otherwise",
	       name);
	return FORMAT_ADDRESS;
}

enum trace_format detect_words(struct reader *reader, const struct sample *sample)
{
	struct census census = {};
	size_t i, numbers;

	for (i = 0; i < sample->length; i++) {
		if (!census.lines && is_title(sample->line[i]))
			continue;
		if (!census.lines)
			census.first_line = sample->number[i];
		count_line(&census, sample->line[i]);
	}
	numbers = census.decimal + census.prefixed + census.bare_hex;

	if (census.letters > numbers || (!numbers && census.lines))
		return FORMAT_LETTERS;
	if (census.lines > 2 && census.same_width == census.lines && !census.leading_marks)
		die("%s:%llu: this may be a table, or references several to a line; give --column N or --format plain",
		    reader->source.name, census.first_line);
	if (census.thousands && census.lone && census.thousands + census.lone == census.lines)
		die("%s:%llu: the commas may separate thousands; remove them, or give --format plain if they separate pages",
		    reader->source.name, census.first_line);
	if (census.bare_hex * 10 > numbers)
		return FORMAT_HEX;
	if (census.prefixed * 2 >= census.decimal && census.prefixed)
		return FORMAT_ADDRESS;
	return pages_or_addresses(reader, &census);
}

static void emit_word(struct reader *reader, struct span word, enum mark mark)
{
	enum trace_format format = reader->options.format;
	struct source *source = &reader->source;
	struct span whole = word;
	bool write = (mark ?: split_suffix(&word)) == WRITE_MARK;
	u64 number;

	if (format == FORMAT_LETTERS) {
		if (!is_letter(word))
			bad_line(source, "'%.*s' is not a letter; for other ids, give --column 1",
				 SHOW(whole));
		word.length -= word.at[word.length - 1] == '.';
		emit_id(reader, word, write);
	} else if (format == FORMAT_ADDRESS || format == FORMAT_HEX) {
		if (!span_number(word, format == FORMAT_HEX, &number))
			bad_line(source, "'%.*s' is not a 64-bit address%s", SHOW(whole),
				 span_number(word, true, &number) ? "; try --format hex" : "");
		emit_bytes(reader, number, 1, write);
	} else {
		if (span_starts(word, "0x") || !span_number(word, false, &number))
			bad_line(source, "'%.*s' is not a page number from 0 to 2^64 - 1", SHOW(whole));
		emit_page(reader, number, write);
	}
}

/*
 * Finds a mark that follows @word. In a trace of letters, R and W are pages too, so
 * there only a pair such as "A w", alone on its line, has a mark.
 */
static enum mark mark_after(const struct reader *reader, struct span *line, struct span word,
			    bool first)
{
	struct span rest = *line, next, extra;
	enum mark mark = next_word(&rest, &next) ? mark_of(next) : NO_MARK;

	if (mark && reader->options.format == FORMAT_LETTERS) {
		struct span tail = rest;

		if (!first || !isupper((unsigned char)*word.at) || !strchr("rw", *next.at) ||
		    next_word(&tail, &extra))
			return NO_MARK;
	}
	if (mark)
		*line = rest;
	return mark;
}

/* "l 0x1fffff58 1": a count may follow the only reference of a line. */
static void read_marks_first(struct reader *reader, struct span line, struct span word)
{
	size_t references = 0;
	struct span rest, target;
	u64 count;

	do {
		rest = line;
		if (references == 1 && span_number(word, false, &count) && !next_word(&rest, &target))
			return;
		if (!mark_of(word))
			bad_line(&reader->source, "'%.*s' should be R, W, l or s", SHOW(word));
		if (!next_word(&line, &target))
			bad_line(&reader->source, "nothing follows '%.*s'", SHOW(word));
		emit_word(reader, target, mark_of(word));
		references++;
	} while (next_word(&line, &word));
}

static void read_line(struct reader *reader, struct span line)
{
	struct span word;
	bool first = true;

	/* The LIRS traces mark checkpoints with a star. */
	if (span_is(trim(line), "*"))
		return;
	for (; next_word(&line, &word); first = false) {
		if (first && reader->options.format != FORMAT_LETTERS && mark_of(word)) {
			read_marks_first(reader, line, word);
			return;
		}
		emit_word(reader, word, mark_after(reader, &line, word, first));
	}
}

/* Parses up to eight digits at once, with no branch on their number, and returns that number. */
static unsigned int read_digits(const char *text, u64 *value)
{
	const u64 ones = 0x0101010101010101ULL;
	unsigned int count;
	u64 word, others;

	memcpy(&word, text, sizeof(word));
	word = le64toh(word) ^ '0' * ones;
	others = (word | (word + 6 * ones)) & 0xf0 * ones;
	count = others ? __ffs64(others) / 8 : 8;

	word = count ? word << (64 - 8 * count) : 0;
	word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ffULL;
	word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffffULL;
	*value = (u32)(word * 10000 + (word >> 32));
	return count;
}

/* Takes whole lines of the form "123" or "123 w" straight from the buffer. */
static void read_plain_quickly(struct reader *reader)
{
	struct source *source = &reader->source;
	char *line = source->next;

	for (;;) {
		u64 page;
		char *c = line + read_digits(line, &page);
		bool write;

		while ((unsigned char)(*c - '0') < 10)
			page = page * 10 + (*c++ - '0');
		if (c == line || c - line > 19)
			break;
		write = c[0] == ' ' && c[1] == 'w';
		c += 2 * write;
		c += *c == '\r';
		if (*c != '\n')
			break;
		line = c + 1;
		source->line++;
		emit_page(reader, page, write);
	}
	source->next = line;
}

void read_words(struct reader *reader)
{
	enum trace_format format = reader->options.format;
	struct source *source = &reader->source;
	size_t titles = 0;
	struct span line;

	if (format != FORMAT_ADDRESS && format != FORMAT_HEX)
		pages_only(reader);
	while (source_line(source, &line)) {
		bool started = reader->references || reader->batch.length;

		if (is_comment(line))
			continue;
		if (!started && titles++ < MAX_TITLES && is_title(line)) {
			skip_title(source, line);
			continue;
		}
		read_line(reader, started ? line : without_label(line));
		if (format == FORMAT_PLAIN || format == FORMAT_LIRS)
			read_plain_quickly(reader);
	}
}
