/* SPDX-License-Identifier: GPL-2.0 */
/* Saving dirty pages before the machine is switched off. */
#ifndef PAGELAB_INTERFACE_POWER_H
#define PAGELAB_INTERFACE_POWER_H

void pl_power_init(void);
void pl_power_exit(void);

#endif
