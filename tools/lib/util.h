/* SPDX-License-Identifier: GPL-2.0 */
/* What every part of the command uses. */
#ifndef TOOL_UTIL_H
#define TOOL_UTIL_H

#include <stdio.h>
#include <stdlib.h>
#include <pagelab/portable.h>

#define __printf(format_at, first)	__attribute__((__format__(printf, format_at, first)))
#define __noreturn			__attribute__((__noreturn__))

enum { EXIT_MISUSE = 2 };

void notice(const char *format, ...) __printf(1, 2);
void __noreturn quit(int status, const char *format, ...) __printf(2, 3);

#define die(...)	quit(EXIT_FAILURE, __VA_ARGS__)
#define misuse(...)	quit(EXIT_MISUSE, __VA_ARGS__)

void *xcalloc(size_t count, size_t size);
void *xzalloc_table(size_t size);
void *xrealloc(void *memory, size_t count, size_t size);
char *xsprintf(const char *format, ...) __printf(1, 2);

/* A zeroed one is empty. */
#define VECTOR(type) struct { typeof(type) (*at); size_t length, capacity; }

#define vector_push(vector, item) do {						\
	if ((vector)->length == (vector)->capacity) {				\
		(vector)->capacity = 2 * (vector)->capacity + 16;		\
		(vector)->at = xrealloc((vector)->at, (vector)->capacity,	\
					sizeof(*(vector)->at));			\
	}									\
	(vector)->at[(vector)->length++] = (item);				\
} while (0)

struct numbers {
	u64 *at;
	size_t length, capacity;
};

/* values.c */
bool parse_digits(const char *text, size_t length, unsigned int base, u64 *value);
u64 parse_number(const char *what, const char *text, u64 least, u64 most);
u64 parse_size(const char *what, const char *text);
double parse_real(const char *what, const char *text, double least, double most);
double parse_nanoseconds(const char *what, const char *text);
void parse_numbers(const char *what, const char *text, u64 least, u64 most, struct numbers *list);
int parse_choice(const char *what, const char *text, const char *const *names, size_t count);
int compare_u64(const void *a, const void *b);

/* files.c */
const char *scratch_dir(void);
int open_scratch(u64 size);
char *find_own_file(const char *const *places);
char *include_dir(void);
FILE *open_output(const char *path);
void close_output(FILE *file, const char *path);

/* progress.c */
void progress(const char *what, u64 done, u64 total);
void progress_end(void);

#endif
