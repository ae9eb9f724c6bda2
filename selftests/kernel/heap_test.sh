#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "run" and "record" with the heaps of a program and its children.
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

# run_with FRAMES COMMAND...: leaves the counters in "counts", and the messages in "said".
run_with() {
	pagelab run --frames "$1" --csv -o counts -- "${@:2}" 2>said || fail "$(cat said)"
}

test_programs_that_a_program_starts_share_its_frames() {
	printf '#!/bin/sh\nuse_memory malloc 300 & use_memory new 300; wait\n' >script
	chmod +x script
	run_with 64 timeout 300 ./script
	holds "$(column misses <counts) >= 600 && $(column resident <counts) <= 64"
	same "" "$(cat said)"
}

test_a_program_is_paged_as_another_user() {
	chmod 755 .
	cp "$top"/build/{pagelab,libpagelab-heap.so,selftests/programs/use_memory} .
	TMPDIR=/tmp ./pagelab run --user nobody --csv -o counts -- sh -c 'id -un; ./use_memory malloc 300' >out
	same nobody "$(cat out)"
	holds "$(column misses <counts) >= 300"
	refuses 2 "no user called nonesuch" pagelab run --user nonesuch -- true
}

test_what_was_not_paged_is_named() {
	cp /bin/true setuid
	chown nobody setuid
	chmod u+s setuid
	run_with 1024 sh -c '/sbin/ldconfig --version; ./setuid; env -i /bin/false; own_malloc
		use_memory mmap 3000; ulimit -v 1000000; uname'
	has "ldconfig was not paged: it is static" "$(cat said)"
	has "setuid was not paged" "$(cat said)"
	has "false was not paged" "$(cat said)"
	has "own_malloc was not paged: it has a malloc of its own" "$(cat said)"
	has "use_memory also had" "$(cat said)"
	has "uname was not paged: it may not map that much" "$(cat said)"
	same 6 "$(wc -l <said)"
	run_with 1024 use_memory shared 3000
	has "use_memory also had" "$(cat said)"
}

# The parent fills the pages and reads them, and the child reads, fills and reads its own.
test_a_fork_copies_the_heap_without_a_reference() {
	local direct_io

	for direct_io in 0 1; do
		pagelab run --frames 32 --policy fifo --set direct_io=$direct_io --csv -o counts -- \
			use_memory malloc 400 fork fork
		holds "$(column misses <counts) >= 9 * 400 && $(column misses <counts) < 9.5 * 400"
	done
}

test_no_kind_of_child_can_change_its_parents_heap() {
	run_with 16 use_memory malloc 40 _Fork clone thread fork fork
	same "" "$(cat said)"
}

test_a_trace_keeps_the_heaps_of_successive_programs_apart() {
	pagelab record -o trace -- sh -c 'use_memory malloc 200; use_memory malloc 200; true'
	holds "$(cut -d' ' -f1 trace | sort -u | wc -l) >= 400"
}

test_a_fork_takes_no_memory_for_the_heap() {
	local pages=$(((24 << 20) / page_size)) group=/sys/fs/cgroup

	unshare -m bash -ec "mount -t cgroup2 none $group 2>/dev/null || true
		echo +memory >$group/cgroup.subtree_control
		mkdir $group/fork; trap 'rmdir $group/fork' EXIT
		echo 16M >$group/fork/memory.max
		(echo 0 >$group/fork/cgroup.procs
		 exec pagelab run --frames 64 --set cluster=16 -- perl -e \
			'vec(\$x, $pages * $page_size, 8) = 1; exit system(\"true\")')"
}

test_a_child_that_gets_no_slot_is_right_and_is_named() {
	(ulimit -f $((64 << 10)); pagelab run --heap 64M -o counts -- use_memory malloc 50 fork 2>said)
	has "too many processes had heaps" "$(cat said)"
	has "1 forked children were not paged" "$(cat said)"
}

test_a_child_may_outlive_the_run() {
	local before

	before=$(pagelab list)
	mkfifo go
	# shellcheck disable=SC2016
	run_with 64 bash -c 'a=kept; (touch ready; read -r <go; echo "$(echo $a)" >result) &
		until [ -e ready ]; do sleep 0.1; done'
	echo >go
	has "bash is still running" "$(cat said)"
	eventually grep -qx kept result
	eventually devices_are "$before"
}

test_a_buffer_can_be_registered_with_io_uring() {
	run_with 16 use_memory malloc 100 uring fork thread fork
	has "pages were not paged any more once they were registered with io_uring" "$(cat said)"
}

run_tests
