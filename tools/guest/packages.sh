#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# packages.sh GROUP...: installs the Debian packages that are missing.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

declare -A groups=(
	[tools]="gcc libc6-dev libarchive-dev libjansson-dev libcsv-dev libjemalloc-dev"
	[guest]="gcc-12 libelf1 pahole qemu-system-x86 busybox-static cpio kmod e2fsprogs xz-utils"
	[test]="fio bpftrace dmsetup gnuplot-nox sqlite3 python3 zstd jq git"
	[lint]="sparse shellcheck perl"
	[docs]="python3-sphinx"
	[debug]="flex bison bc libelf-dev libssl-dev"
	[bench]="dmsetup"
	[deb]="dpkg-dev"
	[dkms]="dkms udev"
	[record]="valgrind"
)

[ "${PACKAGES:-yes}" != no ] || exit 0
# "make tools" is content with libraries from anywhere, on any distribution.
if [ "$1" = --if-needed ]; then
	shift
	printf '#include <%s.h>\n' archive jansson csv jemalloc/jemalloc |
		"${CC:-cc}" -E -o /dev/null - 2>/dev/null && exit 0
fi
wanted=()
for group; do
	read -ra names <<<"${groups[$group]}"
	wanted+=("${names[@]}")
done
need_apt "these cannot be installed: ${wanted[*]}"

missing=()
for name in "${wanted[@]}"; do
	[[ $(dpkg-query -Wf '${db:Status-Abbrev}' "$name" 2>/dev/null) == ii* ]] ||
		missing+=("$name")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=()
if [ "$(id -u)" != 0 ]; then
	command -v sudo >/dev/null ||
		die "there is no sudo; as root, run: apt-get install ${missing[*]}"
	as_root=(sudo)
fi
say "installing ${missing[*]}"
"${as_root[@]}" apt-get -qq update >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
	apt-get -qq install -y --no-install-recommends "${missing[@]}" >&2
