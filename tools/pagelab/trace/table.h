/* SPDX-License-Identifier: GPL-2.0 */
/* Reading traces that are CSV or TSV tables. */
#ifndef TOOL_TABLE_H
#define TOOL_TABLE_H

#include <pagelab/portable.h>

#include "reader.h"

bool looks_like_table(const struct sample *sample);
void read_table(struct reader *reader, const struct sample *sample);

#endif
