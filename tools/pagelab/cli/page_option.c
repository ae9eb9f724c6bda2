// SPDX-License-Identifier: GPL-2.0
/* Checking the file that --html names, and noting the experiment's options on its page. */
#include <string.h>
#include <sys/stat.h>

#include "lib/message.h"
#include "output/report.h"
#include "page_option.h"

/* --html looks like a flag beside --csv, and "compare --html *.trace" must not cost a trace. */
static void check_path(const char *path)
{
	struct stat file;

	if (*path == '-')
		misuse("--html takes the name of a file, such as page.html; not '%s'", path);
	if (!stat(path, &file) && S_ISREG(file.st_mode) && file.st_size &&
	    !strcasestr(basename(path), ".htm"))
		misuse("--html would replace %s, which is not named like a page; give FILE.html", path);
}

static bool changes_results(const char *name)
{
	static const char *const names[] = {
		"param", "set", "tick", "sampled", "warmup", "page-size", "memory-time", "disk-time",
		"format", "column", "offset-column", "offset-unit", "size-column", "size-unit",
		"op-column", "volume-column",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(name, names[i]))
			return true;
	return false;
}

struct page *get_page(const struct options *options, bool in_kernel)
{
	const char *path = option(options, "html");
	struct page *page;
	json_t *noted;
	size_t i;

	if (!path)
		return NULL;
	check_path(path);
	page = begin_page(path);
	put_text(page->data, "machine", in_kernel ? "kernel" : "simulator");
	noted = list_in(page->data, "options");
	for (i = 0; i < options->given.length; i++) {
		const struct given *given = &options->given.at[i];
		json_t *row;

		if (!changes_results(given->name))
			continue;
		row = new_row(noted);
		put_text(row, "name", given->name);
		put_text(row, "value", given->value);
	}
	return page;
}
