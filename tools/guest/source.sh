#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Prints a folder with Linux 6.12's tarball, kselftest headers and checkpatch.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

dir=$cache/source
lock_cache source
if [ ! -e "$dir/ready" ]; then
	say "fetching linux-source-6.12"
	rm -rf "$dir"
	unpack "$dir/package" linux-source-6.12
	mv "$dir/package/usr/src/linux-source-6.12.tar.xz" "$dir/linux.tar.xz"
	rm -r "$dir/package"
	tar -C "$dir" -xf "$dir/linux.tar.xz" --strip-components=1 \
		linux-source-6.12/scripts/{checkpatch.pl,spelling.txt,const_structs.checkpatch} \
		linux-source-6.12/tools/testing/selftests/kselftest{,_harness}.h
	touch "$dir/ready"
fi
echo "$dir"
