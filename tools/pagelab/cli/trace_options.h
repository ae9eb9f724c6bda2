/* SPDX-License-Identifier: GPL-2.0 */
/* The options and operands that say which traces to read, and how. */
#ifndef TOOL_TRACE_OPTIONS_H
#define TOOL_TRACE_OPTIONS_H

#include <pagelab/portable.h>

#include "trace/trace.h"
#include "options.h"

extern const struct option_spec trace_options[];

/* If the command takes a list of page sizes, the trace is read with the first. */
struct trace_options get_trace_options(const struct options *options);
/* Fills in up to @most inputs from the TRACE operands or from --refs, and returns how many. */
size_t get_inputs(const struct options *options, struct trace_input *inputs, size_t most);

#endif
