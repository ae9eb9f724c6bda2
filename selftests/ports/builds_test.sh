#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The module against headers that no guest of the tests has. It runs on the host.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

unset MAKEFLAGS

# build KERNEL [MAKE-ARGUMENT...]: in this folder, and without a word from the compiler.
build() {
	local kernel

	kernel=$("$top/tools/guest/kernel.sh" "$1")
	cp -r "$top"/{Kbuild,include,module} .
	make -sC "$kernel/build" M="$PWD" CONFIG_DEBUG_INFO_BTF_MODULES= "${@:2}" >said 2>&1 ||
		fail "$(cat said)"
	same "" "$(cat said)"
}

test_a_kernel_that_is_too_old_stops_the_build_with_one_line() {
	refuses 1 "needs Linux 6.1 or newer, but these are the headers of 5.15." \
		build 6.12 VERSION=5 PATCHLEVEL=15 modules
	same 1 "$(grep -vc '^make' said)"
}

# So would a distribution's kernel look that had taken every change and kept its number.
test_backports_are_found_in_the_headers() {
	mkdir -p old/linux
	cat >old/linux/version.h <<-'END'
		#define KERNEL_VERSION(a, b, c) (((a) << 16) + ((b) << 8) + (c))
		#define LINUX_VERSION_CODE KERNEL_VERSION(6, 1, 0)
	END
	build newest NOSTDINC_FLAGS="-nostdinc -I$PWD/old" modules
	grep -rq --include="*.cmd" "$PWD/old/linux/version.h" module || fail "it was not included"
}

test_a_32_bit_architecture_builds() {
	build 6.12-armmp W=1 modules
	grep -aq "only on x86-64 and arm64" pagelab.ko
}

# This is the code that every other architecture gets.
test_without_accessed_bits_devices_use_software_and_say_so_once() {
	build 6.12 PAGELAB_MMU=generic modules
	# shellcheck disable=SC2016
	"$top/tools/guest/run.sh" -n 6.12 "insmod $PWD/pagelab.ko"'
		echo 1 >/sys/class/pagelab/add
		cat /sys/class/pagelab/pagelab[01]/tracking
		dmesg | grep -c "pagelab: tracking defaults to software"
		{ echo hardware >/sys/class/pagelab/pagelab0/tracking; } 2>&1 | sed "s/.*: //"
		pagelab replay --csv --frames 3 --refs "2 3 2 1 5w 2 4 5" | tail -n 1' >out
	same "software software 1 Operation not supported" "$(head -n 4 out | paste -sd ' ')"
	has "clock,3,8,6," "$(cat out)"
}

run_tests
