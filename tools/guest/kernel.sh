#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel.sh [-u] KERNEL: prints a folder that holds the kernel's "vmlinuz", its "build"
# tree, its "release", its "arch", and its modules in "lib/modules".
#   -u  fetch "newest" again if Debian has a newer one, which is looked up once a day
# Documentation/guests.rst lists the names that KERNEL can have.
set -eu
shopt -s inherit_errexit
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tools/guest/debian.sh
. "$guest_dir/debian.sh"

# The architecture of each of Debian's kernel flavours. Only the first three can be booted.
declare -A flavours=(
	[amd64]=amd64 [arm64]=arm64 [arm64-16k]=arm64
	[armmp]=armhf [powerpc64le]=ppc64el [riscv64]=riscv64 [s390x]=s390x
)
declare -A images=([amd64]=arch/x86/boot/bzImage [arm64]=arch/arm64/boot/Image)

# Prints the release, the package with its image, and the suite.
find_kernel() {
	case $version in
	6.1) newest_kernel bookworm "$arch" "$flavour" 6.1. ;;
	6.12)
		# Both suites have it, and the host's own needs no second compiler.
		if [ "$host_suite $flavour" = "bookworm $host_arch" ]; then
			newest_kernel bookworm "$arch" "$flavour" 6.12. | grep . && return
		fi
		newest_kernel trixie "$arch" "$flavour" 6.12.
		;;
	newest)
		{
			newest_kernel trixie-backports "$arch" "$flavour"
			newest_kernel sid "$arch" "$flavour"
		} | sort -V | tail -n 1
		;;
	esac
}

fetch_debian() {
	local release image suite headers kbuild parts prefix build

	need_debian "KERNEL=$name"
	read -r release image suite < <(find_kernel) ||
		die "cannot find Debian's Linux $version for $flavour: check the network"
	headers=linux-headers-$release
	say "fetching Debian's Linux $release"
	build=$dir/usr/src/$headers
	kbuild=$(depends "$suite" "$arch" "$headers" ^linux-kbuild-) ||
		die "Debian's $headers names no linux-kbuild package"
	if [ "$suite $arch" = "$host_suite $host_arch" ]; then
		unpack "$dir" "$suite" "$arch" "$kbuild"
	else
		prefix=$(add_compiler "$dir" "$suite" "$arch" "$(depends "$suite" "$arch" "$headers" \
			'gcc-[0-9]' | grep -oE 'gcc-[0-9]+')" "$kbuild")
	fi

	# A newer image is an empty package, which depends on those that hold the files.
	mapfile -t parts < <(depends "$suite" "$arch" "$image" '^linux-(base|binary|modules)-[0-9]')
	unpack "$dir" "$suite" "$arch" "$image" "${parts[@]}" "$headers" \
		"$(depends "$suite" "$arch" "$headers" '^linux-headers-.*-common')"
	sed -i "s|/usr/src/|$dir/usr/src/|g" "$build/Makefile"
	[ -z "${prefix:-}" ] || cat >>"$build/.kernelvariables" <<-END
		override CROSS_COMPILE = $prefix
		override PAHOLE = $dir/usr/bin/pahole
	END
	ln -s "usr/src/$headers" "$dir/build"
	echo "$release" >"$dir/release"
	add_image "$(image_of "$release" "$dir")"
	depmod -b "$dir" "$release"
}

# image_of RELEASE [ROOT]: distributions keep the image in one of these places.
image_of() {
	local image

	for image in "/lib/modules/$1/vmlinuz" /boot/{vmlinuz,vmlinux,Image}-"$1"; do
		[ ! -f "${2:-}$image" ] || { echo "${2:-}$image"; return; }
	done
	return 1
}

# An arm64 image may be compressed inside an EFI program, which older QEMUs cannot boot.
add_image() {
	local start size method

	[ -r "$1" ] || die "cannot read $1; this helps: sudo chmod a+r $1"
	if [ "$(od -An -j 4 -N 4 -c "$1" | tr -d ' ')" != zimg ]; then
		ln -s "$1" "$dir/vmlinuz"
		return
	fi
	read -r start size < <(od -An -j 8 -N 8 -t u4 "$1")
	method=$(head -c 32 "$1" | tail -c 8 | tr -dc '[:lower:]')
	tail -c "+$((start + 1))" "$1" | head -c "$size" | "${method/xzkern/xz}" -dc >"$dir/vmlinuz" ||
		die "cannot unpack $1 with $method"
}

