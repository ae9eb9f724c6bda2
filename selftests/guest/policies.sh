#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# policies.sh KERNEL: builds, outside the tree, the policies that module_test.sh loads.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/../../tools/guest/common.sh"

unset MAKEFLAGS
kernel=$("$guest_dir/kernel.sh" "$1")
PAGELAB_KO=$("$guest_dir/module.sh" "$1")
export PAGELAB_KO
rm -rf "${PAGELAB_KO%/*}-policies"
mkdir "${PAGELAB_KO%/*}-policies"
cd "${PAGELAB_KO%/*}-policies"

for name in mine wild; do
	"$top/build/pagelab" new-policy $name >/dev/null
	[ $name = mine ] || cp "$top/selftests/cases/wild.c" wild/
	make -sC $name KDIR="$kernel/build" >log 2>&1 || die "$(cat log)"
done
arch=$(cat "$kernel/arch")
compiler=cc
[ "$arch" = "$host_arch" ] || compiler=$("$guest_dir/root.sh" "$arch")/cc
sed 's/turns = p->resident/turns = 0/' mine/mine.c |
	"$compiler" -x c -shared -fPIC -I "$top/include" -o other.so -
