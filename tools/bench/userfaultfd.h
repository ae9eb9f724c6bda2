/* SPDX-License-Identifier: GPL-2.0 */
/* The contender that pages in user space, with userfaultfd. */
#ifndef BENCH_USERFAULTFD_H
#define BENCH_USERFAULTFD_H

#include "work.h"

/* @variant says where faults are served: in a "thread", or in a handler of "sigbus". */
struct outcome on_userfaultfd(const struct work *work, const char *variant);

#endif
