#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What a user gets from the script that boots a guest. It runs on the host, for the kernel in KERNEL.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

in_guest() {
	"$top/tools/guest/run.sh" -n "$KERNEL" "$1"
}

test_the_commands_status_is_passed_on() {
	refuses 22 "" in_guest 'exit 22'
}

test_a_kernel_fault_fails_the_run_and_shows_the_console() {
	refuses 1 "sysrq triggered crash" in_guest 'echo c >/proc/sysrq-trigger'
}

# Without /etc/sudoers the guest is as it is for a user who may not read that file.
test_sudo_runs_its_command() {
	same $'0\nblue\n3' "$(in_guest 'rm -f /etc/sudoers
		sudo id -u; sudo COLOUR=blue printenv COLOUR; sudo sh -c "exit 3"; echo $?')"
}

test_root_has_a_home() {
	same kept "$(in_guest 'cd && echo kept >file && cat file')"
}

# Some service managers start their programs so, and a closed pipe then makes others complain.
test_an_ignored_sigpipe_causes_no_message() {
	alike "$("$top/tools/guest/stable.sh")" "$(trap '' PIPE; "$top/tools/guest/stable.sh" 2>&1)"
}

run_tests
