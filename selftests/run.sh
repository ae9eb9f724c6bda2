#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run.sh all|filesystems|debug|install|soak KERNEL..., or run.sh ports: runs the tests, on the
# host and in guests, and counts them.
set -u
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/../tools/guest/common.sh"
cd "$top" || exit
guest=tools/guest/run.sh
logs=build/logs
rm -rf $logs
mkdir -p $logs
[ -z "${TRACES:-}" ] || TRACES=$(realpath -e "$TRACES") || exit

# step NAME COMMAND...: starts it in the background as soon as a core is free. It keeps the
# whole output, and shows all but the passes.
step() {
	while [ "$(jobs -rp | wc -l)" -ge "$(nproc)" ]; do
		wait -n
	done
	{ "${@:2}" || echo "not ok $1"; } 2>&1 | tee "$logs/$1.log" |
		grep --line-buffered -vE '^(ok [^#]*$|K?TAP|1\.\.|# +(RUN|OK|Starting|PASSED|Totals))' |
		sed -u "s|^|$1: |" &
}

# in_guest KERNEL COMMAND
in_guest() {
	local settings=(TRACES="${TRACES:-}" LONG_TRACES="${LONG_TRACES:-}")

	$guest -t "$((${LONG_TRACES:+12000 + }5400))" "$1" "export ${settings[*]@Q}; $2"
}

# The tests of loading and unloading come last, and need policies that the host has built.
with_policies() {
	selftests/guest/policies.sh "$1" && in_guest "$@"
}

# checked KERNEL COMMAND: kmemleak scans only at the end, where its report is read.
checked() {
	in_guest "$1" "export PAGELAB_SLOW=1; echo scan=off >/sys/kernel/debug/kmemleak
		$2; selftests/debug/verdict.sh"
}

prepare() {
	local kernel

	for kernel; do
		tools/guest/programs.sh "$kernel" test && tools/guest/module.sh "$kernel" >/dev/null ||
			exit
	done
}

# Each kernel's tests are several steps, the longest first, so that all cores stay busy.
on_kernels() {
	local kernel

	for kernel; do
		step "${kernel##*/}" with_policies "$kernel" \
			"selftests/suite.sh kernel stock guest -kernel/replay"
	done
	for kernel; do
		step "${kernel##*/}-replay" in_guest "$kernel" \
			"selftests/suite.sh kernel/replay filesystems -filesystems/all"
	done
	for kernel; do
		step "${kernel##*/}-boots" env KERNEL="$kernel" selftests/suite.sh boots
	done
}

# The host cannot run the command that was built for another architecture.
command_in_foreign_guests() {
	local kernel

	for kernel; do
		[ "$(cat "$(tools/guest/kernel.sh "$kernel")/arch")" = "$host_arch" ] ||
			TRACES='' step "$kernel-command" in_guest "$kernel" \
				"selftests/suite.sh host/formats host/readers host/shapes host/sim"
	done
}

threaded=(kernel/{accessed_bits,counts,fsx,progress,regular_file,ticks,write_back})
mode=$1
shift
case $mode in
all)
	prepare "$@"
	on_kernels "$@"
	# With few cores the guest's CPUs otherwise take turns, which hides races.
	GUEST_THREADS=multi step parallel in_guest "${*: -1}" "selftests/suite.sh ${threaded[*]}"
	command_in_foreign_guests "$@"
	# "host" is the name of a kernel, whose step would write the same log.
	step no-guest env KERNEL="${*: -1}" selftests/suite.sh host
	;;
ports)
	short=(kernel/{accessed_bits,counts,like_a_file,progress,replay,write_back})
	prepare newest newest-amd64 arm64 arm64-16k
	TRACES='' step arm64-16k in_guest arm64-16k "selftests/suite.sh ${short[*]}"
	step ports selftests/suite.sh ports
	on_kernels newest
	;;
filesystems)
	prepare "$@"
	for kernel; do
		step "${kernel##*/}-filesystems" in_guest "$kernel" \
			"selftests/suite.sh filesystems -filesystems/short"
	done
	;;
debug)
	prepare "$@"
	selftests/guest/policies.sh "$1" || exit
	long=(kernel/{bad_disk,heap,replay,sampled})
	step debug-rest checked "$1" "selftests/suite.sh kernel ${long[*]/#/-}; selftests/debug/inject.sh"
	step debug-guest checked "$1" "selftests/suite.sh guest"
	step debug-long checked "$1" "selftests/suite.sh ${long[*]}"
	GUEST_THREADS=multi step debug-parallel checked "$1" \
		"selftests/suite.sh ${threaded[*]} filesystems/short"
	;;
install)
	prepare "$@"
	make -s deb || exit
	for kernel; do
		step "${kernel##*/}-install" env KERNEL="$kernel" selftests/suite.sh install
	done
	;;
soak)
	prepare "$@"
	GUEST_THREADS=multi step soak $guest -t $((${SOAK_SECONDS:-1200} + 1800)) "$1" \
		"SOAK_SECONDS=${SOAK_SECONDS:-} selftests/suite.sh soak"
	;;
esac
wait

# A skipped test is not a pass.
passed=$(cat $logs/*.log | grep '^ok ' | grep -vc '# SKIP')
failed=$(cat $logs/*.log | grep -cE '^not ok |^ok .*# SKIP')
echo "$passed passed, $failed failed"
[ "$passed" -gt 0 ] && [ "$failed" = 0 ]
