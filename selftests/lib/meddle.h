/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_MEDDLE_H
#define SELFTESTS_MEDDLE_H

#include "lab.h"

/* Changes one setting at random; with a @pool, those of every mechanism too. */
void meddle(const struct lab *lab, const char *pool, uint64_t *random);

#endif
