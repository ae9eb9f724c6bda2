#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# gen, compare and analyze.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

# Of a policy, from compare's CSV in the file "out".
ratio() { awk -F, -v p="$1" -v f="$2" '$1 == p && $2 == f { print $6 }' out; }
summary() { pagelab analyze --csv - | column "$1"; }

test_uniform_makes_all_policies_alike() {
	pagelab gen uniform | pagelab compare --csv - >out
	for policy in fifo lru clock random arc; do
		holds "$(ratio $policy 50) > 0.48 && $(ratio $policy 50) < 0.52"
	done
	holds "$(ratio opt 50) < 0.3"
}

test_80_20_puts_lru_and_clock_ahead_of_fifo_and_random() {
	pagelab gen 80-20 | pagelab compare --csv --policy lru,clock,fifo,random - >out
	for good in lru clock; do
		holds "$(ratio $good 40) < 0.9 * $(ratio fifo 40)"
		holds "$(ratio $good 40) < 0.9 * $(ratio random 40)"
	done
}

test_a_loop_gives_lru_and_fifo_no_hits_until_it_fits() {
	pagelab gen loop --pages 50 | pagelab compare --csv --policy lru,fifo --frames 49,50 - >out
	same "1 1 0.005 0.005" "$(ratio lru 49) $(ratio fifo 49) $(ratio lru 50) $(ratio fifo 50)"
	same "1 2 2 1 1 1" "$(column rank <out)"
}

test_access_times() {
	local run=(pagelab compare --csv --policy opt --frames 1)

	same 1000090 "$(yes 1 | head -n 10 | "${run[@]}" - | column access_time_ns; true)"
	same 10099.9 "$(yes 1 | head -n 1000 | "${run[@]}" - | column access_time_ns; true)"
	same 1500 "$("${run[@]}" --memory-time 1us --disk-time 2000 --refs '1 1' | column access_time_ns)"
}

test_pictures() {
	pagelab gen phases --writes 0.2 >trace
	has "miss ratio" "$(pagelab compare trace | tail -n 30)"
	same "" "$(LC_ALL=C pagelab compare --plot curves.svg trace 2>&1 >/dev/null)"
	has ">enhanced_clock<" "$(cat curves.svg)"
	has ">frames<" "$(cat curves.svg)"
	pagelab analyze --plot pages.png trace
	same PNG "$(head -c 4 pages.png | tail -c 3)"
	refuses 2 ".svg or .png" pagelab compare --plot curves.gif trace
	refuses 1 "gnuplot-nox" env PATH=/none "$top/build/pagelab" compare --plot x.svg trace
}

test_the_distance_string_and_its_vectors() {
	local run=(pagelab analyze --csv --refs 'A B C D A B E A B C D E' --show)

	same "inf inf inf inf 3 3 inf 2 2 4 4 4" "$("${run[@]}" distances | column distance)"
	same "0 0 2 2 3 5" "$("${run[@]}" curve | column C)"
	same "12 12 12 10 8 5" "$("${run[@]}" curve | column F)"
	same "fifo,4,10,3,9" "$("${run[@]}" belady --policy fifo,lru | tail -n +2)"
}

test_the_curve_is_what_lru_does() {
	pagelab gen zipf --pages 60 >trace
	same "10000 $(pagelab sim --csv --policy lru --frames 1-60 trace | column misses)" \
	     "$(pagelab analyze --csv --show curve trace | column F)"
}

test_the_working_set() {
	same "1 2 2 3 2 1" "$(pagelab analyze --csv --show working_set --window 3 \
		--refs '1 2 1 3 3 3' | column pages)"
}

test_page_sizes() {
	printf 'offset,size\n0,100\n200,100\n50,100\n' |
		pagelab analyze --csv --show page_size --page-size 100,400 --memory 100 - >out
	same "3 1" "$(column footprint <out)"
	same "4 1" "$(column lru_misses <out)"
	same "50 150" "$(column untouched_bytes <out)"
}

