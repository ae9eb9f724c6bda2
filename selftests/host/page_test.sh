#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The file that --html writes, and what the option refuses. "make test-page" checks the drawing.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

refs=(--policy 'clock,aging,opt' --frames 3 --refs '1 2w 3 4 1 2 5w 1 2 3 4 5')

test_the_other_output_stays_the_same() {
	local words

	for words in sim 'sim --steps' 'sim --grid' 'sim --csv --warmup 3' 'sim --json --steps' \
		     compare 'compare --json'; do
		# shellcheck disable=SC2086 # They are several words.
		alike "$(pagelab $words "${refs[@]}")" \
		      "$(pagelab $words "${refs[@]}" --html page.html)"
		has '</script>' "$(tail -n 1 page.html)"
		rm page.html
	done
}

test_a_failure_keeps_the_old_page() {
	local command

	echo old >page.html
	for command in sim compare; do
		refuses 1 missing pagelab $command --html page.html missing
		pagelab $command "${refs[@]}" --html page.html >/dev/full && fail "it succeeded"
		(ulimit -f 8; pagelab $command "${refs[@]}" --html page.html) && fail "it succeeded"
		refuses 1 'cannot write no/page.html' pagelab $command --html no/page.html missing
	done
	same old "$(cat page.html)"
	same page.html "$(ls -A)"
}

test_it_is_compressed_as_its_name_says() {
	pagelab sim "${refs[@]}" --html page.html
	pagelab sim "${refs[@]}" --html page.html.gz
	zcat page.html.gz | cmp - page.html
}

test_a_forgotten_name_costs_no_trace() {
	seq 5 | tee first >second
	refuses 2 'would replace first' pagelab compare --html first second
	refuses 2 'name of a file' pagelab sim --html --csv first
	cmp first second
}

test_what_cannot_be_drawn_is_refused() {
	seq 2000 >trace
	refuses 2 'draws one trace' pagelab sim --html page.html trace trace
	refuses 2 'nor --html' pagelab sim --html page.html --trials 3 trace
	refuses 2 'up to 1024 frames' pagelab sim --html page.html --frames 100% trace
	refuses 2 'up to 64 runs' pagelab sim --html page.html --frames 1-65 trace
	refuses 2 'linux has no frames' pagelab replay --html page.html --policy linux trace
	refuses 2 'as percentages' pagelab compare --html page.html --frames 3,50% trace trace
	same trace "$(ls -A)"
}

run_tests
