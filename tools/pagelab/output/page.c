// SPDX-License-Identifier: GPL-2.0
/* Writing a page: its sources, which are part of this program, and then its data. */
#include <stdlib.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "file.h"
#include "page.h"
#include "report.h"

/* The build makes these two lists of bytes with tools/page/bundle.sh. */
static const unsigned char steps_sources[] = {
#include "page/steps.bytes"
};

static const unsigned char curves_sources[] = {
#include "page/curves.bytes"
};

struct page *begin_page(const char *path)
{
	struct page *page = xcalloc(1, sizeof(*page));

	*page = (struct page){ path, open_output(path), new_row(NULL) };
	return page;
}

/* Without a "<", no id or file name can end the script element or begin a comment in it. */
static void write_data(FILE *out, json_t *data)
{
	char *text = json_dumps(data, JSON_COMPACT | JSON_ENSURE_ASCII), *at;

	if (!text)
		die("out of memory");
	fputs("<script type=\"application/json\" id=\"data\">", out);
	for (at = text; *at; at++) {
		if (*at == '<')
			fputs("\\u003c", out);
		else
			fputc(*at, out);
	}
	fputs("</script>\n", out);
	free(text);
}

void publish_page(struct page *page, enum page_kind kind)
{
	/* If the results cannot be printed the command fails, and then the old file has to stay. */
	close_output(stdout, NULL);
	if (kind == STEPS_PAGE)
		fwrite(steps_sources, 1, sizeof(steps_sources), page->out);
	else
		fwrite(curves_sources, 1, sizeof(curves_sources), page->out);
	write_data(page->out, page->data);
	close_output(page->out, page->path);
	json_decref(page->data);
	free(page);
}
