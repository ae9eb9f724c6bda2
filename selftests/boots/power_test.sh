#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What is on the disk after a guest has gone. It runs on the host, for the kernel in KERNEL.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

PATH=$PATH:/usr/sbin:/sbin

# scribbled NAME HOW DIRECT_IO: a command that leaves a sparse file's pages mapped.
scribbled() {
	echo "truncate -s 1M /scratch/$1; sync
		build/selftests/programs/scribble \
			\$(pagelab create --frames 100 --set direct_io=$3 /scratch/$1) x $2"
}

boot() {
	(cd "$top" && tools/guest/run.sh -d "$OLDPWD/disk" "${@:2}" "$KERNEL" "$1")
	# Replays the journal. 1 means that it had to.
	e2fsck -fy disk || [ $? = 1 ]
}

bytes_saved() {
	debugfs -R "cat $1" disk 2>/dev/null | tr -dc x | wc -c
}

test_what_was_synced_survives_a_power_cut() {
	boot "$(scribbled a msync 1); $(scribbled b fsync 0); $(scribbled c nothing 1)
		echo cut; sleep 60; exit 1" -k cut
	same 1048576 "$(bytes_saved a)"
	same 1048576 "$(bytes_saved b)"
	holds "$(bytes_saved c) < 1048576"
}

# Each database has said that its 12th transaction is committed, and is in the middle of more.
test_databases_survive_a_power_cut() {
	local name

	# shellcheck disable=SC2016
	boot 'PATH=$PWD/build/selftests/programs:$PATH; cd /scratch; mkdir lmdb; lmdb_work lmdb 1
		touch delete wal; sync
		commits() {
			echo "pragma journal_mode=$1; pragma mmap_size=100000000; create table t(a, b);
				create index i on t(a); pragma wal_autocheckpoint=20;"
			seq -f "insert into t select random(), randomblob(900) from generate_series(1, 20);
				select %g;" 5000
		}
		for name in delete wal; do
			commits $name | pagelab run --frames 8 --file $name -- sqlite3 $name >/tmp/$name &
		done
		pagelab run --frames 8 --file lmdb -- lmdb_work lmdb 5000 >/tmp/lmdb &
		for name in delete wal lmdb; do
			until grep -qx 12 /tmp/$name; do sleep 0.2; done
		done
		echo cut; sleep 60; exit 1' -k cut
	mkdir saved
	debugfs -R "rdump / saved" disk 2>/dev/null
	for name in delete wal; do
		same "ok 1|0" "$(sqlite3 saved/$name 'pragma integrity_check;
			select count(*) >= 240, count(*) % 20 from t' | xargs)"
	done
	holds "$(lmdb_work saved/lmdb) >= 12"
}

test_a_synced_size_survives_a_power_cut() {
	boot 'cd /scratch; seq 100000 >short; touch long; sync
		pagelab run --file short --file long -- sh -c "truncate -s 5 short; seq 100000 >long
			sync short long; echo cut; sleep 60"; exit 1' -k cut
	debugfs -R "cat long" disk 2>/dev/null | cmp - <(seq 100000)
	same "1 2 3" "$(debugfs -R "cat short" disk 2>/dev/null | xargs)"
}

test_dirty_pages_survive_a_shutdown() {
	boot "$(scribbled a nothing 1); $(scribbled b nothing 0)"
	same 1048576 "$(bytes_saved a)"
	same 1048576 "$(bytes_saved b)"
}

# The copy of memory goes to a swap file, and the guest is not resumed from it.
test_dirty_pages_survive_a_hibernation() {
	# shellcheck disable=SC2016
	boot "$(scribbled a nothing 1)"'
		fallocate -l 1G /scratch/swap; chmod 600 /scratch/swap; mkswap -q /scratch/swap
		swapon /scratch/swap
		filefrag -b"$(getconf PAGESIZE)" -e /scratch/swap | awk "\$1 == \"0:\" { print \$4 + 0 }" \
			>/sys/power/resume_offset
		cat /sys/block/vda/dev >/sys/power/resume
		echo 0 >/job/status
		echo shutdown >/sys/power/disk; echo disk >/sys/power/state
		exit 1' -t 200
	same 1048576 "$(bytes_saved a)"
}

test_a_page_that_cannot_be_written_costs_a_shutdown_no_other() {
	boot "$(scribbled a nothing 0); truncate -s 960K /scratch/a"
	same $((960 * 1024)) "$(bytes_saved a)"
}

test_a_shutdown_waits_for_a_slow_disk() {
	# shellcheck disable=SC2016
	boot 'truncate -s 1M /scratch/a; sync
		modprobe -a loop dm-delay
		loop=$(losetup -f --show /scratch/a)
		dmsetup create slow --table "0 2048 delay $loop 0 0 $loop 0 8000 $loop 0 0"
		build/selftests/programs/scribble \
			"$(pagelab create --frames 256 --set direct_io=0 /dev/dm-0)" x nothing'
	same 1048576 "$(bytes_saved a)"
}

run_tests
