/* SPDX-License-Identifier: GPL-2.0 */
/* How a pool divides its frames among its members. */
#ifndef PAGELAB_ALLOCATION_H
#define PAGELAB_ALLOCATION_H

#include "pool.h"

/* Divides the frames from scratch; PFF starts again from equal shares. */
void pl_pool_allocate(struct pl_pool *pool);
/* Moves frames to follow what the members did since the last tick. */
void pl_pool_adapt(struct pl_pool *pool);

#endif
