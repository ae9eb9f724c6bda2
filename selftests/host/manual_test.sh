#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The commands that the manual gives to any user.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"
# shellcheck source=selftests/lib/manual.sh
. "$selftests/lib/manual.sh"

before_writing_a_policy() {
	KDIR=$("$top/tools/guest/kernel.sh" "${KERNEL:-6.12}")/build
	PAGELAB_KO=$("$top/tools/guest/module.sh" "${KERNEL:-6.12}")
	export KDIR PAGELAB_KO
	unset MAKEFLAGS
}

make_page_tests '$'
run_tests
