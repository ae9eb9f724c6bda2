#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# make_home.sh HOME DISK DIR: mounts a new filesystem on DIR, so that DIR/files is a folder of
# the kind HOME. A journal would not recover from write errors, so each is kept as quiet as can be.
set -eu
home=$1 disk=$2 dir=$3

case $home in
ext4 | overlay | block)
	mkfs.ext4 -qF -b 4096 -m 0 -O ^has_journal "$disk"
	mount -o errors=continue "$disk" "$dir"
	;;
xfs | overlay-xfs)
	mkfs.xfs -qfK "$disk"
	mount -t xfs -o lazytime "$disk" "$dir"
	;;
btrfs)
	mkfs.btrfs -qfK --mixed "$disk" >/dev/null
	mount -t btrfs -o commit=300 "$disk" "$dir"
	;;
tmpfs) mount -t tmpfs -o "size=$(blockdev --getsize64 "$disk")" home "$dir" ;;
*) echo "there is no home called $home" >&2; exit 1 ;;
esac

cd "$dir"
mkdir files
if [[ $home == overlay* ]]; then
	mkdir lower upper work
	mount -t overlay -o lowerdir=lower,upperdir=upper,workdir=work home files
fi
