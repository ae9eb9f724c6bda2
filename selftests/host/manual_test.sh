#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The commands that the manual gives to any user.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"
# shellcheck source=selftests/lib/manual.sh
. "$selftests/lib/manual.sh"

before_writing_a_policy() {
	build_policies_for_the_guest
	unset MAKEFLAGS
}

make_page_tests '$'
run_tests
