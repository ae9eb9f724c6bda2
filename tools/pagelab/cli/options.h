/* SPDX-License-Identifier: GPL-2.0 */
/* The command line. Each command names the options that it takes. */
#ifndef TOOL_OPTIONS_H
#define TOOL_OPTIONS_H

#include <pagelab/portable.h>

#include "lib/vector.h"
#include "output/report.h"
#include "trace/trace.h"

struct options;

struct option_spec {
	const char *name;
	const char *argument;		/* NULL for a flag */
	const char *help;
};

struct command {
	const char *name;
	const char *operands;
	const char *summary;
	const char *example;
	bool wraps_program;		/* what follows "--" is a program and its arguments */
	bool operands_are_program;	/* even without "--", so options end at the first operand */
	bool takes_page_size_list;	/* --page-size may be a list, such as 1K,4K */
	/* Each ends with an empty entry. */
	const struct option_spec *groups[6];
	int (*run)(struct options *options);
};

struct given {
	const char *name, *value;
};

struct options {
	const struct command *command;

	VECTOR(struct given) given;
	char **operands;
	int nr_operands;
	char **program;			/* what follows "--", if the command wraps one */
	enum style style;
};

extern const struct option_spec output_options[], trace_options[];

void parse_options(const struct command *command, int argc, char **argv, struct options *options);
/* The last value given, "" for a flag, or NULL. */
const char *option(const struct options *options, const char *name);
u64 number_option(const struct options *options, const char *name, u64 fallback, u64 least,
		  u64 most);
void need_operands(const struct options *options, int least, int most);

/* The first of a list of page sizes is the one to read with. */
struct trace_options get_trace_options(const struct options *options);
/* The TRACE operands, or --refs. Returns how many. */
size_t get_inputs(const struct options *options, struct trace_input *inputs, size_t most);

#endif
