// SPDX-License-Identifier: GPL-2.0
/* The lines of traces of disks and files. */
#include <ctype.h>
#include <string.h>

#include "disk_logs.h"
#include "vocabulary.h"

#define SECTOR		512
#define MOST_FIO_WORDS	16

static bool parse_decimal(struct span word, u64 *value)
{
	return span_number(word, false, value);
}

static bool parse_sectors(struct span word, u64 *bytes)
{
	return parse_decimal(word, bytes) && !__builtin_mul_overflow(*bytes, SECTOR, bytes);
}

/* The text from the start of one word to the end of a later one. */
static struct span from_to(struct span first, struct span last)
{
	return (struct span){ first.at, last.at + last.length - first.at };
}

/* "[TIME] FILE ACTION [OFFSET LENGTH]", from the right, since a file's name may hold anything. */
bool parse_fio(struct span line, struct record *record)
{
	static const char *const no_data[] = {
		"add", "open", "close", "wait", "sync", "datasync", "sync_file_range", "trim", NULL
	};
	struct span words[MOST_FIO_WORDS], action;
	size_t count = split_tokens(line, words, MOST_FIO_WORDS);
	bool has_range;

	record->kind = OTHER_RECORD;
	record->distinctive = span_starts(trim(line), "fio version 2 iolog") ||
			      span_starts(trim(line), "fio version 3 iolog");
	if (record->distinctive || count < 2 || count > MOST_FIO_WORDS || span_is(words[0], "//"))
		return record->distinctive;
	has_range = count > 3 && parse_decimal(words[count - 2], &record->start) &&
		    parse_decimal(words[count - 1], &record->size);
	count -= has_range ? 3 : 1;
	action = words[count];
	if (span_among(action, no_data))
		return true;

	record->kind = BYTES_RECORD;
	record->volume = from_to(words[count > 1 && span_only(words[0], DIGITS)], words[count - 1]);
	record->write = span_is(action, "write");
	return has_range && (record->write || span_is(action, "read"));
}

static bool is_blkparse_summary(struct span line)
{
	static const char *const starts[] = {
		"CPU", "Total (", "Reads ", "Read ", "PC Read", "IO unplugs:", "Throughput (",
		"Events (", "Skips:", "Input file ", "Allocation wait:", "Dispatch wait:",
		"Completion wait:",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(starts); i++)
		if (span_starts(trim(line), starts[i]))
			return span_has(line, ':') || span_contains(line, ".blktrace.");
	return false;
}

/*
 * "8,0 1 1 0.000000000 700 Q R 2048 + 16 [cat]". A request has a line for each stage that it
 * goes through. The first is Q, for queued, so that one is the reference.
 */
bool parse_blkparse(struct span line, struct record *record)
{
	enum { DEVICE, CPU, SEQUENCE, TIME, PID, ACTION, FLAGS, START, PLUS, SECTORS, FIELDS };
	struct span words[FIELDS];
	size_t count = split_tokens(line, words, FIELDS);

	record->kind = OTHER_RECORD;
	if (count <= FLAGS || !span_only(words[DEVICE], DIGITS ",") || !span_has(words[DEVICE], ',') ||
	    !span_only(words[TIME], DIGITS ".-") || !span_only(words[PID], DIGITS) ||
	    words[ACTION].length > 2 || !isalpha((u8)*words[ACTION].at))
		return is_blkparse_summary(line);
	record->distinctive = true;
	record->write = span_has(words[FLAGS], 'W');
	if (!span_is(words[ACTION], "Q") || (!record->write && !span_has(words[FLAGS], 'R')))
		return true;
	/* A flush has no sectors, and a command for the drive has its bytes in brackets instead. */
	if ((count > START && *words[START].at == '[') || (count > PLUS && strchr("([", *words[PLUS].at)))
		return true;

	record->kind = BYTES_RECORD;
	record->volume = words[DEVICE];
	return count >= FIELDS && parse_sectors(words[START], &record->start) &&
	       span_is(words[PLUS], "+") && parse_sectors(words[SECTORS], &record->size);
}

/* "110765 64 0 0": the first block and how many. Any table of four numbers looks the same. */
bool parse_arc(struct span line, struct record *record)
{
	struct span words[4];
	u64 ignored;

	record->kind = PAGES_RECORD;
	return split_words(line, words, 4) == 4 && parse_decimal(words[0], &record->start) &&
	       parse_decimal(words[1], &record->size) && parse_decimal(words[2], &ignored) &&
	       parse_decimal(words[3], &ignored);
}

/* "128166372003061629,hm,0,Read,383496192,32768,1331" */
bool parse_msr(struct span line, struct record *record)
{
	enum { TIME, HOST, DISK, TYPE, OFFSET, SIZE, RESPONSE, FIELDS };
	struct span words[FIELDS];
	u64 disk;

	if (split_words(line, words, FIELDS) != FIELDS || !starts_with_digit(words[TIME]) ||
	    !parse_decimal(words[DISK], &disk))
		return false;
	record->volume = words[HOST];
	record->disk = (struct span){ words[DISK].at, strspn(words[DISK].at, DIGITS) };
	record->write = span_is(words[TYPE], "write");
	record->distinctive = !starts_with_digit(words[HOST]);
	return (record->write || span_is(words[TYPE], "read")) &&
	       parse_decimal(words[OFFSET], &record->start) && parse_decimal(words[SIZE], &record->size);
}

/* "0,303567,3584,w,0.026214", where the start is in sectors. Any fields may follow. */
bool parse_spc(struct span line, struct record *record)
{
	enum { UNIT, START, SIZE, OPCODE, TIME, FIELDS };
	struct span words[FIELDS];
	size_t count = split_words(line, words, FIELDS);

	if (count < FIELDS || !span_only(words[UNIT], DIGITS) || !starts_with_digit(words[TIME]) ||
	    !parse_sectors(words[START], &record->start) || !parse_decimal(words[SIZE], &record->size))
		return false;
	record->volume = words[UNIT];
	record->write = span_is(words[OPCODE], "w");
	/* Starts that are all multiples of a sector are more likely bytes, in some other table. */
	record->distinctive = words[UNIT].at[words[UNIT].length] != ' ' && span_has(words[TIME], '.') &&
			      record->start / SECTOR % SECTOR;
	record->unusual = record->size % SECTOR;
	return record->write || span_is(words[OPCODE], "r");
}
