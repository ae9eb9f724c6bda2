#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The files that -o and --plot write.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

# within_kib SIZE COMMAND...: no file that it writes may be larger.
within_kib() { (ulimit -f "$1"; "${@:2}"); }
# kept FILE: it is all that the folder "out" holds, and has its old contents.
kept() { same "$1 old" "$(ls -A out) $(cat "out/$1")"; }
make_old() { rm -rf out; mkdir out; echo old >"out/$1"; }

test_a_failed_write_keeps_the_old_file() {
	local name

	pagelab gen uniform --pages 100000 >trace
	for name in t t.gz t.xz t.zst; do
		make_old $name
		refuses 1 "cannot write out/$name: File too large" within_kib 4 pagelab convert trace -o out/$name
		kept $name
		refuses 1 "File too large" within_kib 4 pagelab convert --binary trace -o out/$name
		kept $name
	done
	refuses 1 "File too large" within_kib 4 pagelab gen scan -o out/new
	kept t.zst
}

test_a_plot_that_does_not_fit_fails() {
	make_old p.svg
	refuses 1 "cannot write out/p.svg" within_kib 4 pagelab compare --policy lru --plot out/p.svg --refs '1 2 3'
	kept p.svg
	ln -s /dev/full full.png
	refuses 1 "No space left" pagelab analyze --plot full.png --refs '1 2 3'
}

# interrupt SIGNAL COMMAND...: sends it once the command has opened the pipe "input".
interrupt() {
	local status=0

	env --default-signal "${@:2}" >/dev/null &
	exec 3>input
	kill -s "$1" $!
	wait $! || status=$?
	exec 3>&-
	same 1 $status
}

has_written() { [ "$(awk '$1 == "wchar:" { print $2 }' "/proc/$1/io")" -gt 0 ]; }

test_an_interrupt_keeps_the_old_file() {
	local signal status

	mkfifo input
	for signal in INT TERM HUP; do
		make_old p.svg
		interrupt $signal pagelab convert input -o out/p.svg
		interrupt $signal pagelab compare input --plot out/p.svg
		env --default-signal pagelab gen uniform --count 100000000000 -o out/p.svg &
		eventually has_written $! || kill $!
		kill -s $signal $!
		wait $! && status=0 || status=$?
		same 1 $status
		kept p.svg
	done
}

test_the_name_chooses_the_compression() {
	pagelab gen zipf --count 70000 >plain
	pagelab convert plain -o t.gz
	pagelab gen zipf --count 70000 -o t.xz
	pagelab convert --binary plain -o t.zst
	gzip -d <t.gz | cmp - plain
	xz -d <t.xz | cmp - plain
	zstd -d <t.zst | cmp - <(pagelab convert --binary plain)
	pagelab analyze --plot p.svg.gz --refs '1 2'
	has "</svg>" "$(gzip -d <p.svg.gz)"
}

test_a_replaced_file_keeps_its_links_and_its_mode() {
	mkdir dir
	echo a longer old text >dir/file
	chmod 640 dir/file
	ln -s file dir/link
	ln -s new dir/dangling
	pagelab convert --refs 1 -o dir/link
	same "1 640 file" "$(cat dir/file) $(stat -c %a dir/file) $(readlink dir/link)"
	pagelab convert --refs 2 -o dir/dangling
	same 2 "$(cat dir/new)"
	seq 100 >dir/file
	ln dir/file twin
	pagelab convert --refs 3 -o dir/file
	same 3 "$(cat twin)"
	pagelab convert --renumber twin -o twin
	same "0 dangling file link new" "$(cat twin) $(cd dir && shopt -s dotglob && echo *)"
}

test_pipes_and_open_files_are_written_directly() {
	same 1 "$(pagelab convert --refs 1 -o /dev/stdout)"
	{ echo 1; pagelab convert --refs 2 -o /dev/stdout; echo 3; } >log
	pagelab convert --refs 4 -o /dev/fd/3 3>>log
	same "$(seq 4)" "$(cat log)"
	mkfifo pipe
	pagelab convert --refs 5 -o pipe &
	same 5 "$(cat pipe)"
	[ -p pipe ]
}

test_a_place_that_cannot_be_written_is_named() {
	ln -s loop loop
	refuses 1 "cannot write missing/t: No such file" pagelab gen scan -o missing/t
	refuses 1 "Is a directory" pagelab gen scan -o .
	refuses 1 "Too many levels" pagelab gen scan -o loop
}

run_tests
