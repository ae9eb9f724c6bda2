#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# fio, bpftrace and seccomp filters, which need a stock kernel. The checking kernel has no BPF.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"
# shellcheck source=selftests/lib/manual.sh
. "$selftests/lib/manual.sh"

test_fio_verifies_on_the_device_and_then_on_the_file() {
	local job=(fio --name=job --size=$((2048 * page_size)) --bs="$page_size" --rw=randwrite
		   --verify=crc32c --invalidate=0 --fadvise_hint=0) node

	node=$(pagelab create --size $((2048 * page_size)) --frames 256 file)
	"${job[@]}" --ioengine=mmap --filename="$node"
	holds "$(cat "/sys/class/pagelab/${node#/dev/}/stats/evictions") >= 1792"
	pagelab destroy "$node"
	"${job[@]}" --ioengine=psync --filename=file --verify_only
}

# The sum of a map's values, or of a histogram's counts.
total() {
	jq -s --arg map "@$1" '[.[].data | objects | .[$map] // empty | .. |
		(objects | .count // empty), (select(type == "object" and .count == null) | .[] | numbers)] +
		[.[].data | objects | .[$map] | numbers] | add' events
}

# One bpftrace runs all of them, since it is slow to start.
test_bpftrace_counts_what_the_counters_do() {
	local node stats pair

	node=$(pagelab create --size $((16 * page_size)) --frames 8 --policy fifo \
		--set page_buffer=2 --set tracking=exact file)
	stats=/sys/class/pagelab/${node#/dev/}/stats
	grep -hv '^#!' "$top"/tools/bpftrace/*.bt | sed 's/^END$/interval:s:9999/' >all.bt
	for event in miss evict writeback reference tick rescue dirty; do
		echo "tracepoint:pagelab:pagelab_$event /args->dev == ${node#/dev/pagelab}/ { @$event = count(); }"
	done >>all.bt
	cat >work <<-END
		cat $node $node >/dev/null
		dd if=$node of=/dev/null bs=$page_size skip=9 count=3 2>/dev/null
		dd if=/dev/zero of=$node bs=$page_size count=16 conv=notrunc,fsync 2>/dev/null
		dd if=$node of=/dev/null bs=1k count=2 2>/dev/null
		echo 1 >$stats/../tick
	END
	bpftrace -f json -o events -c "/bin/sh work" all.bt

	for pair in miss:misses evict:evictions writeback:writebacks reference:hits tick:ticks \
		    rescue:rescues dirty:dirtied latency_us:misses misses_by_process:misses; do
		holds "$(cat "$stats/${pair#*:}") > 0"
		alike "$(cat "$stats/${pair#*:}")" "$(total "${pair%:*}")"
	done
	same $(($(cat "$stats/misses") + $(cat "$stats/hits") + $(cat "$stats/rescues"))) "$(total references)"
	same $(($(cat "$stats/misses") - 16)) "$(total refault_us)"
	pagelab destroy "$node"
}

test_the_manual_shows_what_the_scripts_print() {
	ln -s "$top/build" "$top/tools" .
	follow "$top/Documentation/tracing.rst" '#'
}

test_a_program_that_forbids_sockets_still_forks_and_exits() {
	refuses 0 "1 forked children were not paged" pagelab run -- use_memory malloc 40 seccomp fork
}

run_tests
