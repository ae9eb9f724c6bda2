#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# programs.sh KERNEL [test]: installs the emulator for that kernel's guest. If its architecture
# is not the host's, builds the command for it in build/ARCH, and with "test" the tests too.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

unset MAKEFLAGS
kernel=$("$guest_dir/kernel.sh" -u "$1")
arch=$(cat "$kernel/arch")
"$guest_dir/packages.sh" "$arch"
[ "$arch" != "$host_arch" ] || exit 0

root=$("$guest_dir/root.sh" "$arch" "${2:-}")
targets=(built-tools)
if [ "${2:-}" = test ]; then
	source=$("$guest_dir/source.sh")
	targets+=(built-guest-tests KSELFTEST="$source/tools/testing/selftests")
fi
make -sC "$top" -j"$(nproc)" out="build/$arch" CC="$root/cc" "${targets[@]}"
