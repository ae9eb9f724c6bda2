/* SPDX-License-Identifier: GPL-2.0 */
/* /dev/pagelab-control, and the reaper that removes what was leased through it. */
#ifndef PAGELAB_INTERFACE_LEASE_H
#define PAGELAB_INTERFACE_LEASE_H

struct pl_device;

int pl_leases_init(void);
/* Waits for the reaper. Whatever it has not removed is left to the module's exit. */
void pl_leases_exit(void);

/* These two may be called under any mutex. */

/* Makes the reaper look again, because something may have become removable. */
void pl_wake_reaper(void);
/* Whether the device was leased by a program that has gone. */
bool pl_lease_expired(const struct pl_device *dev);

#endif
