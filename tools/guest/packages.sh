#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# packages.sh GROUP...: makes sure that what these groups need is installed. Where there is
# apt, it installs what is missing. Elsewhere it names that, and fails.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

# Each entry is a Debian package. After "=" stands the program or the header that it is
# wanted for, if that has another name. One from anywhere else will do as well.
declare -A groups=(
	[tools]="gcc=${CC:-cc} libc6-dev=stdio.h libarchive-dev=archive.h libjansson-dev=jansson.h
		 libcsv-dev=csv.h zlib1g-dev=zlib.h libjemalloc-dev=jemalloc/jemalloc.h
		 binutils=addr2line"
	[guest]="gcc pahole busybox-static=busybox cpio kmod=modprobe e2fsprogs=mkfs.ext4 xz-utils=xz
		 zstd util-linux=flock"
	[amd64]="qemu-system-x86=qemu-system-x86_64"
	[arm64]="qemu-system-arm=qemu-system-aarch64"
	[test]="fio bpftrace dmsetup gnuplot-nox=gnuplot sqlite3 python3=/usr/bin/python3 jq git
		xfsprogs=mkfs.xfs btrfs-progs=mkfs.btrfs liblmdb-dev=lmdb.h lmdb-utils=mdb_dump
		liburing-dev=liburing.h procps=pgrep python3-numpy=f2py3"
	[lint]="sparse shellcheck perl=perldoc flake8=/usr/bin/flake8 mypy=/usr/bin/mypy
		python3-numpy=f2py3 eslint=/usr/bin/eslint node-typescript=/usr/bin/tsc"
	[page]="nodejs=node chromium=${CHROMIUM:-chromium}"
	[docs]="python3-sphinx=sphinx-build"
	[debug]="flex bison bc libelf-dev=libelf.h libssl-dev=openssl/ssl.h"
	[bench]="dmsetup"
	[deb]="dpkg-dev=dpkg-shlibdeps"
	[dkms]="dkms udev=udevadm"
	[record]="valgrind"
)

have() {
	case $1 in
	*.h) echo "#include <$1>" | "${CC:-cc}" -E -o /dev/null - 2>/dev/null ;;
	*) command -v "$1" >/dev/null ;;
	esac
}

[ "${PACKAGES:-yes}" != no ] || exit 0
packages=() missing=()
for group; do
	[[ -v groups[$group] ]] || die "pagelab has no guest for $group; there are amd64 and arm64"
	for entry in ${groups[$group]}; do
		have "${entry#*=}" || packages+=("${entry%%=*}") missing+=("${entry#*=}")
	done
done
[ ${#missing[@]} -gt 0 ] || exit 0

command -v apt-get >/dev/null ||
	die "these programs and headers are missing: ${missing[*]}." \
	    "Install them and try again; Debian has them in: ${packages[*]}"
as_root=()
if [ "$(id -u)" != 0 ]; then
	command -v sudo >/dev/null ||
		die "there is no sudo; as root, run: apt-get install ${packages[*]}"
	as_root=(sudo)
fi
say "installing ${packages[*]}"
"${as_root[@]}" apt-get -qq update >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
	apt-get -qq install -y --no-install-recommends "${packages[@]}" >&2 ||
	die "apt could not install these, which are missing: ${missing[*]}"
