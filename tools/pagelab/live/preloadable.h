/* SPDX-License-Identifier: GPL-2.0 */
/* Checking that the loader will honour LD_PRELOAD for a program. */
#ifndef TOOL_PRELOADABLE_H
#define TOOL_PRELOADABLE_H

/* Exits, and says why, if a library cannot be preloaded into the program at @path. */
void need_preloadable(const char *path);

#endif
