/* SPDX-License-Identifier: GPL-2.0 */
/* Adding and removing devices, and finding them by number. The caller holds no lock. */
#ifndef PAGELAB_INTERFACE_DEVICES_H
#define PAGELAB_INTERFACE_DEVICES_H

#include "interface.h"

#define PL_ANY_NUMBER (-1)

/* /sys/class/pagelab */
extern struct class pl_device_class;

int pl_devices_init(void);
/* Removes the devices that are left. Nothing else may add or remove any by now. */
void pl_devices_exit(void);

/* Returns the new device's number, or an error. */
int pl_add_device(int number, const void *lease);
/* With a @lease, it removes only a device that has that one, and does not wait for config_lock. */
int pl_remove_device(unsigned int number, const void *lease, struct pl_why *why);
/* The device, or NULL. It may be removed at any time, but its memory stays until put_device(). */
struct pl_interface *pl_get_device(unsigned int number);
/* Calls @visit for each device, with a reference as pl_get_device() gives and no lock. */
void pl_visit_devices(void (*visit)(struct pl_device *dev, void *data), void *data);

#endif
