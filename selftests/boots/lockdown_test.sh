#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A lockdown cannot be lifted, so it needs a guest of its own, of the kernel in KERNEL.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

lock_down() {
	echo "mount -t securityfs none /sys/kernel/security; echo $1 >/sys/kernel/security/lockdown"
}

test_debugfs_stays_readable_under_integrity() {
	has "misses 0" "$("$top/tools/guest/run.sh" "$KERNEL" "$(lock_down integrity)
		grep -qF '[integrity]' /sys/kernel/security/lockdown &&
			cat /sys/kernel/debug/pagelab/pagelab0/stats")"
}

test_confidentiality_is_named_as_the_cause() {
	has "locked down" "$("$top/tools/guest/run.sh" "$KERNEL" "$(lock_down confidentiality)
		! pagelab record -o /tmp/trace -- true")"
}

run_tests
