#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "run" and "record" with a program's files.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

usual_devices=$(pagelab list)

nothing_is_left() {
	devices_are "$usual_devices"
	same "" "$(grep ' pagelab ' /proc/mounts)$(find /sys/class/pagelab_pool -name 'lease*')"
}

# sized PAGES FILE...
sized() { truncate -s $(($1 * page_size)) "${@:2}"; }

# Under LRU in six frames, "a b a" misses on all of its 4 + 3 + 4 pages, and "a b b" on 4 + 3.
test_files_share_the_frames_under_one_policy() {
	mkdir data data/deeper
	sized 4 data/a
	sized 3 data/b data/deeper/c
	pagelab run --policy lru --frames 6 --file data --file data/a --csv -o counts -- \
		sh -c 'cat data/a data/b data/a | cat' >/dev/null
	same "data/a data/b total" "$(column file <counts)"
	same "8 3 11" "$(column misses <counts)"
	same "4 2 6" "$(column resident <counts)"
	same "6 6 6" "$(column share <counts)"
	pagelab run --policy lru --frames 6 --file data -o counts -- \
		sh -c 'cat data/a data/b data/b | cat' >/dev/null
	same 7 "$(awk '$1 == "misses" { print $2 }' counts)"
	nothing_is_left
}

test_a_recording_of_several_files_predicts_their_misses() {
	local run=(--policy two_hand --param angle=90 --frames 9) reads='cat a b c a c b b a | cat'

	sized 3 a c
	sized 5 b
	pagelab record --file . -o /tmp/trace.$$ -- sh -c "$reads" >/dev/null
	has "# from 1000000000000: ./b" "$(cat /tmp/trace.$$)"
	pagelab run "${run[@]}" --file . --csv -- sh -c "$reads" 2>/tmp/counts.$$ >/dev/null
	alike "$(pagelab sim "${run[@]}" --csv /tmp/trace.$$ | column misses)" \
		"$(column misses </tmp/counts.$$ | cut -d' ' -f4)"
	rm /tmp/{trace,counts}.$$
}

test_the_heap_is_paged_only_on_request() {
	sized 1 a
	pagelab run --file a --csv -o counts -- use_memory malloc 50
	same "0 0" "$(column misses <counts)"
	pagelab run --file a --heap --csv -o counts use_memory malloc 50
	same "a (heap) total" "$(column file <counts)"
	holds "$(column misses <counts | cut -d' ' -f2) >= 50"
	refuses 139 misses pagelab run --file a --heap 2M -- use_memory malloc 5000
	nothing_is_left
}

test_a_static_program_fills_an_empty_file_as_its_owner() {
	chmod 755 .
	touch mine others
	chown nobody mine
	pagelab run --file . --user nobody -- busybox sh -c 'seq 5000 >mine; ! echo x >others'
	seq 5000 | cmp - mine
	same "nobody 0" "$(stat -c %U mine) $(stat -c %s others)"
}

test_what_cannot_be_paged_is_refused() {
	sized 1 a b
	mkdir empty many
	touch many/{1..129}
	refuses 1 "has to exist" pagelab run --file nonesuch -- true
	refuses 1 "no regular file in empty" pagelab run --file empty -- true
	refuses 1 "can page 128 files" pagelab run --file many -- true
	refuses 1 "neither a regular file" pagelab run --file /dev/null -- true
	refuses 2 "at least 2" pagelab run --frames 1 --file a --file b -- true
	refuses 2 "cannot go there" pagelab run --file a -o a -- true
	refuses 1 "being paged already" pagelab run --file a -- pagelab run --file a -- true
	refuses 1 "resource busy" pagelab run --file a -- rm a
	sleep 300 3<b &
	eventually grep -qx sleep /proc/$!/comm
	refuses 1 "b is open in sleep (process $!)" pagelab run --file a --file b -- true
	kill $!
	eventually nothing_is_left
}

test_as_many_files_as_allowed_are_recorded() {
	mkdir many
	sized 1 many/{1..128}
	pagelab record --buffer 1M --file many -o trace -- sh -c 'cat many/* | cat' >/dev/null
	same 128 "$(grep -v '^#' trace | sort -u | wc -l)"
	nothing_is_left
}

test_later_openers_see_the_latest_bytes_and_the_locks() {
	local run reader

	echo old >a
	ln a link
	ln a listed
	mkfifo go
	pagelab run --file a --file listed -- bash -c 'exec 3<>a; flock 3; echo new >&3; touch ready
		read -r <go; echo end >&3' 2>said &
	run=$!
	eventually test -e ready
	same "new new" "$(cat a listed | xargs)"
	refuses 1 "" flock -n listed true
	cat link >seen &
	reader=$!
	eventually grep -q BREAKER /proc/locks
	echo >go
	wait $run $reader
	has "a has other hard links" "$(cat said)"
	same "new end" "$(xargs <seen)"
	nothing_is_left
}

