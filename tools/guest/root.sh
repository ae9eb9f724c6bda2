#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# root.sh ARCH [test]: prints a folder with Debian's programs and libraries for a guest of
# another architecture than the host's. Its "cc" runs on the host and compiles for that guest.
# With "test", the folder also has the programs that the tests run.
set -eu
shopt -s inherit_errexit
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tools/guest/debian.sh
. "$guest_dir/debian.sh"

suite=trixie
base=(bash dash coreutils diffutils findutils grep sed mawk gzip tar util-linux mount procps
      libc-bin ncurses-base busybox-static kmod gcc libc6-dev make
      libarchive-dev libjansson-dev libcsv-dev zlib1g-dev libjemalloc-dev)
for_tests=(e2fsprogs fio bpftrace dmsetup sqlite3 python3 jq xz-utils zstd gnuplot-nox
	   xfsprogs btrfs-progs liblmdb-dev lmdb-utils liburing-dev python3-numpy perl-base)

add_base() {
	local prefix

	need_debian "what an $arch guest runs"
	say "fetching Debian's programs for $arch, and a compiler"
	unpack_all "$dir" $suite "$arch" "${base[@]}"
	# The packages' installation scripts would have made these.
	ln -s mawk "$dir/usr/bin/awk"
	ln -s gcc "$dir/usr/bin/cc"
	prefix=$(add_compiler "$dir/cross" $suite "$arch" gcc)
	# shellcheck disable=SC2016
	printf '#!/bin/sh\nexec "%sgcc" --sysroot="%s" "$@"\n' "$prefix" "$dir" >"$dir/cc"
	chmod +x "$dir/cc"
}

arch=$1
dir=$cache/root-$arch
lock_cache "root-$arch"
if [ "$(cat "$dir/ready" 2>/dev/null)" != "$suite ${base[*]}" ]; then
	rm -rf "$dir"
	add_base
	echo "$suite ${base[*]}" >"$dir/ready"
fi
if [ "${2:-}" = test ] && [ "$(cat "$dir/ready-to-test" 2>/dev/null)" != "${for_tests[*]}" ]; then
	say "fetching the tests' programs for $arch"
	unpack_all "$dir" $suite "$arch" "${base[@]}" "${for_tests[@]}"
	ln -sf gnuplot-nox "$dir/usr/bin/gnuplot"
	ln -sf blas/libblas.so.3 lapack/liblapack.so.3 "$dir/usr/lib/${triplets[$arch]}/"
	echo "${for_tests[*]}" >"$dir/ready-to-test"
fi
echo "$dir"
