/* SPDX-License-Identifier: GPL-2.0 */
/* Hearing of memory errors as soon as the kernel does. */
#ifndef PAGELAB_INTERFACE_MEMORY_ERRORS_H
#define PAGELAB_INTERFACE_MEMORY_ERRORS_H

int pl_memory_errors_init(void);
void pl_memory_errors_exit(void);

#endif
