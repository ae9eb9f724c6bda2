/* SPDX-License-Identifier: GPL-2.0 */
/* Pieces of text, and cutting them into lines, words and numbers. */
#ifndef TOOL_SPAN_H
#define TOOL_SPAN_H

#include <pagelab/portable.h>

#define DIGITS "0123456789"

/* A piece of text that need not end in a NUL. */
struct span {
	const char *at;
	size_t length;
};

/* The arguments for a "%.*s" that prints up to 60 bytes of a span. */
#define SHOW(span) (int)min((span).length, (size_t)60), (span).at

static inline struct span span_of(const char *text)
{
	return (struct span){ text, strlen(text) };
}

/* Returns @text without its first @count bytes, which it must have. */
static inline struct span span_after(struct span text, size_t count)
{
	return (struct span){ text.at + count, text.length - count };
}

static inline bool span_has(struct span text, char c)
{
	return memchr(text.at, c, text.length);
}

static inline bool span_ends(struct span text, char c)
{
	return text.length && text.at[text.length - 1] == c;
}

/* These four ignore case. @words ends with NULL. */
bool span_is(struct span text, const char *word);
bool span_among(struct span text, const char *const *words);
bool span_starts(struct span text, const char *prefix);
bool span_contains(struct span text, const char *part);
/* Whether each byte of the text, if it has any, is one of the @characters. */
bool span_only(struct span text, const char *characters);
/* Parses a decimal number, or a hexadecimal one if it starts with 0x or @hex is set. */
bool span_number(struct span text, bool hex, u64 *value);

/* Whether the text starts with the "#" of a comment, and not with an error such as "#REF!". */
bool starts_comment(struct span text);

/* Drops spaces, tabs and no-break spaces from both ends. */
struct span trim(struct span text);
/* Splits off the first line of @text, which may end in LF, CRLF or CR. */
struct span first_line(struct span *text);
/*
 * Splits the next word off @line, if there is one. Blanks, punctuation and brackets
 * part words, and a "#" or "//" ends the line.
 */
bool next_word(struct span *line, struct span *word);
/* The same for tokens, which only blanks part. */
bool next_token(struct span *line, struct span *token);
/* These two fill in up to @most pieces, and return how many there are, or @most + 1. */
size_t split_words(struct span line, struct span *words, size_t most);
size_t split_tokens(struct span line, struct span *tokens, size_t most);

#endif
