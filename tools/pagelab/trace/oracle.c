// SPDX-License-Identifier: GPL-2.0
/* libCacheSim's oracleGeneral: packed little-endian records. Only the id is used. */
#include <endian.h>

#include "lib/message.h"
#include "oracle.h"

#define RECORD sizeof(struct oracle_record)

/*
 * The format has no magic number. But each record's next_access has to be a
 * plausible index, or one of the values that stand for "never".
 */
bool looks_like_oracle(struct source *source)
{
	size_t count = min(source_fill(source, 64 * RECORD) / RECORD, (size_t)64), i;
	const struct oracle_record *records = (const void *)source->next;

	for (i = 0; i < count; i++) {
		u64 next = le64toh(records[i].next_access);

		/* UTF-32 text fails this test: its upper half is a character, 9 (a tab) or more. */
		if (next >> 35 && next != U64_MAX && next != U64_MAX / 2 && next != U64_MAX - 1)
			return false;
	}
	return count;
}

void read_oracle(struct reader *reader)
{
	struct source *source = &reader->source;
	size_t held;

	pages_only(reader);
	while ((held = source_fill(source, RECORD)) >= RECORD) {
		const struct oracle_record *record = (const void *)source->next;

		for (; held >= RECORD; held -= RECORD)
			emit_page(reader, le64toh(record++->id), false);
		source->next = (char *)record;
	}
	if (held)
		die("%s: record %llu is cut short: it has %zu of %zu bytes", source->name,
		    reader->references + reader->batch.length + 1, held, RECORD);
}
