#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# module.sh KERNEL [MAKE-ARGUMENT...]: builds the module for a guest kernel, in
# a folder of its own under build/, and prints its path.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

unset MAKEFLAGS
kernel=$("$guest_dir/kernel.sh" "$1")
dir=$top/build/${kernel##*/}
mkdir -p "$dir"
exec 9>"$dir/lock"
flock 9
# Kbuild takes every source that it finds, so one that was deleted must go here too.
(cd "$dir" && find . -name '*.c' ! -name '*.mod.c' | while read -r file; do
	[ -e "$top/$file" ] || rm "$file"
done)
(cd "$top" && find Kbuild module include \( -name Kbuild -o -name '*.[ch]' \) \
	! -name '*.mod.c' -exec cp --parents -pu -t "$dir" {} +)
# With WERROR the flags are those of "make lint", so that Kbuild does not compile twice.
make -sC "$kernel/build" -j"$(nproc)" M="$dir" ${WERROR:+W=1} "${@:2}" modules 2>&1 |
	sed '/Skipping BTF generation/d' >&2
[ "${PIPESTATUS[0]}" = 0 ] || die "the module does not build for Linux $1"
echo "$dir/pagelab.ko"
