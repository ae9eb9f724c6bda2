// SPDX-License-Identifier: GPL-2.0
/* pagelab new-policy: makes a folder with a working policy and its Makefile. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <pagelab/policy.h>
#include <pagelab/portable.h>

#include "cli/options.h"
#include "core/settings.h"
#include "engine/policies.h"
#include "lib/alloc.h"
#include "lib/installed.h"
#include "lib/message.h"
#include "output/file.h"
#include "output/report.h"
#include "commands.h"

static char *template_path(const char *name)
{
	const char *places[] = {
		xsprintf("../share/pagelab/skeleton/%s", name), xsprintf("../tools/skeleton/%s", name),
		NULL
	};

	return find_own_file(places);
}

/* If @text begins with a blank such as @NAME@, returns what belongs there. */
static const char *filling_for(const char *text, const char *name)
{
	if (!strncmp(text, "@NAME@", strlen("@NAME@")))
		return name;
	if (!strncmp(text, "@INCLUDE@", strlen("@INCLUDE@")))
		return include_dir();
	if (!strncmp(text, "@PROGRAM@", strlen("@PROGRAM@")))
		return realpath("/proc/self/exe", NULL);
	return NULL;
}

static void fill_in(const char *template, const char *path, const char *name, json_t *table)
{
	FILE *in = fopen(template, "re"), *out = open_output(path);
	char line[256], *c;

	if (!in)
		die("cannot read %s: %m", template);
	while (fgets(line, sizeof(line), in)) {
		for (c = line; *c; c++) {
			const char *filling = filling_for(c, name);

			if (filling) {
				fputs(filling, out);
				c = strchr(c + 1, '@');
			} else {
				fputc(*c, out);
			}
		}
	}
	fclose(in);
	close_output(out, path);
	put_text(new_row(table), "file", path);
}

static int run(struct options *options)
{
	const char *source = template_path("skeleton.c"), *makefile = template_path("Makefile.in");
	json_t *table = json_array();
	const char *name;

	need_operands(options, 1, 1);
	name = options->operands[0];
	if (!pl_valid_name(name) || !strcmp(name, "pagelab") || !strcmp(name, "all"))
		misuse("a policy's name is 1 to %d of a-z, 0-9 and _, and not pagelab or all",
		       PAGELAB_NAME_SIZE - 1);
	if (is_builtin_name(name))
		misuse("there is already a policy called %s", name);
	if (mkdir(name, 0777))
		die("cannot make the folder %s: %m", name);

	fill_in(source, xsprintf("%s/%s.c", name, name), name, table);
	fill_in(makefile, xsprintf("%s/Makefile", name), name, table);
	if (options->style != FOR_PEOPLE)
		print_table(stdout, table, options->style);
	else
		printf("Simulate it:  pagelab sim --policy %1$s/%1$s.c --frames 3 --refs '1 2 3 4 1'\n"
		       "Check it:     pagelab check %1$s/%1$s.c\n"
		       "Load it:      make -C %1$s && sudo insmod %1$s/%1$s.ko\n", name);
	return EXIT_SUCCESS;
}

const struct command new_policy_command = {
	.name = "new-policy",
	.operands = "NAME",
	.summary = "Write a working policy, with its Makefile, into the folder NAME",
	.example = "pagelab new-policy mine",
	.groups = { output_options },
	.run = run,
};