test_generators() {
	alike "$(pagelab gen zipf --seed 5)" "$(pagelab gen zipf --seed 5)"
	[ "$(pagelab gen zipf --seed 5)" != "$(pagelab gen zipf --seed 6)" ]
	holds "($(pagelab gen 90-10 | summary hottest_tenth_share) - 0.9) ^ 2 < 0.0002"
	holds "($(pagelab gen loop --writes 0.3 | summary write_share) - 0.3) ^ 2 < 0.0002"
	# The sum of 1/k to 10, over the sum to 100.
	holds "($(pagelab gen zipf --alpha 1 | summary hottest_tenth_share) - 0.5646) ^ 2 < 0.0003"
	same 10000 "$(pagelab gen scan | summary footprint)"
	same "25 25 25 25" "$(pagelab gen phases | pagelab analyze --csv --show working_set --window 2500 - |
		sed -n '1p; 2501~2500p' | column pages)"
	alike "$(pagelab gen loop --writes 0.5)" "$(pagelab gen loop --writes 0.5 --csv | pagelab convert -)"
}

test_a_progress_bar_shows_only_on_a_terminal() {
	local slow='(seq 99999; sleep 0.7; seq 99999) | pagelab sim -'

	has "reading" "$(script -qec "$slow" /dev/null)"
	same "" "$(sh -c "$slow" 2>&1 >/dev/null)"
}

test_compare_says_when_opt_is_no_floor() {
	refuses 0 "opt does not know the future of a prefetched page" \
		pagelab compare --policy fifo --frames 4 --set readahead=1 --refs '1 2 3'
}

test_default_frames_leave_room_for_the_settings() {
	pagelab gen uniform --pages 20 --count 200 >trace
	has "16 16 18 18 20 20" "$(pagelab compare --csv --policy fifo --set page_buffer=15 trace | column frames)"
	has fewer_misses "$(pagelab analyze --csv --show belady --set page_buffer=15 trace)"
}

test_one_limit_is_compared_with_the_one_below() {
	has "fifo,4,10,3,9" "$(pagelab analyze --csv --show belady --frames 4 --refs 'A B C D A B E A B C D E')"
}

test_gen_makes_every_phase() {
	same "0 1 2 3" "$(pagelab gen phases --pages 4 --phases 4 --count 9 | uniq | paste -sd ' ')"
}

# Held in memory, these rows would take several times the limit.
test_long_output_is_streamed() {
	local style

	pagelab gen uniform --pages 9 --count 200000 >trace
	ulimit -d 30000
	for style in '' --csv --json; do
		holds "$(pagelab sim --steps --frames 2 ${style:+"$style"} trace | wc -l) > 200000"
		holds "$(pagelab analyze --show distances,working_set ${style:+"$style"} trace | wc -w) > 400000"
	done
}

test_a_streamed_table_is_whole() {
	pagelab gen scan --count 2500 >trace
	same "2500 2499" "$(pagelab sim --steps --json --frames 2 trace | jq -r 'last | "\(.step) \(.page)"')"
	same "step $(seq -s ' ' 2500)" "$(pagelab sim --steps --frames 2 trace | head -n -3 | awk '{ print $1 }' | xargs)"
	same '[2500,[]]' "$(pagelab analyze --json trace | jq -c '[(.distances | length), .belady]')"
}

# With 2 frames, LRU misses all of the loop and 3 of the other 8; MRU misses 4 of 6 and 7 of 8.
test_compare_ranks_over_several_traces() {
	local run=(pagelab compare --policy 'lru,mru' loop pair)

	echo 1 2 3 1 2 3 >loop
	echo 9 1 2 1 2 1 2 1 >pair
	"${run[@]}" --frames 2 --csv >out
	same "mru opt lru lru opt mru" "$(column policy <out)"
	same "loop loop loop pair pair pair" "$(column trace <out)"
	same "3 1 2 2 1 3" "$(column overall_rank <out)"
	same 0.6875 "$(grep -m1 ^lru out | cut -d, -f11)"
	same "opt lru mru" "$("${run[@]}" --frames 2 | tail -n 3 | cut -d' ' -f1 | xargs)"
	same "5 50" "$(pagelab compare --csv --policy opt --frames 50% <(seq 10) <(seq 100) | column frames)"
	"${run[@]}" --plot mean.svg >/dev/null
	has "% of the footprint" "$(cat mean.svg)"
	refuses 2 "all of --frames as percentages" "${run[@]}" --frames 2,50% --plot mean.svg
}

run_tests
