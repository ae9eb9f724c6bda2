/* SPDX-License-Identifier: GPL-2.0 */
/* Adding and removing pools. These take pl_pools_lock themselves. */
#ifndef PAGELAB_INTERFACE_POOLS_H
#define PAGELAB_INTERFACE_POOLS_H

#include <linux/device.h>

#include "core/settings.h"

/* /sys/class/pagelab_pool */
extern struct class pl_pool_class;

int pl_pool_class_init(void);
/* Removes the pools that are left. Their members have all gone by now. */
void pl_pool_class_exit(void);

/* With a @lease, @name is ignored and the pool is called "leaseN". Returns N, or an error. */
int pl_add_pool(const char *name, const void *lease, struct pl_why *why);
/* Fails with -EBUSY while the pool has members. */
int pl_remove_pool(const char *name, struct pl_why *why);
/* Changes the lease to @to for each pool whose lease is @from. */
void pl_change_pool_leases(const void *from, const void *to);
/* Removes the pools that have no members: those with @lease, or all of them for NULL. */
void pl_remove_empty_pools(const void *lease);

#endif
