// SPDX-License-Identifier: GPL-2.0
/* The options and operands that say which traces to read, and how. */
#include <string.h>

#include "lib/message.h"
#include "lib/parse.h"
#include "trace/reader.h"
#include "trace_options.h"

const struct option_spec trace_options[] = {
	{ "refs", "STRING", "references, such as '1 2w 3', instead of a TRACE" },
	{ "format", "NAME", "plain letters address hex lackey lirs csv tsv oracleGeneral fio" },
	{ "page-size", "BYTES", "the numbers are addresses, to cut into such pages (4096)" },
	{ "column", "NAME|N", "a table's column of pages" },
	{ "offset-column", "NAME|N", "its column of offsets, to cut into pages" },
	{ "offset-unit", "BYTES", "what an offset counts (1); 512 for sectors" },
	{ "size-column", "NAME|N", "its column of sizes in bytes" },
	{ "op-column", "NAME|N", "its column that says read or write, or 'none'" },
	{}
};

struct trace_options get_trace_options(const struct options *options)
{
	const char *format = option(options, "format"), *size = option(options, "page-size");
	const char *unit = option(options, "offset-unit");

	if (size && options->command->takes_page_size_list)
		size = strndupa(size, strcspn(size, ","));
	return (struct trace_options){
		.format = format ? parse_choice("format", format, format_names, NR_FORMATS) : 0,
		.page_size = size ? parse_size("--page-size", size) : 0,
		.offset_unit = unit ? parse_size("--offset-unit", unit) : 0,
		.column = option(options, "column"),
		.offset_column = option(options, "offset-column"),
		.size_column = option(options, "size-column"),
		.op_column = option(options, "op-column"),
	};
}

size_t get_inputs(const struct options *options, struct trace_input *inputs, size_t most)
{
	size_t count = 0, i;

	for (i = 0; i < options->given.length; i++) {
		if (strcmp(options->given.at[i].name, "refs"))
			continue;
		if (options->nr_operands || count == most)
			misuse("give one TRACE or --refs, not both or several");
		inputs[count++] = (struct trace_input){ "refs", options->given.at[i].value };
	}
	if (!count)
		need_operands(options, 1, most);
	for (i = 0; i < (size_t)options->nr_operands; i++)
		inputs[count++] = (struct trace_input){ options->operands[i], NULL };
	return count;
}
