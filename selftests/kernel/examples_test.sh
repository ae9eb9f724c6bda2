#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The programs of examples/, built from a copy of that folder as a student would build them.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

examples=$(mktemp -d)
trap 'rm -r "$examples"' EXIT
cp "$top"/examples/{Makefile,*.[ch],*.py} "$examples"
env -u MAKEFLAGS make -sC "$examples" -j2 CFLAGS='-O2 -Wall -Wextra -Werror' || exit
columns=$((page_size / 8))

# on_device FRAMES PROGRAM: runs it on a new device that pages the file "data".
on_device() {
	local node status=0

	node=$(pagelab create --frames "$1" --policy fifo data)
	"$examples/$2" "$node" || status=$?
	pagelab destroy "$node"
	return "$status"
}

# Twelve rows in which every number is 1.0, so that the sum shows what was read.
make_matrix() {
	printf '\0\0\0\0\0\0\xf0\x3f%.0s' $(seq $((12 * columns))) >data
}

# Each pass misses on all 40 pages, and only the first 8 misses find a free frame. The writing pass
# evicts 8 clean pages and 32 dirty ones, and leaves 8 dirty ones for msync().
test_first_counts_each_step() {
	head -c $((40 * page_size)) /dev/zero | tr '\0' '\1' >data
	same "mapped: misses 0 evictions 0 writebacks 0
read all: misses 40 evictions 32 writebacks 0
wrote all: misses 80 evictions 72 writebacks 32
synced: misses 80 evictions 72 writebacks 40
the bytes that were read add up to 40" "$(on_device 8 first | tr -s ' ')"
	same 40 "$(tr -cd x <data | wc -c)"
}

# A column is a loop over all 12 pages, so with even one frame too few every number is a miss.
test_a_matrix_misses_once_a_row_or_once_a_number() {
	make_matrix
	same "12 rows of $columns numbers
by rows: sum $((12 * columns)), 12 misses
by columns: sum $((12 * columns)), $((12 * columns)) misses" "$(on_device 11 matrix)"
}

test_a_matrix_that_fits_is_loaded_once() {
	make_matrix
	has "by columns: sum $((12 * columns)), 0 misses" "$(on_device 12 matrix)"
}

# With two frames it does not matter that numpy may reorder a few neighbouring reads.
test_numpy_misses_as_c_does() {
	make_matrix
	same "12 rows of $columns numbers
by rows: sum $((12 * columns)), 12 misses
by columns: sum $((12 * columns)), $((12 * columns)) misses
sum(axis=0): sum $((12 * columns)), 12 misses" "$(on_device 2 matrix.py)"
}

test_a_wrong_argument_is_explained() {
	refuses 2 usage "$examples/first"
	refuses 1 "No such file" "$examples/first" /dev/pagelab999
	refuses 1 "No such file" "$examples/matrix" /dev/pagelab999
	refuses 1 "cannot use /dev/pagelab999" "$examples/matrix.py" /dev/pagelab999
}

# Only a device has counters, so the program stops before it writes.
test_first_leaves_an_ordinary_file_alone() {
	echo precious >notes
	refuses 1 "cannot read /sys/class/pagelab/notes/" "$examples/first" notes
	same precious "$(cat notes)"
}

run_tests
