/* SPDX-License-Identifier: GPL-2.0 */
/* Reading oracleGeneral, libCacheSim's binary format. */
#ifndef TOOL_ORACLE_H
#define TOOL_ORACLE_H

#include <pagelab/portable.h>

#include "reader.h"
#include "source.h"

/* One reference. The fields are little-endian. */
struct oracle_record {
	u32 time;
	u64 id;
	u32 size;
	s64 next_access;
} __attribute__((__packed__));

bool looks_like_oracle(struct source *source);
void read_oracle(struct reader *reader);

#endif
