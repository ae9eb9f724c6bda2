#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What sampling costs a policy, and what recheck wins back.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

sort_trace=$top/tools/demo/sort.trace.gz
modern=lru,arc,2q,sieve,s3fifo,lirs
classic=fifo,lifo,random,mru,clock,two_hand,enhanced_clock,nru,aging,wsclock

count() { pagelab sim --csv "${@:2}" | column "$1"; }

# cost OPTION RUN...: each run is TRACE:FRAMES. Prints, for each modern policy, the mean of
# its sampled misses over its misses with every reference seen.
cost() {
	local run frames

	for run in "${@:2}"; do
		frames=${run##*:}
		set -- "$1" --policy $modern --frames "$frames" "${run%:*}"
		echo "$(count misses --sampled --tick $((100 * frames)) "$@") $(count misses "${@:2}")"
	done | awk '{ n = NF / 2; for (i = 1; i <= n; i++) sum[i] += $i / $(i + n) }
		END { for (i = 1; i <= n; i++) printf "%.2f%s", sum[i] / NR, i < n ? " " : "" }'
}

# at_most BOUNDS VALUES
at_most() {
	local bounds values i

	read -ra bounds <<<"$1"
	read -ra values <<<"$2"
	for i in "${!bounds[@]}"; do
		holds "${values[i]} <= ${bounds[i]}"
	done
}

if [ -n "${TRACES:-}" ]; then
	test_the_cost_on_public_traces() {
		local runs=("$TRACES"/traces/{gcc.trace.gz:{29,88,147},swim.trace.gz:{14,40,68}}
			    "$TRACES"/traces/{sprite.trace.gz:{350,707,2122},multi2.trace.gz:{568,1705,2842}})
		local setting manual

		at_most "1.05 1.05 1.05 1.05 1.05 1.10" "$(cost --set=recheck=1 "${runs[@]}")"
		manual=$(tr -s ' ' <"$top/Documentation/sampling.rst")
		for setting in recheck=1 tracking=software recheck=0; do
			has "$(cost --set=$setting "${runs[@]}")" "$manual"
		done
	}
fi

# With so few frames lirs has one for HIR pages, so a hot new page goes before any look sees it.
test_the_cost_on_a_trace_of_sort() {
	at_most "1.05 1.05 1.05 1.05 1.05 1.20" "$(cost --set=recheck=1 "$sort_trace":{16,32,48})"
}

# Page 1 is in use when 4 arrives, which only a look at the victim shows.
test_a_victim_in_use_is_spared() {
	set -- --policy lru --frames 3 --refs '1 2 3 1 4 1'
	same 4 "$(count misses "$@")"
	same 4 "$(count misses --sampled "$@")"
	same 5 "$(count misses --sampled --set recheck=0 "$@")"
	same 0 "$(count rechecks --sampled --set recheck=0 "$@")"
	# Pages 1, 2 and 3 as the last to miss, and then the victims 1 and 2.
	same 5 "$(count rechecks --sampled "$@")"
}

test_the_classic_policies_are_not_rechecked() {
	for tracking in hardware software; do
		set -- --csv --sampled --tick 500 --set tracking=$tracking --policy $classic \
			--frames 16 "$sort_trace"
		alike "$(pagelab sim --set recheck=0 "$@")" "$(pagelab sim "$@")"
	done
}

test_your_own_policy_is_rechecked_only_if_it_asks() {
	pagelab new-policy mine
	sed 's/^\t\.name.*/&\n\t.flags = PAGELAB_USES_RECHECK,/' mine/mine.c >asks.c
	set -- --sampled --tick 500 --frames 16 "$sort_trace"
	same 0 "$(count rechecks --policy mine/mine.c "$@")"
	holds "$(count rechecks --policy ./asks.c "$@") > 0"
}

# All 100 pages have been used when the last one misses. The look at the victim finds one
# reference, and each reference one more, which would go on until the stack ran out.
test_looks_from_a_reference_nest_four_deep() {
	{ seq 100; seq 100; echo 101; } >trace
	same 4 "$(count hits --sampled --policy "$selftests/cases/nested.c" --frames 100 trace)"
}

test_exact_tracking_hides_no_move_to_another_page() {
	set -- --tick 500 --policy all --frames 16 collapsed
	pagelab convert --collapse "$sort_trace" >collapsed
	alike "$(count misses "$@")" "$(count misses --sampled --set tracking=exact "$@")"
}

test_compare_samples_all_but_opt() {
	set -- --tick 500 --frames 16 "$sort_trace"
	alike "$(count misses --policy opt "$@") $(count misses --sampled --policy lru "$@")" \
		"$(pagelab compare --csv --sampled --policy lru "$@" | column misses)"
}

test_linux_cannot_be_simulated() {
	for command in sim compare "replay --check"; do
		# shellcheck disable=SC2086
		refuses 2 "cannot be simulated" pagelab $command --policy linux --frames 200 --refs 1
	done
}

run_tests
