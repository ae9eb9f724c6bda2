#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Prints a folder with Linux 6.12's tarball, kselftest headers and checkpatch.
# LINUX_SOURCE names a source tree to use instead, where Debian's cannot be fetched.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tools/guest/debian.sh
. "$guest_dir/debian.sh"

harness=tools/testing/selftests/kselftest_harness.h
if [ -n "${LINUX_SOURCE:-}" ]; then
	[ -e "$LINUX_SOURCE/$harness" ] || die "LINUX_SOURCE=$LINUX_SOURCE has no $harness"
	realpath "$LINUX_SOURCE"
	exit
fi

dir=$cache/source
lock_cache source
if [ ! -e "$dir/ready" ]; then
	can_fetch || die "the tests need the kernel's $harness:" \
			 "give LINUX_SOURCE=DIR, a source tree of Linux 6.12 or newer"
	say "fetching linux-source-6.12"
	rm -rf "$dir"
	unpack "$dir/package" trixie "$host_arch" linux-source-6.12
	mv "$dir/package/usr/src/linux-source-6.12.tar.xz" "$dir/linux.tar.xz"
	rm -r "$dir/package"
	tar -C "$dir" -xf "$dir/linux.tar.xz" --strip-components=1 \
		linux-source-6.12/scripts/{checkpatch.pl,spelling.txt,const_structs.checkpatch} \
		linux-source-6.12/tools/testing/selftests/kselftest{,_harness}.h
	touch "$dir/ready"
fi
echo "$dir"
