# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the guest scripts share. Source it.

guest_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck disable=SC2034
top=${guest_dir%/tools/guest}
cache=${PAGELAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/pagelab}
PATH=$PATH:/usr/sbin:/sbin

say() { echo "pagelab: $*" >&2; }
die() { say "$@"; exit 1; }

need_apt() {
	command -v apt-get >/dev/null ||
		die "this system has no apt, so $1. Use Debian 12 (a container will do)," \
		    "or install the equivalents and run 'make tools module' or" \
		    "'make shell KERNEL=DIR PACKAGES=no'."
}

# Holds the cache entry $1 until the script ends, so that two runs fill it once.
lock_cache() {
	mkdir -p "$cache"
	exec 9>"$cache/$1.lock"
	flock 9
}

# Runs apt on package lists of our own: they need no root, and are never stale
# for longer than a day, though point releases leave the archive.
private_apt() {
	local lists=$cache/apt options

	need_apt "Debian's kernels cannot be fetched"
	options=(-o "Dir::State::Lists=$lists/lists" -o "Dir::Cache=$lists"
		 -o "APT::Sandbox::User=$(id -un)")
	mkdir -p "$lists/lists/partial"
	(
		flock 8
		[ -z "$(find "$lists" -maxdepth 1 -name updated -mtime 0)" ] || exit 0
		apt-get "${options[@]}" -qq update >&2 && touch "$lists/updated"
	) 8>"$lists/lock"
	"$1" "${options[@]}" "${@:2}"
}

# unpack DIR PACKAGE...: a package's files, without installing it.
unpack() {
	local into=$1 deb

	shift
	mkdir -p "$into/debs"
	(cd "$into/debs" && private_apt apt-get -qq download "$@" >&2) ||
		die "cannot download $*: check the network, and that apt has bookworm-security"
	for deb in "$into"/debs/*.deb; do
		dpkg-deb -x "$deb" "$into"
	done
	rm -r "$into/debs"
}
