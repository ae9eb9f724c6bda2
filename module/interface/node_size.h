/* SPDX-License-Identifier: GPL-2.0 */
/* Making stat() and fstat() of a device's node give the backing file's size. */
#ifndef PAGELAB_INTERFACE_NODE_SIZE_H
#define PAGELAB_INTERFACE_NODE_SIZE_H

#include <linux/fs.h>

struct pl_interface;

void pl_show_size_at(const struct path *node, loff_t size);
/* Whether that has worked. If not, a program that writes may take the device for empty. */
bool pl_shows_size(struct inode *node, loff_t size);
/* Updates the node in /dev after an attach or a detach. It needs config_lock. */
void pl_show_size(struct pl_interface *iface);

#endif
