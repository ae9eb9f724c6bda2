/* SPDX-License-Identifier: GPL-2.0 */
/* Finding the files that come with pagelab, whether it is installed or in its build tree. */
#ifndef TOOL_INSTALLED_H
#define TOOL_INSTALLED_H

/*
 * Returns the full path of the first of @places that exists, or exits. They are
 * relative to the folder of the running program, and end with NULL.
 */
char *find_own_file(const char *const *places);
/* Returns the folder that holds pagelab/policy.h. */
char *include_dir(void);

#endif
