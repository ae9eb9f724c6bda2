/* SPDX-License-Identifier: GPL-2.0 */
/* The compiler and the binary tools that a check runs. */
#ifndef TOOL_TOOLCHAIN_H
#define TOOL_TOOLCHAIN_H

#include <pagelab/portable.h>

#include "lib/vector.h"
#include "finding.h"

/* The exit status when this machine lacks something that a check needs. */
enum { EXIT_CANNOT_CHECK = 3 };

struct words {
	char **at;
	size_t length, capacity;
};

/* Appends the words up to a NULL. */
void add_words(struct words *words, ...) __attribute__((__sentinel__));
/* Returns the compiler, and the flags that every compilation of a policy has. */
struct words compiler_command(void);
/* Appends @flag if the compiler knows it. */
void add_flag_if_known(struct words *command, const char *flag);
/*
 * Runs a command, frees its words and returns all that it printed. If @ok is NULL, a failure
 * ends the program.
 */
char *run_tool(struct words *command, bool *ok);
/* Returns all that has been written to a scratch file, which it closes. */
char *take_text(int fd);
/* Returns all of a file, or exits. */
char *read_text(const char *path);
/* Returns a path in a folder that is removed when this process exits. */
char *work_file(const char *name);
/* Reads the "FILE:LINE" that @text begins with. Returns false if it has none. */
bool read_location(const char *text, struct location *where);
/* Sets @where to the policy's own line at @offset of @library, if there is one. */
bool locate(const char *library, u64 offset, struct location *where);

#endif
