/* SPDX-License-Identifier: GPL-2.0 */
/* Mapping a device. */
#ifndef PAGELAB_INTERFACE_FAULT_H
#define PAGELAB_INTERFACE_FAULT_H

#include <linux/fs.h>

/* The device's mmap operation. The file's private data is its struct pl_device. */
int pl_mmap(struct file *file, struct vm_area_struct *vma);

#endif