# The running kernel, or else the newest one whose image and headers are installed.
installed_release() {
	local release

	for release in "$(uname -r)" $(find /lib/modules/ -maxdepth 1 -printf '%P\n' 2>/dev/null |
				       sort -rV); do
		if [ -e "/lib/modules/$release/build/Makefile" ] && image_of "$release" >/dev/null; then
			echo "$release"
			return
		fi
	done
	die "KERNEL=host needs an installed kernel and its headers, in /lib/modules/*/build:" \
	    "install linux-headers-$(uname -r), or kernel-devel"
}

adopt_installed() {
	add_image "$(image_of "$1")"
	ln -s "/lib/modules/$1/build" "$dir/build"
	ln -s /lib "$dir/lib"
	echo "$1" >"$dir/release"
}

adopt_tree() {
	ln -s "$1/${images[$arch]}" "$dir/vmlinuz"
	ln -s "$1" "$dir/build"
	cp "$1/include/config/kernel.release" "$dir/release"
	mkdir -p "$dir/lib/modules/$(cat "$dir/release")"
	if [ -s "$1/modules.order" ]; then
		make -sC "$1" modules_install INSTALL_MOD_PATH="$dir" INSTALL_MOD_STRIP=1 >&2
	fi
}

build_debug() {
	local tree=$dir/linux option source

	[ "$arch" = amd64 ] || die "the checking kernel is configured for x86-64 only"
	"$guest_dir/packages.sh" debug
	say "building the checking kernel, once: about a quarter of an hour on two cores"
	source=$("$guest_dir/source.sh")
	mkdir "$tree"
	tar -C "$tree" -xf "$source/linux.tar.xz" --strip-components=1
	make -sC "$tree" KCONFIG_ALLCONFIG="$guest_dir/debug.config" allnoconfig >&2
	while read -r option; do
		grep -qxF "$option" "$tree/.config" || die "Kconfig did not take $option"
	done < <(grep ^CONFIG "$guest_dir/debug.config")
	make -sC "$tree" -j"$(nproc)" bzImage modules >&2
	adopt_tree "$tree"
}

# Without the network, the one that was fetched before stays in use.
superseded() {
	local release

	[ -n "$update" ] && [ "${version:-}" = newest ] && can_fetch &&
		[ -z "$(find "$dir/ready" -mtime 0)" ] && touch "$dir/ready" &&
		read -r release _ < <(find_kernel) &&
		! printf '%s\n' "$release" "$(cat "$dir/release")" | sort -CV
}

unset MAKEFLAGS
update=''
[ "$1" != -u ] || { update=yes; shift; }
name=$1
arch=$host_arch
[[ ! -v flavours[$name] ]] || name=6.12-$name

# The stamp says what the folder was made from. When it differs, the folder is made again.
if [[ $name =~ ^(6\.1|6\.12|newest)(-(.+))?$ ]]; then
	version=${BASH_REMATCH[1]}
	flavour=${BASH_REMATCH[3]:-$host_arch}
	[[ -v flavours[$flavour] ]] || die "no flavour $flavour; there are ${!flavours[*]}"
	arch=${flavours[$flavour]}
	name=$version
	[ "$flavour" = "$host_arch" ] || name+=-$flavour
	stamp="for ${host_suite:-another system}"
	fill=(fetch_debian)
elif [ "$name" = host ]; then
	release=$(installed_release)
	stamp=$(stat -Lc '%n %Y' "$(image_of "$release")")
	fill=(adopt_installed "$release")
elif [ "$name" = debug ]; then
	stamp="$arch $(cksum <"$guest_dir/debug.config")"
	fill=(build_debug)
else
	tree=$(realpath -m "$name")
	name=own-$(cksum <<<"$tree" | cut -d' ' -f1)
	stamp=$(stat -c '%n %Y' "$tree/${images[$arch]}" 2>/dev/null) ||
		die "$1 has no ${images[$arch]}: KERNEL is 6.1, 6.12, newest, arm64, arm64-16k," \
		    "host, debug or a built tree"
	fill=(adopt_tree "$tree")
fi

dir=$cache/linux-$name
lock_cache "linux-$name"
if [ "$(cat "$dir/ready" 2>/dev/null)" != "$stamp" ] || superseded; then
	rm -rf "$dir"
	mkdir -p "$dir"
	"${fill[@]}"
	echo "$arch" >"$dir/arch"
	echo "$stamp" >"$dir/ready"
fi
echo "$dir"
