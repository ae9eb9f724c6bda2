// SPDX-License-Identifier: GPL-2.0
#include <getopt.h>

#include "core/table.h"
#include "options.h"

#define MAX_OPTIONS	48
#define FIRST_CODE	256

const struct option_spec output_options[] = {
	{ "csv", NULL, "print CSV" },
	{ "json", NULL, "print JSON" },
	{}
};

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

const struct option_spec policy_options[] = {
	{ "policy", "LIST", "names, 'all', or files such as ./mine.c" },
	{ "frames", "LIST", "frame limits, such as 16,32 or 1-8" },
	{ "param", "NAME=VALUE", "a parameter of the policy; repeatable" },
	{ "set", "NAME=VALUE", "a setting, such as readahead=7; repeatable" },
	{}
};

static void __noreturn help(const struct command *command)
{
	const struct option_spec *const *group, *spec;

	printf("usage: pagelab %s [OPTION...] %s\n\n%s.\n\n", command->name, command->operands,
	       command->summary);
	for (group = command->groups; *group; group++) {
		for (spec = *group; spec->name; spec++) {
			int width = printf("  --%s %s", spec->name, spec->argument ?: "");

			printf("%*s%s\n", max(26 - width, 1), "", spec->help);
		}
	}
	printf("\nexample:\n  %s\n", command->example);
	exit(EXIT_SUCCESS);
}

static void list_options(const struct command *command, struct option *known)
{
	const struct option_spec *const *group, *spec;
	int count = 0;

	for (group = command->groups; *group; group++)
		for (spec = *group; spec->name; spec++, count++)
			known[count] = (struct option){
				spec->name, !!spec->argument, NULL, FIRST_CODE + count
			};
	known[count] = (struct option){ "help", no_argument, NULL, 'h' };
}

void parse_options(const struct command *command, int argc, char **argv, struct options *options)
{
	struct option known[MAX_OPTIONS] = {};
	int code, i;

	*options = (struct options){ .command = command };
	list_options(command, known);
	for (i = 1; command->wraps_program && i < argc; i++) {
		if (!strcmp(argv[i], "--")) {
			options->program = argv + i + 1;
			argc = i;
		}
	}

	/* Without a "--", all from the first operand on may be a program's. */
	while ((code = getopt_long(argc, argv, command == &run_command ? "+:ho:" : ":ho:", known,
				   NULL)) != -1) {
		for (i = 0; code == 'o' && known[i].name; i++)
			if (!strcmp(known[i].name, "output"))
				code = known[i].val;
		if (code == 'h')
			help(command);
		if (code == ':')
			misuse("%s needs a value", argv[optind - 1]);
		if (code < FIRST_CODE)
			misuse("%s has no option '%s'; see 'pagelab %s --help'", command->name,
			       code == 'o' ? "-o" : argv[optind - 1], command->name);
		vector_push(&options->given,
			    ((struct given){ known[code - FIRST_CODE].name, optarg ?: "" }));
	}
	options->operands = argv + optind;
	options->nr_operands = argc - optind;

	if (option(options, "csv") && option(options, "json"))
		misuse("give --csv or --json, not both");
	options->style = option(options, "csv") ? AS_CSV :
			 option(options, "json") ? AS_JSON : FOR_PEOPLE;
}

const char *option(const struct options *options, const char *name)
{
	size_t i = options->given.length;

	while (i--)
		if (!strcmp(options->given.at[i].name, name))
			return options->given.at[i].value;
	return NULL;
}

u64 number_option(const struct options *options, const char *name, u64 fallback, u64 least,
		  u64 most)
{
	const char *value = option(options, name);
	char what[32];

	snprintf(what, sizeof(what), "--%s", name);
	return value ? parse_number(what, value, least, most) : fallback;
}

void need_operands(const struct options *options, int least, int most)
{
	const struct command *command = options->command;

	if (options->nr_operands < least || options->nr_operands > most)
		misuse("too %s operands; usage: pagelab %s [OPTION...] %s",
		       options->nr_operands < least ? "few" : "many", command->name, command->operands);
}

struct trace_options get_trace_options(const struct options *options)
{
	const char *format = option(options, "format"), *size = option(options, "page-size");
	const char *unit = option(options, "offset-unit");

	if (size && options->command == &analyze_command)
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

/* @policies is the default. The caller supplies one for the frames. */
void get_plan(const struct options *options, const char *policies, bool in_kernel, size_t members,
	      struct plan *plan)
{
	size_t i;

	*plan = (struct plan){ .tuning.pooled = members > 1, .has_tick = option(options, "tick") };
	plan->tick = number_option(options, "tick", 0, 0, U64_MAX);
	for (i = 0; i < options->given.length; i++) {
		const char *name = options->given.at[i].name, *value = options->given.at[i].value;

		if (!strcmp(name, "policy"))
			add_policies(&plan->policies, value, in_kernel);
		else if (!strcmp(name, "frames"))
			parse_numbers("--frames", value, 1, PL_MAX_FRAMES, &plan->frames);
		else if (!strcmp(name, "param"))
			add_param(&plan->tuning, value);
		else if (!strcmp(name, "set"))
			add_setting(&plan->tuning, value);
	}
	if (!plan->policies.length)
		add_policies(&plan->policies, policies, in_kernel);
	check_tuning(&plan->tuning, &plan->policies, members);
}

size_t plan_size(const struct plan *plan)
{
	return plan->policies.length * plan->frames.length;
}

static struct setup plan_setup(const struct plan *plan, size_t index)
{
	struct setup setup = {
		.policy = plan->policies.at[index / plan->frames.length],
		.frames = plan->frames.at[index % plan->frames.length],
		.tuning = &plan->tuning,
	};

	setup.tick = plan->has_tick ? plan->tick : default_tick(&setup);
	return setup;
}

/* Checked, so that a misuse shows before any work is done. */
struct setup *plan_setups(const struct plan *plan, size_t members)
{
	struct setup *setups = xcalloc(plan_size(plan), sizeof(*setups));
	size_t i;

	for (i = 0; i < plan_size(plan); i++) {
		setups[i] = plan_setup(plan, i);
		if (i < plan->frames.length)
			check_setup(&setups[i], members);
	}
	return setups;
}

u32 most_frames(const struct plan *plan)
{
	u64 most = 0;
	size_t i;

	for (i = 0; i < plan->frames.length; i++)
		most = max(most, plan->frames.at[i]);
	return most;
}

struct setup get_live_setup(const struct options *options)
{
	static struct plan plan;
	struct setup setup;

	get_plan(options, "clock", true, 1, &plan);
	if (!plan.frames.length)
		vector_push(&plan.frames, PL_DEFAULT_FRAMES);
	if (plan_size(&plan) > 1)
		misuse("%s takes one policy and one frame limit", options->command->name);
	if (plan.tuning.pooled || plan.tuning.preload_count)
		misuse("pools and preloading are set through sysfs, once the device exists");
	setup = plan_setup(&plan, 0);
	if (setup.policy.ops && (setup.policy.ops->flags & PAGELAB_NEEDS_FUTURE))
		misuse("%s needs the future; record a trace, and use sim or replay",
		       setup.policy.name);
	check_setup(&setup, 1);
	return setup;
}
