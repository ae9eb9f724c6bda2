#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The commands for devices and programs.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

lines=${PAGELAB_SLOW:+1000}
lines=${lines:-8000}

# sql_for ROWS
sql_for() {
	echo "create table t(k integer primary key, v);
	with recursive n(i) as (select 1 union all select i + 1 from n where i < $1)
	insert into t select i * 7919 % 100003, printf('%.200c', 'v') from n;
	select count(*), sum(k) from t;"
}

# With a quarter of the heap pages that it touches.
same_with_a_quarter() {
	"$@" >expected
	pagelab run --frames 50000 --set direct_io=0 --csv -o counts -- "$@" >/dev/null
	pagelab run --frames $(($(column misses <counts) / 4)) --set direct_io=0 --csv -o counts -- "$@" |
		cmp - expected
	holds "$(column writebacks <counts) > 0"
}

test_run_sort() {
	pagelab gen uniform --pages 1000000 --count "$lines" >numbers
	same_with_a_quarter sort -n numbers
}

test_run_sqlite3() {
	same_with_a_quarter sqlite3 :memory: "$(sql_for $((lines / 8)))"
}

test_run_python3() {
	same_with_a_quarter /usr/bin/python3 -S -c '
import _thread
done = _thread.allocate_lock(); done.acquire()
_thread.start_new_thread(lambda: (print(sum(len(str(i)) for i in range(3000))), done.release()), ())
done.acquire()'
}

test_run_bash_and_its_children_get_their_own_heaps() {
	# shellcheck disable=SC2016
	same_with_a_quarter bash -c 'for i in {1..300}; do a[i]=parent$i; done
		(for i in {1..300}; do a[i]=child; done; echo "${a[7]}")
		echo "$(echo "${a[8]}" | tr a-z A-Z)" "${a[@]}"; exec sort <<<"after exec"'
}

test_run_has_the_new_of_a_program_that_loads_cxx_late() {
	pagelab run --csv -o counts -- late_new
	holds "$(column heap_pages <counts) * $page_size >= 16 * 2 ^ 20"
}

test_run_keeps_the_exit_status() {
	refuses 7 misses pagelab run -- sh -c 'exit 7'
	# shellcheck disable=SC2016
	refuses 143 misses pagelab run sh -c 'kill $$'
}

test_run_refuses_what_it_cannot_measure() {
	cp /bin/true setuid
	chmod u+s setuid
	refuses 1 "is setuid" pagelab run -- ./setuid
	refuses 1 "statically linked" pagelab run -- /sbin/ldconfig --version
	refuses 1 "cannot find a program" pagelab run -- nonesuch
	refuses 2 "needs the future" pagelab run --policy opt -- true
}

test_a_recorded_trace_predicts_a_live_run() {
	local run=(--frames 24 --policy lru --set direct_io=0) live predicted sql

	# Exact tracking takes a fault for each reference, and a row makes some 600 of them.
	sql=$(sql_for $((page_size / 20)))
	pagelab record "${run[@]}" -o trace -- sqlite3 :memory: "$sql"
	has lirs "$(pagelab compare --frames 24 trace)"
	pagelab run "${run[@]}" --set tracking=exact --csv -o counts -- sqlite3 :memory: "$sql"
	live=$(column misses <counts)
	predicted=$(pagelab sim "${run[@]}" --csv trace | column misses)
	holds "$live > 100 && ($predicted / $live - 1) ^ 2 < 0.05 ^ 2"
}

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

test_messages_name_the_next_step() {
	refuses 1 "try sudo" setpriv --reuid 65534 --clear-groups /proc/self/fd/3 replay --refs 1 \
		3<"$top/build/pagelab"
	refuses 1 "mount -t debugfs" unshare -m sh -c \
		'umount -l /sys/kernel/debug; pagelab replay --steps --refs 1'
}

run_tests
