#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Loading and unloading. These take the module away from everyone, so they run in a guest only.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

sys=/sys/class/pagelab/pagelab0

reload() {
	[ ! -e /sys/module/pagelab ] || eventually rmmod pagelab
	insmod "$PAGELAB_KO" "$@"
}

test_parameters_set_up_pagelab0() {
	truncate -s 1M file
	reload backing_file="$PWD/file" frames=256 policy=aging
	same "$PWD/file 256 aging 1048576" "$(cd $sys && cat backing_file frames policy size | paste -sd ' ')"
	refuses 1 "in use" rmmod pagelab 3</dev/pagelab0
	reload
}

test_bad_parameters_load_nothing() {
	eventually rmmod pagelab
	refuses 1 "Invalid parameters" insmod "$PAGELAB_KO" frames=0
	refuses 1 "Invalid parameters" insmod "$PAGELAB_KO" policy=nonesuch
	refuses 1 "Is a directory" insmod "$PAGELAB_KO" backing_file=/
	has "no such policy; there are fifo" "$(dmesg)"
	[ ! -e /dev/pagelab0 ]
	refuses 1 "modprobe pagelab" pagelab replay --refs 1
	# shellcheck disable=SC2016
	refuses 1 "refuses unsigned modules" unshare -m sh -c 'mount -t tmpfs none /sys/module
		mkdir -p "$0"; echo Y >"$0/sig_enforce"; pagelab list' /sys/module/module/parameters
	reload
}

test_rmmod_fails_while_a_page_cannot_be_written() {
	local holder

	truncate -s $((2 * page_size)) file
	reload backing_file="$PWD/file"
	holder=$(scribble /dev/pagelab0 x nothing)
	truncate -s 0 file
	kill -KILL "$holder"
	eventually grep -qv '^0$' $sys/stats/io_errors
	refuses 1 "in use" rmmod pagelab
	truncate -s $((2 * page_size)) file
	reload
	same "" "$(tr -d x <file)"
}

# The host has built these, from the skeleton and from cases/wild.c.
test_a_users_policy_loads_pages_and_is_pinned_while_in_use() {
	local built=${PAGELAB_KO%/*}-policies

	insmod "$built/mine/mine.ko"
	has " mine" "$(cat $sys/available_policies)"
	pagelab gen zipf --count 300 --writes 0.3 >trace
	alike "$(pagelab sim --csv --frames 9 trace | cut -d, -f2-5)" \
	      "$(pagelab replay --csv --frames 9 --policy mine trace | cut -d, -f2-5)"
	echo mine >$sys/policy
	refuses 1 "in use" rmmod mine
	echo clock >$sys/policy
	rmmod mine
	[[ $(cat $sys/available_policies) != *mine* ]]

	insmod "$built/wild/wild.ko"
	pagelab replay --csv --frames 9 --policy wild trace >out
	alike "$(column evictions <out)" "$(column fallbacks <out)"
	rmmod wild
}

# The "compiler" hands over a policy called mine that is not the kernel's.
test_check_names_the_first_difference() {
	local built=${PAGELAB_KO%/*}-policies

	insmod "$built/mine/mine.ko"
	# shellcheck disable=SC2016
	printf '#!/bin/sh\nwhile [ "$1" != -o ]; do shift; done; cp %s "$2"\n' "$built/other.so" >cc
	chmod +x cc
	refuses 1 "first differs at reference 6 (5) of refs:
  kernel:    5 misses, 0 write-backs, last victim 3
  simulator: 5 misses, 0 write-backs, last victim 2" env CC=./cc \
		pagelab replay --check --frames 3 --policy "$built/mine/mine.c" --refs '1 2 3 4 2 5 2'
	eventually rmmod mine
}

run_tests
