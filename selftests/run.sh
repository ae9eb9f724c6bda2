#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run.sh all|debug|install|soak: runs the tests, on the host and in guests, and counts them.
set -u
cd "$(dirname "$0")/.." || exit
guest=tools/guest/run.sh
logs=build/logs
rm -rf $logs
mkdir -p $logs
[ -z "${TRACES:-}" ] || TRACES=$(realpath -e "$TRACES") || exit

# step NAME COMMAND...: keeps the whole output, and shows all but the passes.
step() {
	{ "${@:2}" || echo "not ok $1"; } 2>&1 | tee "$logs/$1.log" |
		grep --line-buffered -vE '^(ok [^#]*$|K?TAP|1\.\.|# +(RUN|OK|Starting|PASSED|Totals))' |
		sed -u "s/^/$1: /"
}

in_guest() {
	local settings=(TRACES="${TRACES:-}" LONG_TRACES="${LONG_TRACES:-}")

	selftests/guest/policies.sh "$1" &&
		$guest -t "$2" "$1" "export ${settings[*]@Q}; $3"
}

on_stock() {
	step "$1" in_guest "$1" "$((${LONG_TRACES:+6000 + }4200))" "selftests/suite.sh kernel stock guest"
	step "$1-boots" env KERNEL="$1" selftests/suite.sh boots
}

case $1 in
all)
	tools/guest/kernel.sh 6.1 >/dev/null && tools/guest/kernel.sh 6.12 >/dev/null || exit
	step host selftests/suite.sh host
	on_stock 6.1 &
	on_stock 6.12
	wait
	;;
debug)
	step debug in_guest debug 5400 \
		"export PAGELAB_SLOW=1; selftests/suite.sh kernel guest; selftests/debug/inject.sh"
	;;
install)
	make -s deb || exit
	step 6.1-install env KERNEL=6.1 selftests/suite.sh install &
	step 6.12-install env KERNEL=6.12 selftests/suite.sh install
	wait
	;;
soak)
	GUEST_THREADS=multi step soak $guest -t $((${SOAK_SECONDS:-1200} + 1800)) "${KERNEL:-6.12}" \
		"SOAK_SECONDS=${SOAK_SECONDS:-} selftests/suite.sh soak"
	;;
esac

# A skipped test is not a pass.
passed=$(cat $logs/*.log | grep '^ok ' | grep -vc '# SKIP')
failed=$(cat $logs/*.log | grep -cE '^not ok |^ok .*# SKIP')
echo "$passed passed, $failed failed"
[ "$passed" -gt 0 ] && [ "$failed" = 0 ]
