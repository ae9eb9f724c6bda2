#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel.sh 6.1|6.12|debug|DIR: prints a folder that holds the kernel's
# "vmlinuz", its "build" tree, its "release" and its modules in "lib/modules".
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

dependency() {
	private_apt apt-cache depends "$1" | awk -v want="^$2" \
		'$1 == "Depends:" && $2 ~ want { print $2; exit }'
}

fetch_stock() {
	local headers release

	say "fetching Debian's Linux $name"
	headers=$(dependency "$1" linux-headers-)
	[ -n "$headers" ] || die "apt does not know $1: it needs Debian 12 with bookworm-security"
	release=${headers#linux-headers-}
	unpack "$dir" "linux-image-$release" "$headers" \
		"$(dependency "$headers" 'linux-headers-.*-common')" \
		"$(dependency "$headers" linux-kbuild-)"
	sed -i "s|/usr/src/|$dir/usr/src/|g" "$dir/usr/src/$headers/Makefile"
	[ -e "$dir/lib" ] || ln -s usr/lib "$dir/lib"
	ln -s "boot/vmlinuz-$release" "$dir/vmlinuz"
	ln -s "usr/src/$headers" "$dir/build"
	depmod -b "$dir" "$release"
	echo "$release" >"$dir/release"
}

adopt_tree() {
	[ -e "$1/arch/x86/boot/bzImage" ] ||
		die "$1 has no arch/x86/boot/bzImage: KERNEL is 6.1, 6.12, debug or a built tree"
	ln -s "$1/arch/x86/boot/bzImage" "$dir/vmlinuz"
	ln -s "$1" "$dir/build"
	cp "$1/include/config/kernel.release" "$dir/release"
	mkdir -p "$dir/lib/modules/$(cat "$dir/release")"
	if [ -s "$1/modules.order" ]; then
		make -sC "$1" modules_install INSTALL_MOD_PATH="$dir" INSTALL_MOD_STRIP=1 >&2
	fi
}

build_debug() {
	local tree=$dir/linux option

	"$guest_dir/packages.sh" debug
	say "building the checking kernel, once: about a quarter of an hour on two cores"
	mkdir "$tree"
	tar -C "$tree" -xf "$("$guest_dir/source.sh")/linux.tar.xz" --strip-components=1
	make -sC "$tree" KCONFIG_ALLCONFIG="$guest_dir/debug.config" allnoconfig >&2
	while read -r option; do
		grep -qxF "$option" "$tree/.config" || die "Kconfig did not take $option"
	done < <(grep ^CONFIG "$guest_dir/debug.config")
	make -sC "$tree" -j"$(nproc)" bzImage modules >&2
	adopt_tree "$tree"
}

unset MAKEFLAGS
name=$1
stamp=stock
case $name in
6.1 | 6.12) ;;
debug) stamp=$(cksum <"$guest_dir/debug.config") ;;
*)
	tree=$(realpath -m "$name")
	name=own-$(cksum <<<"$tree" | cut -d' ' -f1)
	stamp=$(stat -c %Y "$tree/arch/x86/boot/bzImage" 2>/dev/null || echo none)
	;;
esac

dir=$cache/linux-$name
lock_cache "linux-$name"
if [ "$(cat "$dir/ready" 2>/dev/null)" != "$stamp" ]; then
	rm -rf "$dir"
	mkdir -p "$dir"
	case $name in
	6.1) fetch_stock linux-headers-amd64 ;;
	6.12) fetch_stock linux-headers-6.12-amd64 ;;
	debug) build_debug ;;
	*) adopt_tree "$tree" ;;
	esac
	echo "$stamp" >"$dir/ready"
fi
echo "$dir"
