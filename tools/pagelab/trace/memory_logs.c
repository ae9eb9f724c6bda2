// SPDX-License-Identifier: GPL-2.0
/* The lines of the tools that trace a program's memory. */
#include <ctype.h>
#include <string.h>

#include "lib/parse.h"
#include "memory_logs.h"
#include "vocabulary.h"

#define WIDEST_ACCESS		64
/* perf prints a data address in 16 columns, and the instruction's in one more. */
#define PERF_ADDRESS_COLUMNS	16

static bool is_one_of(struct span word, const char *letters)
{
	return word.length == 1 && span_only(word, letters);
}

/* "I  0400d7d4,8", or the same with L, S or M. */
bool parse_lackey(struct span line, struct record *record)
{
	struct span words[3];

	if (split_words(line, words, 3) != 3 || !is_one_of(words[0], "ILSM") ||
	    !strchr(",;", words[1].at[words[1].length]))
		return false;
	record->write = is_one_of(words[0], "SM");
	record->distinctive = true;
	return parse_digits(words[1].at, words[1].length, 16, &record->start) &&
	       span_number(words[2], false, &record->size);
}

/*
 * "2 40a1c0", or "i 40a1c0 4" in the extended format. All numbers are hexadecimal, and the
 * rest of the line is a comment. The labels are read, write, fetch and another kind of read,
 * and then two commands for the cache.
 */
bool parse_dinero(struct span line, struct record *record)
{
	struct span words[4];
	size_t count = split_tokens(line, words, 4), used = 2;
	bool extended;

	if (count < 2 || !is_one_of(words[0], "012345rwimcvRWIMCV") ||
	    !span_number(words[1], true, &record->start))
		return false;
	extended = !starts_with_digit(words[0]);
	record->size = 1;
	if (extended && count > 2 && *words[2].at != '#' && !span_number(words[used++], true, &record->size))
		return false;
	record->write = is_one_of(words[0], "1wW");
	if (is_one_of(words[0], "45cvCV"))
		record->kind = OTHER_RECORD;

	/* A first column of 1 and 2 may be processes, and one that goes higher may count lines. */
	if (extended)
		record->distinctive = is_surely_hex(words[1]) ? used == 3 || is_one_of(words[0], "iI") :
				      used == 3 && span_is(words[0], "i");
	else
		record->distinctive = (is_surely_hex(words[1]) || is_padded(words[1])) &&
				      is_one_of(words[0], span_starts(words[1], "0x") ? "0" : "02");
	record->unusual = is_one_of(words[0], "345") || (count > used && *words[used].at != '#') ||
			  record->size > WIDEST_ACCESS || (record->size & (record->size - 1));
	return true;
}

/* "0x401a10: R 0x7ffd00001008". One of Pin's two tools of this name adds the size and the value. */
bool parse_pinatrace(struct span line, struct record *record)
{
	struct span words[5];
	size_t count = split_tokens(line, words, 5);
	u64 instruction;

	if (count < 3 || !span_ends(words[0], ':') || !is_one_of(words[1], "RW"))
		return false;
	words[0].length--;
	record->size = 1;
	record->write = is_one_of(words[1], "W");
	record->distinctive = is_surely_hex(words[0]) || is_padded(words[0]);
	return span_number(words[0], true, &instruction) &&
	       (span_is(words[2], "(nil)") || span_number(words[2], true, &record->start)) &&
	       (count == 3 || span_number(words[3], false, &record->size));
}

/* A symbol such as "add" has no digit. */
static bool is_perf_address(struct span token, u64 *address)
{
	return parse_digits(token.at, token.length, 16, address) &&
	       (token.length >= 8 || !span_only(token, "abcdef"));
}

static bool is_memory_event(struct span event)
{
	return span_contains(event, "faults") || span_contains(event, "mem");
}

/* Takes "COMMAND PID/TID [CPU] TIME: PERIOD EVENT:" off @line. Only the event has to be there. */
static bool split_perf_header(struct span *line, struct span *event, struct record *record)
{
	struct span token, last_id = {};
	bool timed = false;

	while (next_token(line, &token)) {
		if (span_ends(token, ':') && span_only(token, DIGITS ".:") && span_has(token, '.')) {
			/* A command's name may have a number in it, so take the last before the time. */
			record->volume = last_id;
			timed = true;
		} else if (span_ends(token, ':') && isalpha((u8)*token.at) &&
			   (timed || is_memory_event(token))) {
			*event = token;
			return true;
		} else if (starts_with_digit(token) && span_only(token, DIGITS "/") && !timed) {
			last_id = (struct span){ token.at, strspn(token.at, DIGITS) };
			if (!record->volume.length)
				record->volume = last_id;
		}
	}
	return false;
}

/* Whether a second address follows: at once, or after the first one's "SYMBOL (OBJECT)". */
static bool has_second_address(struct span rest)
{
	bool may_follow = true;
	struct span token;
	u64 address;

	while (next_token(&rest, &token)) {
		if (may_follow && is_perf_address(token, &address))
			return true;
		may_follow = span_ends(token, ')') || span_contains(token, "+0x") ||
			     span_is(token, "[unknown]");
	}
	return false;
}

/*
 * "ls 42 10.000001: 1 page-faults: 55d0c0a01018 55d0c09ff1a9 main+0x20 (/bin/ls)". The data's
 * address comes before the instruction's. By default perf prints only the instruction's,
 * which has nothing to do with the page that faulted.
 */
bool parse_perf(struct span line, struct record *record)
{
	struct span rest = line, event, token, other;
	size_t columns;

	/* The frames of a call chain follow their sample, each after a tab. */
	if (!split_perf_header(&rest, &event, record)) {
		rest = line;
		record->kind = OTHER_RECORD;
		record->unusual = !span_ends(trim(line), ')');
		return span_starts(line, "\t") && next_token(&rest, &token) &&
		       span_number(token, true, &record->start) && next_token(&rest, &token);
	}
	if (next_token(&rest, &token) && !is_perf_address(token, &record->start))
		return false;
	record->distinctive = is_memory_event(event) || token.length >= 6;

	columns = token.at + token.length - (event.at + event.length + 1);
	if (!token.length || (!has_second_address(rest) && columns != PERF_ADDRESS_COLUMNS &&
			      (columns == PERF_ADDRESS_COLUMNS + 1 || split_tokens(rest, &other, 1))))
		record->problem = "the sample has no data address; use 'perf record -d' and 'perf script -F +pid,+addr'";
	/* perf gives the address 0 to a sample that has none. */
	record->size = !!record->start;
	record->write = span_contains(event, "store") || span_contains(rest, "OP STORE");
	return true;
}
