#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# suite.sh FOLDER...: runs the tests of these folders of selftests/ on this machine.
# As root, with the module loaded, "kernel stock" tests a real machine.
cd "$(dirname "$0")" || exit
status=0
for folder; do
	for test in "../build/selftests/$folder"/*_test "$folder"/*_test.sh; do
		[[ $test != *'*'* ]] || continue
		began=$SECONDS
		"$test" 2>&1 || { echo "not ok $test as a whole"; status=1; }
		echo "# ${test##*/}: $((SECONDS - began)) s"
	done
done
exit "$status"
