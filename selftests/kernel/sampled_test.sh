#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A live program gets exactly the misses that "sim --sampled" predicts.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

count=${PAGELAB_SLOW:+200}
count=${count:-800}
live=$(sed 's/ opt / /; s/ /,/g' /sys/class/pagelab/pagelab0/available_policies)

# predicts TICK POLICIES FRAMES [SETTING VALUE]...
predicts() {
	local settings=() i

	for ((i = 4; i < $#; i += 2)); do
		settings+=(--set "${*:i:1}=${*:i+1:1}")
	done
	same "$(pagelab sim --csv --sampled --tick "$1" --policy "$2" --frames "$3" "${settings[@]}" \
		trace | column misses)" "$(touch_trace "$@" <trace)"
}

test_every_policy_in_every_mode() {
	pagelab gen zipf --pages 40 --count "$count" --writes 0.3 >trace
	for tracking in hardware software; do
		for recheck in 0 1; do
			predicts 50 "$live" 12 tracking $tracking recheck $recheck direct_io 0
		done
	done
	predicts 7 "$live" 3 tracking exact direct_io 0
}

# Few of this file's pages are resident, so a tick looks each frame up.
test_a_sparse_file() {
	pagelab gen zipf --pages 30 --count "$count" | sed 's/$/00/' >trace
	predicts 40 lru,aging,lirs 8 tracking hardware
	predicts 40 lru,aging,lirs 8 tracking software
}

# wsclock has pages written in the background, and the program stores to them meanwhile.
test_the_speed_of_the_disk_changes_no_count() {
	local loop name=${PWD##*/} misses

	pagelab gen uniform --pages 14 --count 150 --seed 9 | sed 's/^[01]$/&w/' >trace
	truncate -s $((14 * page_size)) image
	modprobe -qa loop dm-delay || true
	loop=$(losetup -f --show image)
	dmsetup create "$name" --table "0 $((14 * page_size / 512)) delay $loop 0 0 $loop 0 150"
	dmsetup mknodes "$name"
	misses=$(touch_trace 1 wsclock 8 backing_file "/dev/mapper/$name" params/tau 0 <trace)
	dmsetup remove --deferred "$name"
	losetup -d "$loop"
	same "$(pagelab sim --csv --sampled --tick 1 --policy wsclock --param tau=0 --frames 8 trace |
		column misses)" "$misses"
}

test_replay_agrees_at_every_reference() {
	pagelab gen zipf --pages 50 --count "$((count / 2))" --writes 0.3 >trace
	for tracking in hardware software; do
		set -- --tick 30 --set tracking=$tracking --policy lru,clock,wsclock,sieve,lirs,opt
		replay_agrees --sampled "$@" --frames 12 --set readahead=2 --set page_buffer=2 --set cluster=4 trace
		replay_agrees --sampled "$@" --frames 20 --set allocation=global trace trace
	done
}

test_replay_agrees_for_every_policy() {
	pagelab gen zipf --pages 30 --count "$((count / 4))" --writes 0.3 >trace
	replay_agrees --sampled --tick 30 --policy all --frames 9 trace
}

test_every_counter_and_step_is_the_simulators() {
	pagelab gen zipf --pages 12 --count 60 --writes 0.3 >trace
	for tracking in hardware software; do
		set -- --sampled --tick 9 --set tracking=$tracking --policy arc,aging --frames 4 trace
		alike "$(pagelab sim --steps "$@")" "$(pagelab replay --steps "$@")"
		alike "$(pagelab sim --csv "$@" | column hits)" "$(pagelab replay --csv "$@" | column hits)"
	done
}

run_tests
