/* SPDX-License-Identifier: GPL-2.0 */
/* The devices' folders in debugfs. As is usual there, a failure to make one is ignored. */
#ifndef PAGELAB_INTERFACE_DEBUGFS_H
#define PAGELAB_INTERFACE_DEBUGFS_H

struct pl_interface;

void pl_debugfs_init(void);
void pl_debugfs_exit(void);
void pl_debugfs_add(struct pl_interface *iface);
/* Waits for the files' readers, so the caller must not hold pl_lock(). */
void pl_debugfs_remove(struct pl_interface *iface);

#endif
