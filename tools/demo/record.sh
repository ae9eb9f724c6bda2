#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Records the demo's trace again: the loads and stores of sort(1), as pages.
set -euo pipefail
here=$(dirname "$0")
pagelab=$here/../../build/pagelab
"$here/../guest/packages.sh" record

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
"$pagelab" gen uniform --pages 1000000 --count 60 >"$work/input"
env -i valgrind --tool=lackey --trace-mem=yes --log-file="$work/log" \
	/usr/bin/sort -n "$work/input" >/dev/null
{
	echo "# The data references of 'sort -n' on 60 numbers, from valgrind's lackey."
	echo "# Made by record.sh: pages of 4096 bytes, renumbered, with repeats collapsed."
	grep -v '^I' "$work/log" | "$pagelab" convert --collapse --renumber -
} | gzip -9n >"$here/sort.trace.gz"
