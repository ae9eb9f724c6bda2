#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Policy "linux": a trace under the kernel's own reclaim, in a memory cgroup.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

cgroups=/sys/fs/cgroup
lru_gen=/sys/kernel/mm/lru_gen/enabled
linux=(pagelab replay --csv --policy linux)

no_cgroup_is_left() { ! compgen -G "$cgroups/pagelab*"; }
a_run_is_under_way() { grep -q . "$cgroups"/pagelab*/cgroup.procs; }

machine_settings() {
	grep -s '' /sys/kernel/mm/lru_gen/* /sys/block/*/queue/read_ahead_kb /proc/sys/vm/dirty_* \
		/proc/sys/vm/swappiness /sys/kernel/debug/fault_around_bytes \
		$cgroups/cgroup.subtree_control || true
}

# A scan is what read-ahead would shorten most.
test_the_cgroup_holds_the_frames_and_a_miss_reads_one_page() {
	local before

	before=$(machine_settings)
	pagelab gen loop --pages 300 --count 900 >trace
	"${linux[@]}" --frames 310 trace >fits
	same 300 "$(column misses <fits)"
	same 300 "$(column resident <fits)"
	"${linux[@]}" --frames 200 trace >short
	holds "$(column misses <short) >= $(pagelab sim --csv --policy opt --frames 200 trace | column misses)"
	holds "$(column resident <short) <= 202 && $(column resident <short) >= 100"
	holds "$(column read_ios <short) - $(column misses <short) < 8"
	same "$before" "$(machine_settings)"
	no_cgroup_is_left
}

# The hot pages are only ever touched while they are mapped, so FIFO keeps losing them. At this
# size the multi-generational LRU often does too.
test_linux_sees_the_accessed_bits() {
	if [ -e $lru_gen ]; then
		before=$(cat $lru_gen)
		trap 'echo $before >$lru_gen' EXIT
		echo n >$lru_gen
	fi
	awk 'BEGIN { for (i = 0; i < 3000; i++) print 200 + i "\n" i % 200 }' >trace
	same "4000 3200" "$(pagelab sim --csv --policy fifo,lru --frames 700 trace | column misses)"
	holds "$("${linux[@]}" --frames 700 trace 2>err | column misses) < 3800"
	has "multi-generational LRU is off" "$(cat err)"
}

test_writes_are_counted() {
	"${linux[@]}" --frames 200 --refs '1w 2 3w 1w 4' >out
	same 4 "$(column misses <out)"
	same 2 "$(column dirtied <out)"
	same 2 "$(($(column dirty <out) + $(column writebacks <out)))"
}

test_compare_ranks_it_and_says_which_reclaim_it_was() {
	local state=off

	(($(cat $lru_gen 2>/dev/null) + 0 & 1)) && state=on
	pagelab gen loop --pages 200 --count 400 >trace
	pagelab compare --kernel --csv --policy linux,lru --frames 256 trace >out 2>err
	has "multi-generational LRU is $state" "$(cat err)"
	has linux,256,400,200, "$(cat out)"
	has lru,256,400,200, "$(cat out)"
}

test_a_killed_run_leaves_no_cgroup() {
	local signal

	pagelab gen loop --pages 300 --count 1000000 >trace
	for signal in KILL TERM; do
		setsid "${linux[@]}" --frames 128 trace &
		eventually a_run_is_under_way
		# First the command alone, and then its whole process group.
		if [ $signal = KILL ]; then kill -KILL $!; else kill -TERM -- -$!; fi
		wait $! || true
		eventually no_cgroup_is_left
	done
}

test_the_next_run_removes_what_a_killed_sweeper_left() {
	mkdir $cgroups/pagelab-linux-1
	"${linux[@]}" --frames 200 --refs 1
	no_cgroup_is_left
}

test_it_says_why_it_cannot_run() {
	refuses 2 "128 frames or more" "${linux[@]}" --frames 127 --refs 1
	refuses 2 "takes one trace" "${linux[@]}" --frames 200 --steps --refs 1
	refuses 2 "takes no --set" "${linux[@]}" --frames 200 --set readahead=1 --refs 1
	refuses 2 "no device has policy linux" pagelab run --policy linux -- true
	refuses 1 "is in memory" env TMPDIR=/dev/shm "${linux[@]}" --frames 200 --refs 1
	refuses 1 "cgroup v2, which is not mounted" unshare -m sh -c \
		"umount $cgroups; ${linux[*]} --frames 200 --refs 1"

	trap 'echo +memory >$cgroups/cgroup.subtree_control' EXIT
	echo -memory >$cgroups/cgroup.subtree_control
	refuses 1 "memory controller, which is switched off" "${linux[@]}" --frames 200 --refs 1
	same "" "$(grep memory $cgroups/cgroup.subtree_control)"
}

run_tests
