/* SPDX-License-Identifier: GPL-2.0 */
/* Changes that can be made while programs are faulting. The caller holds config_lock. */
#ifndef PAGELAB_DEVICE_CONFIGURE_H
#define PAGELAB_DEVICE_CONFIGURE_H

#include "device.h"

/*
 * Changes one of the core's settings. A lower limit is met before this returns, except that
 * pages which cannot be evicted stay as borrowed frames. If they are too many, it fails.
 */
int pl_configure(struct pl_device *dev, enum pl_setting which, u64 value, struct pl_why *why);
/* The new policy takes over the resident pages. The old one's module may go at once. */
int pl_switch_policy(struct pl_device *dev, const char *name, struct pl_why *why);
/* Writes back and evicts every page, and zeroes the counters. */
int pl_reset(struct pl_device *dev, struct pl_why *why);
/* A suspension evicts the pages, and makes misses wait until it is lifted. */
int pl_suspend(struct pl_device *dev, bool suspend);

#endif
