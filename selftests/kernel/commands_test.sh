#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The commands for devices.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

test_create_record_stat_list_and_destroy() {
	local node

	node=$(pagelab create --size $((4 * page_size)) --frames 2 --policy fifo --set tracking=exact file)
	has "$node,$((4 * page_size)),2,0,0,fifo,exact,,$PWD/file" "$(pagelab list --csv)"
	pagelab record -o trace "$node" -- sh -c "dd if=$node bs=$page_size count=3
		echo x | dd of=$node conv=notrunc"
	same "0,1,2,0 w" "$(paste -sd, trace)"
	same "4,2,1,0,0,2,0,0 0,0,0,0,0,2,0,0" \
		"$(pagelab stat --csv --count 2 --interval 0.1 "$node" | tail -n 2 | paste -sd ' ')"
	exec 3<"$node"
	refuses 1 "open or mapped" pagelab destroy "$node"
	exec 3<&-
	pagelab destroy "$node"
	refuses 1 "there is no $node" pagelab stat "$node"
	same x "$(head -c 1 file)"
}

test_a_create_that_fails_leaves_nothing() {
	local before

	before=$(pagelab list)
	echo precious >file
	refuses 1 "exists, and is left" pagelab create --size 1M file
	refuses 1 "Is a directory" pagelab create .
	same precious "$(cat file)"
	same "$before" "$(pagelab list)"
}

test_sqlite_on_a_device_keeps_its_rows() {
	local node

	sqlite3 db 'create table t(a); insert into t select randomblob(500) from generate_series(1, 200)'
	node=$(pagelab create --frames 8 db)
	sqlite3 "$node" 'create table if not exists t(a); delete from t where rowid = 1'
	pagelab destroy "$node"
	same "ok 199" "$(sqlite3 db 'pragma integrity_check; select count(*) from t' | paste -sd ' ')"
}

test_a_read_only_device_cannot_change_its_file() {
	local node

	echo precious >file
	refuses 2 "--size makes a new one" pagelab create --read-only --size 1M other
	node=$(pagelab create --read-only file)
	same precious "$(cat "$node")"
	refuses 1 "Read-only file system" dd if=/dev/zero of="$node" count=1 conv=notrunc
	pagelab destroy "$node"
	same precious "$(cat file)"
}

test_lost_events_are_reported() {
	local node

	node=$(pagelab create --size $((2048 * page_size)) --set direct_io=0 file)
	# shellcheck disable=SC2016
	refuses 1 "events were lost" pagelab record --buffer 4K -o trace "$node" -- \
		sh -c 'kill -STOP $PPID; cat '"$node"'; kill -CONT $PPID'
	has "# incomplete" "$(tail -n 1 trace)"
	pagelab destroy "$node"
}

test_a_hangup_ends_a_recording_as_ctrl_c_does() {
	local node signal instances

	instances=$(ls /sys/kernel/tracing/instances)
	node=$(pagelab create --size $((64 * page_size)) --frames 4 file)
	for signal in INT HUP; do
		: >said
		env --default-signal pagelab record -o trace "$node" 2>said &
		eventually grep -q Ctrl-C said
		cat "$node" >/dev/null
		kill -$signal $!
		wait $!
		same 64 "$(wc -l <trace)"
		same "$instances" "$(ls /sys/kernel/tracing/instances)"
	done
	pagelab destroy "$node"
}

test_stat_counts_across_a_reset() {
	local node

	node=$(pagelab create --size $((8 * page_size)) --frames 2 file)
	cat "$node" >/dev/null
	echo 1 >"/sys/class/pagelab/${node##*/}/reset"
	cat "$node" >/dev/null
	pagelab stat --csv --interval 0.2 "$node" >lines &
	eventually grep -q '^8,' lines
	kill -STOP $!
	cat "$node" >/dev/null
	echo 1 >"/sys/class/pagelab/${node##*/}/reset"
	cat "$node" >/dev/null
	kill -CONT $!
	eventually add_up_to 24
	kill $!
	pagelab destroy "$node"
}

add_up_to() { same "$1" $(($(column misses <lines | tr ' ' +))); }

test_messages_name_the_next_step() {
	refuses 1 "try sudo" setpriv --reuid 65534 --clear-groups /proc/self/fd/3 replay --refs 1 \
		3<"$top/build/pagelab"
	refuses 1 "mount -t debugfs" unshare -m sh -c \
		'umount -l /sys/kernel/debug; pagelab replay --steps --refs 1'
}

run_tests
