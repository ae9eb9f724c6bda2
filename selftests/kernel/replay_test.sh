#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# replay: the kernel's counts, against the books and against the simulator.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

count=${PAGELAB_SLOW:+150}
count=${count:-600}
some=fifo,clock,wsclock,arc,opt

test_textbook_answers() {
	check_cases replay "$selftests/cases/textbook.tsv"
}

if [ -n "${TRACES:-}" ]; then
	test_public_traces() {
		local trace

		head -n 1 "$TRACES/cases/traces.tsv" >rows
		for trace in "$TRACES"/traces/*.trace.gz; do
			[ -n "${LONG_TRACES:-}" ] || [ "$(zcat "$trace" | wc -l)" -lt 50000 ] || continue
			grep -hF "${trace##*/}" "$TRACES"/cases/{traces,more-policies}.tsv >>rows
		done
		check_cases replay rows "$TRACES/traces"
	}
fi

test_all_policies_equal_the_simulator() {
	pagelab gen zipf --pages 40 --count "$count" --writes 0.3 >trace
	replay_agrees --policy all --frames 1,2,3,11 trace
	replay_agrees --policy all --frames 7 --tick 5 --set tracking=software --set direct_io=1 trace
	replay_agrees --policy all --frames 20 --set tracking=exact --param seed=7 --param tau=0 trace
}

test_mechanisms_equal_the_simulator() {
	pagelab gen zipf --pages 90 --count "$count" --writes 0.3 | sed 's/^7/7000/' >trace
	for setting in readahead=3 correlation=50 page_buffer=3 cluster=4 write_through=1 \
		       preload=5-12 colours=4; do
		replay_agrees --policy "$some" --frames 12 --set "$setting" trace
	done
	set -- --policy all --frames 12 --set readahead=2 --set correlation=50 --set page_buffer=2 \
		--set cluster=4 --csv trace
	alike "$(pagelab sim "$@" | cut -d, -f1-15)" "$(pagelab replay --check "$@" | cut -d, -f1-15)"
}

test_pools_equal_the_simulator() {
	pagelab gen phases --pages 60 --count "$count" --writes 0.2 >one
	pagelab gen 80-20 --pages 30 --count "$count" >two
	for allocation in equal proportional priority global working_set pff; do
		replay_agrees --policy lru,clock,auto --frames 24 --set "allocation=$allocation" --set priority=1,2 \
			--set window=3 one two
	done
	replay_agrees --frames 20 --set load_control=1 --set quantum=4 --set prepage=1 two two
}

test_a_change_of_leader_shows_in_debugfs_and_as_an_event() {
	local events=/sys/kernel/tracing/instances/leader node page

	node=$(pagelab create --size $((16 * page_size)) --frames 4 --policy auto file)
	mkdir $events
	echo 1 >$events/events/pagelab/pagelab_leader/enable
	# LIRS keeps its first three pages, and so misses on a new pair once more than the others.
	echo 0 1 2 3 4 5 4 5 6 7 6 7 >trace
	for page in $(<trace); do
		dd if="$node" bs="$page_size" skip="$page" count=1 status=none >/dev/null
	done
	mkdir seen
	cp $events/trace "/sys/kernel/debug/pagelab/${node##*/}/shadows" seen
	rmdir $events
	pagelab destroy "$node"
	alike "$(pagelab sim --csv --policy lirs,s3fifo,arc,lru --frames 4 trace | column misses)" \
		"$(tr ' ' , <seen/shadows | column misses)"
	has "s3fifo 8 1" "$(cat seen/shadows)"
	has "dev=${node##*pagelab} policy=s3fifo" "$(cat seen/trace)"
}

test_steps_are_the_simulators() {
	set -- --steps --policy all --frames 3 --refs '1w 2 3w 4 1 5 2w 3 6 1w'
	alike "$(pagelab sim "$@")" "$(pagelab replay "$@")"
}

test_a_warmup_and_a_grid_are_the_simulators() {
	set -- --policy fifo,clock --frames 3 --refs '1w 2 3w 4 1 5 2w 3 6 1w'
	alike "$(pagelab sim --warmup 4 "$@")" "$(pagelab replay --warmup 4 "$@")"
	alike "$(pagelab sim --grid "$@")" "$(pagelab replay --grid "$@")"
}

test_compare_takes_numbers_from_the_module() {
	set -- --csv --policy lru,sieve --frames 2,4 --refs '1w 2 3w 4 1 5 2w 3 6 1w'
	alike "$(pagelab compare "$@")" "$(pagelab compare --kernel "$@")"
}

test_sparse_addresses_need_only_a_small_file() {
	printf 'l 0x0 1\ns 0xffffffffffff0000 1\nl 0x0 1\n' | gzip >trace.gz
	has "fifo,1,3,3,1," "$(ulimit -f $((page_size / 256))
		pagelab replay --csv --policy fifo --frames 1 trace.gz)"
}

# These addresses lie in 3 pages of 4 KiB, in 2 of 16 KiB and in 1 of 64 KiB.
test_a_traces_page_size_is_not_the_machines() {
	misses() { pagelab replay --csv --frames 4 "$@" trace | column misses; }

	printf 'l 0x0 1\ns 0x1000 1\nl 0x4000 1\n' >trace
	same "3 2 1" "$(misses) $(misses --page-size 16K) $(misses --page-size 64K)"
}

test_bad_input() {
	refuses 2 "There are: fifo" pagelab replay --policy nonesuch --refs 1
	refuses 1 "set TMPDIR" env TMPDIR=/nonesuch pagelab replay --refs 1
	refuses 1 "Cannot allocate memory" pagelab replay --frames 16000000 --refs 1
}

run_tests
