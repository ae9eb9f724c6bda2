/* SPDX-License-Identifier: GPL-2.0 */
/* The policy API's queues. What policies call is in <pagelab/policy.h>. */
#ifndef PAGELAB_QUEUE_H
#define PAGELAB_QUEUE_H

#include "table.h"

/* Takes a frame off its queue, if it is on one. */
void pl_dequeue(struct pl_table *table, u32 frame);

#endif
