# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Tests of commands, in KTAP. Each function called test_* is one; it runs under
# "set -e" in an empty folder. A test file ends with run_tests.

selftests=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
top=${selftests%/*}
PATH=$top/build:$top/build/selftests/programs:$PATH
# shellcheck disable=SC2034
page_size=$(getconf PAGESIZE)

fail() { echo "$*" >&2; exit 1; }
same() { [ "$1" = "$2" ] || fail "expected '$1', got '$2'"; }
has() { [[ $2 == *"$1"* ]] || fail "no '$1' in: $2"; }

# For the outputs of two commands, which would also be the same if both had failed.
alike() { [[ $1 == *[^[:space:]]* ]] || fail "no output"; same "$@"; }

# awk would take a word such as "nan" for a variable, and so for 0.
holds() {
	[[ $1 != *[a-df-z]* ]] || fail "not numbers: $1"
	awk "BEGIN { exit !($1) }" || fail "false: $1"
}

# refuses STATUS TEXT COMMAND...: it exits so, and says so on standard error.
refuses() {
	local status=0 message

	message=$("${@:3}" 2>&1 >/dev/null) || status=$?
	has "$2" "$message"
	same "$1" "$status"
}

eventually() {
	for _ in {1..300}; do
		("$@") 2>/dev/null && return
		sleep 0.1
	done
	"$@"
}

replay_agrees() { refuses 0 "agree at every reference" pagelab replay --check "$@"; }

# From here on, the Makefile of a policy builds it for the kernel in KERNEL.
build_policies_for_the_guest() {
	KDIR=$("$top/tools/guest/kernel.sh" "${KERNEL:-6.12}")/build
	PAGELAB_KO=$("$top/tools/guest/module.sh" "${KERNEL:-6.12}")
	export KDIR PAGELAB_KO
}

# devices_are LIST: what "pagelab list" printed earlier.
devices_are() { same "$1" "$(pagelab list)"; }

# The named column of the CSV on standard input, on one line. The bracket keeps the shell's
# arithmetic from taking a missing one for 0.
column() {
	awk -F, -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i; next }
		{ printf "%s%s", gap, at ? $at : "(no-such-column"; gap = " " }'
}

# check_cases sim|replay FILE [DIR]: rows of references, or of traces in DIR,
# with their right counts. Rows that differ only in the policy share a run.
check_cases() {
	local source frames param tick policies misses input runs=0

	while IFS=$'\t' read -r source frames param tick policies misses; do
		input=(--refs "$source")
		[ -z "${3:-}" ] || input=("$3/$source")
		[ "$param" = - ] || input+=(--param "$param")
		same "$misses" "$(pagelab "$1" --csv --policy "$policies" --frames "$frames" \
			--tick "$tick" "${input[@]}" | column misses)"
		runs=$((runs + 1))
	done < <(awk -F'\t' 'NR > 1 { key = $1 FS $2 FS $4 FS $5
			policies[key] = policies[key] "," $3; misses[key] = misses[key] " " $6 }
		END { for (key in misses)
			print key FS substr(policies[key], 2) FS substr(misses[key], 2) }' "$2")
	holds "$runs > 0"
}

run_tests() {
	local names name number=0 status=0 work

	mapfile -t names < <(compgen -A function "test_${ONLY:-}")
	echo "KTAP version 1"
	echo "1..${#names[@]}"
	for name in "${names[@]}"; do
		number=$((number + 1))
		work=$(mktemp -d)
		(cd "$work" || exit; set -eo pipefail; "$name") >"$work.log" 2>&1
		# Not as a condition, where "set -e" would do nothing.
		# shellcheck disable=SC2181
		if [ $? = 0 ]; then
			echo "ok $number ${name#test_}"
		else
			tail -n 30 "$work.log" | sed 's/^/# /'
			echo "not ok $number ${name#test_}"
			status=1
		fi
		rm -rf "$work" "$work.log"
	done
	return "$status"
}
