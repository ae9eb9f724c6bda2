#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Accessed bits on the kinds of CPU that the usual guests are not. It runs on the host.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

# counts_hold KERNEL CHECK: CHECK is a command that proves the guest to be of the kind meant.
counts_hold() {
	KVM=no "$top/tools/guest/run.sh" "$1" \
		"set -e; $2; ${selftests@Q}/suite.sh kernel/accessed_bits kernel/counts"
}

test_x86_with_page_table_isolation_and_five_levels() {
	GUEST_CPU=max GUEST_APPEND=pti=on counts_hold newest-amd64 \
		"grep -qw pti /proc/cpuinfo; grep -qw la57 /proc/cpuinfo"
}

# The emulated CPU has AMD's virtualisation, which a host's KVM need not pass on.
test_a_kvm_guest_inside_the_guest_counts_as_a_process() {
	KVM=no "$top/tools/guest/run.sh" newest-amd64 \
		"modprobe kvm_amd && ${top@Q}/build/selftests/programs/kvm_guest"
}

# The Cortex-A72 leaves the accessed bit to a fault, and has no atomic instructions.
test_arm64_without_hardware_accessed_bits() {
	GUEST_CPU=cortex-a72 GUEST_APPEND=kpti=on counts_hold arm64 \
		"grep -q 'CPU part.*0xd08' /proc/cpuinfo; dmesg | grep -q 'table isolation'"
}

run_tests
