#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# suite.sh FOLDER[/NAME]...: runs the tests of these folders of selftests/ on this machine,
# or only the program or script NAME_test. "-FOLDER/NAME" leaves that one out.
# As root, with the module loaded, "kernel stock" tests a real machine.
cd "$(dirname "$0")" || exit
shopt -s extglob nullglob
status=0
for wanted; do
	[[ $wanted != -* ]] || continue
	[[ $wanted == */* ]] || wanted+='/*'
	found=''
	# shellcheck disable=SC2231 # It is a pattern.
	for source in ${wanted}_test.@(c|sh); do
		found=yes
		[[ " $* " != *" -${source%_test.*} "* ]] || continue
		test=$source
		[[ $source == *.sh ]] || test=../build/selftests/${source%.c}
		began=$SECONDS
		"$test" 2>&1 || { echo "not ok $test as a whole"; status=1; }
		echo "# ${test##*/}: $((SECONDS - began)) s"
	done
	[ -n "$found" ] || { echo "not ok $wanted has no test"; status=1; }
done
exit "$status"
