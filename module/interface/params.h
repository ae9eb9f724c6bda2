/* SPDX-License-Identifier: GPL-2.0 */
/* The folder params/ of a device, which has a file for each of its policy's parameters. */
#ifndef PAGELAB_INTERFACE_PARAMS_H
#define PAGELAB_INTERFACE_PARAMS_H

#include <linux/device.h>

#include "core/settings.h"

struct pl_interface;

struct pl_param_files {
	/* These are copies, since the files outlive their policy's module for a moment. */
	char names[PAGELAB_MAX_PARAMS][PAGELAB_NAME_SIZE];
	struct device_attribute files[PAGELAB_MAX_PARAMS];
	struct attribute *attrs[PAGELAB_MAX_PARAMS + 1];
	struct attribute_group group;
};

/* Needs config_lock. If memory runs out it only warns, since the policy is running already. */
void pl_add_param_files(struct pl_interface *iface);
/* Waits for the files' users, so the caller must not hold pl_lock(). */
void pl_remove_param_files(struct pl_interface *iface);
/* Switches the policy, and replaces the files with the new policy's. Needs config_lock. */
int pl_switch_policy_and_files(struct pl_interface *iface, const char *name, struct pl_why *why);

#endif
