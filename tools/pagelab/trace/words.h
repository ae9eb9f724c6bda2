/* SPDX-License-Identifier: GPL-2.0 */
/* Reading traces whose references are words, any number to a line. */
#ifndef TOOL_WORDS_H
#define TOOL_WORDS_H

#include <pagelab/portable.h>

#include "reader.h"
#include "source.h"
#include "trace.h"

/* Splits the next word off @line, if there is one. A "#" or "//" ends the line. */
bool next_word(struct span *line, struct span *word);
/* Whether the line is prose, such as a heading, rather than references. */
bool is_title(struct span line);
/* Tells the user that the line is being skipped as a title. */
void skip_title(const struct source *source, struct span line);
/* Decides which of the formats made of words the sample is in. */
enum trace_format detect_words(struct reader *reader, const struct sample *sample);
void read_words(struct reader *reader);

#endif
