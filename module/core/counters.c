// SPDX-License-Identifier: GPL-2.0
/* The names that users know the counters by. */
#include "counters.h"

#define COUNTER_NAME(id, name) #name,

const char *const pl_counter_names[PL_NR_COUNTERS] = { PL_COUNTERS(COUNTER_NAME) };
