#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "make bench". As root with the module loaded, it measures this machine, and
# otherwise a guest. ROWS picks rows, and ROUNDS says how often each runs.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)
rows=" ${ROWS:-sim instructions cached disk scan threads growth attach ticks thrashing idle} "
work=$(mktemp -d "${TMPDIR:-/var/tmp}/pagelab-bench.XXXXXX")
disk=${work##*/}
kernel=${KERNEL:-6.12}
loop=''

clean_up() {
	[ -z "$loop" ] || { dmsetup remove "$disk"; losetup -d "$loop"; rm -f "/dev/mapper/$disk"; }
	rm -r "$work"
}
trap clean_up EXIT
cd "$work"

# in_guest [OPTION] VARIABLES: runs this script again in a guest.
in_guest() {
	"$top/tools/guest/run.sh" "${@:1:$#-1}" -m 3G -t 3000 "$kernel" \
		"${*: -1} ${top@Q}/tools/bench/bench.sh"
}

# Counts the module's work items that run in three seconds after a device was used.
idle() {
	local tracing=/sys/kernel/tracing/instances/$disk node

	node=$("$top/build/pagelab" create --frames 16 file)
	dd if=/dev/zero of="$node" bs=1M count=1 conv=notrunc status=none
	exec 3<"$node"
	mkdir "$tracing"
	echo 1 >"$tracing/events/workqueue/workqueue_execute_start/enable"
	sleep 3
	echo "An idle device, open but not mapped: $(grep -c '\[pagelab\]' "$tracing/trace") wake-ups in 3 s"
	rmdir "$tracing"
	exec 3<&-
	"$top/build/pagelab" destroy "$node"
}

if [[ $rows == *" sim "* ]]; then
	"$top/build/bench" sim
	rm -r ./*
	rows=${rows/ sim / }
fi

# Only an emulator can count instructions, so this row has a guest of its own on any machine.
if [[ $rows == *" instructions "* && -z ${BARE_KO:-} ]]; then
	bare=$("$top/tools/bench/bare/build.sh" "$kernel")
	echo "Counting instructions: a millisecond stands for a million of them"
	in_guest -i "BARE_KO=${bare@Q} ROWS='instructions resident' ROUNDS=${ROUNDS:-3}"
	rows=${rows/ instructions / }
fi
[ -n "${rows// /}" ] || exit 0

if [ ! -w /sys/class/pagelab/add ]; then
	GUEST_THREADS=multi in_guest "ROWS='$rows' ROUNDS=${ROUNDS:-5}"
	exit
fi

echo "Linux $(uname -r), $(nproc) CPUs"
mountpoint -q /sys/fs/cgroup || mount -t cgroup2 none /sys/fs/cgroup
bytes=$((16384 * $(getconf PAGESIZE)))
head -c $bytes /dev/zero >file
[ -z "${BARE_KO:-}" ] || insmod "$BARE_KO" path="$PWD/file"
truncate -s $bytes image
modprobe -a loop dm-delay
loop=$(losetup -f --show image)
dmsetup create "$disk" --table "0 $((bytes / 512)) delay $loop 0 5"
dmsetup mknodes "$disk"
ln -s "/dev/mapper/$disk" delayed

read -ra names <<<"${rows/ idle / }"
"$top/build/bench" "${names[@]}"
[[ $rows != *" idle "* ]] || idle
