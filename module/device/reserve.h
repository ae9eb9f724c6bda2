/* SPDX-License-Identifier: GPL-2.0 */
/* The limit on the frames of all devices and pools together. */
#ifndef PAGELAB_DEVICE_RESERVE_H
#define PAGELAB_DEVICE_RESERVE_H

#include "core/settings.h"

/*
 * Changes *@reserved to @frames, or fails with -ENOMEM. With no @reserved, it only asks
 * whether so many could ever fit. It takes its own spinlock.
 */
int pl_reserve_frames(u32 *reserved, u64 frames, struct pl_why *why);
/* Gives back all of *@reserved. */
void pl_unreserve_frames(u32 *reserved);

#endif
