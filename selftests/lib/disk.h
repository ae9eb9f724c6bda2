/* SPDX-License-Identifier: GPL-2.0 */
/* One device-mapper disk for a test program, which can fail or stall on demand. */
#ifndef SELFTESTS_DISK_H
#define SELFTESTS_DISK_H

#include "lab.h"

/* Returns its node. Its bytes follow pattern(). */
const char *disk_create(size_t size);
/* Makes it with the filesystem that home() names instead, and returns a folder of that. */
const char *disk_mount(bool with_queue);
void disk_fail_writes(void);
void disk_fail_page(long page);
void disk_stall(void);
void disk_heal(void);
/* Also for a test that has failed half way, from its parent. */
void disk_destroy(void);

#endif
