#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# On the checking kernel: the tests with allocation failures.
set -u
tests=$(dirname "$0")/../../build/selftests
debug=/sys/kernel/debug

for kind in failslab fail_page_alloc; do
	echo N >$debug/$kind/ignore-gfp-wait
	echo 0 >$debug/$kind/verbose
	echo Y >$debug/$kind/task-filter
	echo -1 >$debug/$kind/times
done
echo N >$debug/fail_page_alloc/ignore-gfp-highmem
echo 0 >$debug/fail_page_alloc/min-order
"$tests/debug/no_memory_test" || echo "not ok no_memory_test"

echo 5 | tee $debug/fail{slab,_page_alloc}/probability >/dev/null
# An ordinary file's own reads and writes fail for want of memory.
PAGELAB_INJECT=1 "$tests/kernel/fsx_test" -V ordinary_file || echo "not ok fsx_test with failures"
echo 0 | tee $debug/fail{slab,_page_alloc}/probability >/dev/null
