// SPDX-License-Identifier: GPL-2.0
/* What a word or a line of a trace can be: a mark, a letter, a number, prose or a comment. */
#include <ctype.h>
#include <string.h>

#include "lib/parse.h"
#include "vocabulary.h"

/* Fewer references than this in a row may be part of a title, as in "Exercise 9, 2". */
#define SHORTEST_STRING	3
/* A date has three parts, and is no chain. */
#define SHORTEST_CHAIN	4
#define ADDRESS_DIGITS	8

enum mark mark_of(struct span word)
{
	static const char *const reads[] = { "r", "l", "read", "load", NULL };
	static const char *const writes[] = { "w", "s", "write", "store", NULL };

	if (!word.length || !isalpha((u8)*word.at))
		return NO_MARK;
	return span_among(word, reads) ? READ_MARK : span_among(word, writes) ? WRITE_MARK : NO_MARK;
}

static enum mark attached_mark(u8 letter)
{
	return tolower(letter) == 'w' ? WRITE_MARK : tolower(letter) == 'r' ? READ_MARK : NO_MARK;
}

enum mark split_prefix(struct span *word)
{
	enum mark mark = word->length > 1 && isdigit((u8)word->at[1]) ? attached_mark(*word->at) :
									NO_MARK;

	*word = span_after(*word, !!mark);
	return mark;
}

enum mark split_suffix(struct span *word)
{
	enum mark mark = word->length > 1 ? attached_mark(word->at[word->length - 1]) : NO_MARK;

	word->length -= !!mark;
	return mark;
}

bool takes_count(struct span word)
{
	return span_is(word, "l") || span_is(word, "s");
}

bool is_letter(struct span word)
{
	u64 number;

	return word.length && isalpha((u8)*word.at) &&
	       (word.length == 1 || span_is(span_after(word, 1), ".") ||
		parse_digits(word.at + 1, word.length - 1, 10, &number));
}

bool starts_with_digit(struct span word)
{
	return word.length && isdigit((u8)*word.at);
}

bool is_surely_hex(struct span word)
{
	u64 number;

	return span_number(word, true, &number) &&
	       (span_starts(word, "0x") || (word.length >= 4 && !span_number(word, false, &number)));
}

bool is_padded(struct span word)
{
	return word.length >= ADDRESS_DIGITS && *word.at == '0' && span_only(word, DIGITS);
}

/* Valgrind's own lines start with "==". */
bool is_comment(struct span line)
{
	line = trim(line);
	if (line.length && isalnum((u8)*line.at))
		return false;
	return !line.length || starts_comment(line) || span_starts(line, "//") ||
	       span_starts(line, "==") || span_starts(line, "--") || span_is(line, "\x1a") ||
	       span_starts(line, "```");
}

bool is_empty_row(struct span line)
{
	struct span word;

	return !next_word(&line, &word) && !line.length;
}

/* "added" and "face" are words, though they are hexadecimal too. */
static bool is_address(struct span word)
{
	return is_surely_hex(word) && (word.length >= 6 || !span_only(word, "abcdefABCDEF"));
}

static bool starts_with_wide_digit(struct span word)
{
	return word.length > 2 && memcmp(word.at, "\uff10", 3) >= 0 && memcmp(word.at, "\uff19", 3) <= 0;
}

static bool is_prose(struct span word)
{
	if (mark_of(word) || starts_with_digit(word) || starts_with_wide_digit(word))
		return false;
	split_suffix(&word);
	return !is_letter(word) && !is_address(word) && (isalpha((u8)*word.at) || !isascii(*word.at));
}

struct span without_label(struct span line)
{
	const char *colon = memchr(line.at, ':', line.length) ?: memchr(line.at, '=', line.length);
	struct span labelled, rest, word;
	size_t words = 0;

	if (!colon || starts_with_digit(trim(line)))
		return line;
	labelled = span_after(line, colon + 1 - line.at);
	if (is_chain(labelled))
		return labelled;
	for (rest = labelled; next_word(&rest, &word); words++)
		if (is_prose(word) || span_has(word, ':'))
			return line;
	return words < SHORTEST_STRING ? line : labelled;
}

/* A line that starts with a number is no title, but references with a mistake in them. */
bool is_title(struct span line)
{
	size_t prose = 0, others = 0, addresses = 0, last_numbers = 0;
	struct span word;
	u64 number;

	line = without_label(line);
	if (is_chain(line))
		return false;
	while (next_word(&line, &word)) {
		if (!prose && (starts_with_digit(word) || *word.at == '#'))
			return false;
		prose += is_prose(word);
		others += !is_prose(word);
		addresses += is_address(word);
		last_numbers = span_number(word, false, &number) ? last_numbers + 1 : 0;
	}
	/* In "fetch 0x1000", the word may be a mark that we do not know. */
	return prose > !!addresses && others <= prose + 2 && last_numbers < SHORTEST_STRING;
}

/* Returns the length of the dash or arrow that @text starts with, or 0. */
static size_t link_at(struct span text)
{
	static const char *const links[] = { "->", "-", "\u2192", "\u2013" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(links); i++)
		if (span_starts(text, links[i]))
			return strlen(links[i]);
	return 0;
}

bool next_item(struct span *line, struct span *item, bool chain)
{
	if (!chain)
		return next_word(line, item);
	*line = trim(*line);
	*item = (struct span){ line->at, 0 };
	for (; line->length && !starts_comment(*line) && !link_at(*line); item->length++)
		*line = span_after(*line, 1);
	/* A link with nothing before it is handed out, so that the caller refuses it. */
	if (!item->length)
		item->length = link_at(*line);
	*line = span_after(*line, link_at(*line));
	*item = trim(*item);
	return item->length;
}

bool is_chain(struct span line)
{
	struct span item;
	size_t items = 0;
	u64 number;

	for (; next_item(&line, &item, true); items++) {
		split_suffix(&item);
		if (!is_letter(item) && !span_number(item, false, &number))
			return false;
	}
	return items >= SHORTEST_CHAIN;
}
