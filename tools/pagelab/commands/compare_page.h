/* SPDX-License-Identifier: GPL-2.0 */
/* The data of the page that compare writes. tools/page/curves/data.js describes it. */
#ifndef TOOL_COMPARE_PAGE_H
#define TOOL_COMPARE_PAGE_H

#include "output/page.h"
#include "comparison.h"

/* Adds the curves and the rankings to the page, and publishes it. */
void end_curves_page(struct page *page, const struct comparison *c);

#endif
