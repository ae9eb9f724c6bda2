# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2034 # The scripts that source this use its variables.
# What the guest scripts share. Source it.

guest_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
top=${guest_dir%/tools/guest}
cache=${PAGELAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/pagelab}
PATH=$PATH:/usr/sbin:/sbin

# Architectures have Debian's names throughout.
case $HOSTTYPE in
x86_64) host_arch=amd64 ;;
aarch64) host_arch=arm64 ;;
*) host_arch=$HOSTTYPE ;;
esac

# Debian's code name for this system, or nothing on another distribution.
# shellcheck source=/dev/null
host_suite=$(if [ -e /etc/os-release ] && . /etc/os-release && [ "${ID:-}" = debian ]; then
	echo "${VERSION_CODENAME:-sid}"
fi)

say() { echo "pagelab: $*" >&2; }
die() { say "$@"; exit 1; }

# Holds the cache entry $1 until the script ends, so that two runs fill it once.
lock_cache() {
	mkdir -p "$cache"
	exec 9>"$cache/$1.lock"
	flock 9
}
