#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# build.sh KERNEL: builds the bare handler for a guest, and prints its path.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/../../guest/common.sh"

unset MAKEFLAGS
kernel=$("$guest_dir/kernel.sh" "$1")
dir=$top/build/${kernel##*/}-bare
mkdir -p "$dir"
cp -pu "$top/tools/bench/bare/bare.c" "$dir"
echo 'obj-m := bare.o' >"$dir/Kbuild"
make -sC "$kernel/build" M="$dir" modules 2>&1 | sed '/Skipping BTF generation/d' >&2
[ "${PIPESTATUS[0]}" = 0 ] || die "the bare handler does not build for Linux $1"
echo "$dir/bare.ko"
