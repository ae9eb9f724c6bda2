/* SPDX-License-Identifier: GPL-2.0 */
/* The open files and the mappings of a device. */
#ifndef PAGELAB_PAGING_USERS_H
#define PAGELAB_PAGING_USERS_H

#include <linux/types.h>

struct pl_paging;

struct pl_users {
	unsigned int opens;		/* a mapping keeps its file open */
	unsigned int mappings;		/* VMAs */
};

void pl_count_open(struct pl_paging *paging);
/* Returns whether it was the last close. The caller then calls pl_update_module_ref(). */
bool pl_count_close(struct pl_paging *paging);
/* @change is 1 for a new VMA, and -1 for one that goes. */
void pl_count_mapping(struct pl_paging *paging, int change);

#endif
