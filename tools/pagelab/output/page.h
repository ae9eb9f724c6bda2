/* SPDX-License-Identifier: GPL-2.0 */
/* The file that --html writes: the sources in tools/page/, followed by the results as JSON. */
#ifndef TOOL_PAGE_H
#define TOOL_PAGE_H

#include <jansson.h>
#include <stdio.h>

enum page_kind { STEPS_PAGE, CURVES_PAGE };

struct page {
	const char *path;
	FILE *out;
	json_t *data;			/* an object, for the caller to fill */
};

/* Opens @path as open_output() does. Call it before long work, so that a bad path shows early. */
struct page *begin_page(const char *path);
/* Writes the page, puts it in the place of any old file, and frees it. */
void publish_page(struct page *page, enum page_kind kind);

#endif
