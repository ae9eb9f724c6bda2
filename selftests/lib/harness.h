/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SELFTESTS_HARNESS_H
#define SELFTESTS_HARNESS_H

#include "lab.h"
#include <kselftest_harness.h>

/* Only a hang should reach it, even on an emulated checking kernel. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 400

#define EXPECT_ERRNO(error, call) do {		\
	long result_ = (long)(call);		\
	int errno_ = errno;			\
						\
	EXPECT_EQ(-1, result_);			\
	EXPECT_EQ(error, errno_);		\
} while (0)

#endif
