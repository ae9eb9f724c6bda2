/* SPDX-License-Identifier: GPL-2.0 */
/* Reading the logs of other tools: valgrind's lackey, and fio's iolog. */
#ifndef TOOL_LOGS_H
#define TOOL_LOGS_H

#include <pagelab/portable.h>

#include "reader.h"

bool looks_like_lackey(const struct sample *sample);
void read_lackey(struct reader *reader);
bool looks_like_fio(const struct sample *sample);
void read_fio(struct reader *reader);

#endif