test_nothing_is_lost_or_left_after_a_kill() {
	local victim

	for victim in program pagelab group; do
		: >a
		rm -f program
		# shellcheck disable=SC2016
		setsid pagelab run --frames 8 --file a -- \
			bash -c 'exec 3>a; seq 20000 >&3; echo $$ >program; exec sleep 300' &
		eventually test -s program
		echo $! >pagelab
		echo -$! >group
		kill -KILL -- "$(cat $victim)"
		wait $! || true
		eventually nothing_is_left
		seq 20000 | cmp - a
	done
}

test_a_file_stays_paged_while_a_child_has_it_open() {
	touch a
	mkfifo go
	pagelab run --file a -- bash -c 'exec 3>a; (read -r <go; echo late >>a) &' 2>said
	has "a stays paged for as long as it is open in bash" "$(cat said)"
	echo >go
	eventually nothing_is_left
	same late "$(cat a)"
}

test_a_file_can_be_opened_while_another_namespace_keeps_its_mount() {
	echo kept >a
	pagelab run --file a -- sh -c 'unshare -m sh -c "echo \$\$ >holder; exec sleep 300" &
		until [ -s holder ]; do sleep 0.1; done' 2>said
	has "another mount namespace" "$(cat said)"
	eventually timeout 1 grep -qx kept a
	kill "$(cat holder)"
	eventually nothing_is_left
}

test_the_command_cleans_up_if_its_sweeper_is_killed() {
	touch a
	# shellcheck disable=SC2016
	pagelab run --file a -- sh -c 'echo x >a; kill -KILL $(pgrep -P $PPID mount-sweeper)'
	nothing_is_left
	same x "$(cat a)"
}

test_closed_streams_do_not_end_the_paging() {
	sized 2 a
	pagelab run --file a --csv -o counts -- sh -c 'sleep 1; cat a | cat >/dev/null' <&- >&-
	same "2 2" "$(column misses <counts)"
}

test_a_write_back_that_fails_is_reported_and_tried_again() {
	mkdir small
	mount -t tmpfs -o size=$((4 * page_size)) none small
	sized 4 small/a
	head -c $((3 * page_size)) /dev/zero >small/filler
	refuses 1 "cannot write small/a back: No space" pagelab run --file small/a -- \
		sh -c "yes | head -c $((4 * page_size)) 1<>small/a"
	rm small/filler
	eventually nothing_is_left
	same $((2 * page_size)) "$(grep -c y small/a)"
	eventually umount small
}

test_a_user_cannot_append_into_the_blocks_that_are_kept_for_root() {
	local loop

	chmod 755 .
	mkdir small
	truncate -s 8M image
	mkfs.ext4 -qm 50 image
	modprobe -q loop || true
	loop=$(losetup -f --show image)
	mount "$loop" small
	losetup -d "$loop"
	install -o nobody -m 644 /dev/null small/a
	refuses 1 "No space left" pagelab run --file small/a --user nobody -- fallocate -l 4M small/a
	pagelab run --file small/a -- fallocate -l 4M small/a
	eventually umount small
}

test_sqlite_gives_the_same_answers_on_a_small_share() {
	local rows=${PAGELAB_SLOW:+300} pragma sql

	for pragma in mmap_size=0 mmap_size=100000000 journal_mode=wal; do
		sql="pragma $pragma; pragma cache_size=8; create table t(k integer primary key, v);
			insert into t select value * 7919 % 100003, printf('%.300c%d', 'v', value)
				from generate_series(1, ${rows:-2000});
			create index i on t(v); delete from t where k % 3 = 0; vacuum;
			pragma integrity_check; select count(*), sum(k), max(v) from t"
		rm -f plain paged
		touch paged
		sqlite3 plain "$sql" >expected
		pagelab run --policy s3fifo --frames 4 --file paged --csv -o counts -- \
			sqlite3 paged "$sql" | cmp - expected
		holds "$(column writebacks <counts | cut -d' ' -f1) > 8"
		same ok "$(sqlite3 paged 'pragma integrity_check')"
		alike "$(sqlite3 plain .sha3sum) $(stat -c %s plain)" \
			"$(sqlite3 paged .sha3sum) $(stat -c %s paged)"
	done
}

test_lmdb_keeps_its_records_on_a_small_share() {
	local run=(pagelab run --frames 8 --file db --)

	mkdir db plain
	lmdb_work db 1
	"${run[@]}" sh -c 'lmdb_work db 5 & lmdb_work db 5; wait $!'
	WRITEMAP=1 "${run[@]}" lmdb_work db 5
	same 16 "$("${run[@]}" lmdb_work db)"
	lmdb_work plain 16
	mdb_dump plain | grep '^ ' >records
	mdb_dump db | grep '^ ' | cmp records -
}

run_tests
