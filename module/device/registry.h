/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The policies by name. These take the registry's own lock. The two functions with which
 * other modules add their policies are public, and so are declared in <pagelab/policy.h>.
 */
#ifndef PAGELAB_DEVICE_REGISTRY_H
#define PAGELAB_DEVICE_REGISTRY_H

#include "core/settings.h"

/* These register and unregister the built-in policies. */
int pl_registry_init(void);
void pl_registry_exit(void);

/* Finds a policy, and keeps its module loaded until pl_policy_put(). Else an error pointer. */
const struct pagelab_policy_ops *pl_policy_get(const char *name, struct pl_why *why);
void pl_policy_put(const struct pagelab_policy_ops *ops);
/* Writes all names into @buf, with spaces between them, and returns their length. */
int pl_policy_names(char *buf, size_t size);

#endif
