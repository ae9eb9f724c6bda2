/* SPDX-License-Identifier: GPL-2.0 */
/* The files "add" and "remove" of the two sysfs classes. */
#ifndef PAGELAB_INTERFACE_CLASS_H
#define PAGELAB_INTERFACE_CLASS_H

int pl_class_files_init(void);
/* Waits for the files' users, so that afterwards nobody adds or removes anything through them. */
void pl_class_files_exit(void);

#endif
