#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "make soak", in a guest.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

test_no_wrong_byte_under_changes_and_kills() {
	soak "${SOAK_SECONDS:-1200}" >&3
}

# Free memory, with what the allocators only keep at hand.
free_kib() {
	sync
	echo 3 >/proc/sys/vm/drop_caches
	sleep 2
	awk '/^(MemFree|Cached|Buffers|SReclaimable):/ { kib += $2 } $1 == "count:" { kib += 4 * $2 }
		END { print kib }' /proc/meminfo /proc/zoneinfo
}

cycle() {
	rmmod pagelab
	insmod "$PAGELAB_KO" backing_file="$PWD/file" frames=200 policy=arc
	echo 1 >/sys/class/pagelab/add
	echo pool >/sys/class/pagelab_pool/add
	echo pool >/sys/class/pagelab/pagelab1/pool
	echo 20 >/sys/class/pagelab/pagelab0/page_buffer
	dd if=/dev/zero of=/dev/pagelab0 bs=1M count=1 conv=notrunc status=none
}

# One page a cycle would be 400 KiB.
test_100_loads_leak_no_memory() {
	local before lost

	truncate -s 1M file
	for _ in {1..30}; do cycle; done
	before=$(free_kib)
	for _ in {1..100}; do cycle; done
	lost=$((before - $(free_kib)))
	echo "$lost KiB less free after 100 cycles" >&3
	holds "$lost < 400"
}

exec 3> >(sed -u 's/^/# /')
run_tests
