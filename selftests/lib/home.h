/* SPDX-License-Identifier: GPL-2.0 */
/* Where backing files are. PAGELAB_HOME names it; selftests/lib/homes.sh sets that up. */
#ifndef SELFTESTS_HOME_H
#define SELFTESTS_HOME_H

#include <stdbool.h>
#include <stddef.h>

/* One of ext4, xfs, btrfs, overlay, overlay-xfs, tmpfs, 9p and block. */
const char *home(void);
bool home_is(const char *name);
const char *home_dir(void);
/* A file in that home, or a loop device. Its bytes follow pattern(). */
char *new_backing_file(size_t size);

#endif
