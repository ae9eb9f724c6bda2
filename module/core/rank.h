/* SPDX-License-Identifier: GPL-2.0 */
/* The policy API's ranking. What policies call is in <pagelab/policy.h>. */
#ifndef PAGELAB_RANK_H
#define PAGELAB_RANK_H

#include "table.h"

/* Takes a frame out of the ranking, if it is in it. */
void pl_unrank(struct pl_table *table, u32 frame);

#endif
