// SPDX-License-Identifier: GPL-2.0
/* The warm-up: references at the start of a trace that are run but not counted. */
#include "core/counters.h"
#include "lib/message.h"
#include "warmup.h"

void check_warmup(u64 warmup, const char *trace, u64 references)
{
	if (warmup >= references)
		misuse("--warmup %llu leaves none of the %llu references of %s to count", warmup,
		       references, trace);
}

void discount_warmup(u64 *counters, const u64 *after_warmup)
{
	int i;

	for (i = 0; i < PL_NR_COUNTERS; i++)
		if (!pl_is_level(i))
			counters[i] -= after_warmup[i];
}
