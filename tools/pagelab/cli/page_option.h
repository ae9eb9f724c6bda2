/* SPDX-License-Identifier: GPL-2.0 */
/* The option --html, which sim, replay and compare share. */
#ifndef TOOL_PAGE_OPTION_H
#define TOOL_PAGE_OPTION_H

#include "output/page.h"
#include "options.h"

/*
 * Begins the page that --html names, or returns NULL without that option. Its data says how
 * the results were made: @in_kernel or not, and with which of the options that change them.
 */
struct page *get_page(const struct options *options, bool in_kernel);

#endif
