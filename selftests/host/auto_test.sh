#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Shadows, and the policy that picks the best of them.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

fixed=fifo,lifo,random,lru,mru,lfu,clock,two_hand,enhanced_clock,nru,aging,wsclock,sieve,2q,s3fifo,arc,lirs

misses() { pagelab sim --csv "$@" | column misses; }

# against_the_best TRACE:FRAMES...: prints auto's misses over the fixed policies' fewest, for each.
against_the_best() {
	local run

	for run; do
		misses --policy "auto,$fixed" --frames "${run##*:}" "${run%:*}"
		echo
	done | awk '{ best = $2; for (i = 3; i <= NF; i++) if ($i < best) best = $i; print $1 / best }'
}

if [ -n "${TRACES:-}" ]; then
	test_auto_is_near_the_best_on_public_traces() {
		against_the_best "$TRACES"/traces/{cpp.trace.gz:{50,100,300},cs.trace.gz:{200,1000}} \
			"$TRACES"/traces/{gcc.trace.gz:{32,64,147},gli.trace.gz:{500,1000,1500}} \
			"$TRACES"/traces/{loop.trace.gz:900,multi2.trace.gz:{600,1800,2842}} \
			"$TRACES"/traces/{ps.trace.gz:{100,300,500},sprite.trace.gz:{100,300,707}} \
			"$TRACES"/traces/{swim.trace.gz:{14,32},cloudphysics.oracleGeneral.bin.zst:{5000,20000}} \
			>ratios
		same 25 "$(wc -l <ratios)"
		holds "($(paste -sd+ ratios)) / 25 <= 1.015 && $(sort -n ratios | tail -n 1) <= 1.10"
	}
fi

test_auto_beats_each_fixed_policy_when_the_workload_changes() {
	{
		pagelab gen loop --pages 150 --count 6000
		pagelab gen phases --pages 6000 --phases 60 --count 18000 | sed 's/^/1000/'
	} >trace
	holds "$(against_the_best trace:120) < 0.9"
	fixed=$(pagelab sim --csv --policy all --refs 1 | column policy | sed 's/ opt / /; s/ auto$//; s/ /,/g')
	holds "$(against_the_best trace:120) < 1"
}

test_following_a_shadow_gives_that_policys_misses() {
	local policy

	pagelab gen zipf --pages 200 --count 3000 >trace
	for policy in lru clock aging sieve arc lirs tinylfu; do
		sed "s/_lru_/_${policy}_/" "$selftests/cases/follower.c" >follower.c
		alike "$(misses --policy $policy --frames 1,2,30 trace)" \
			"$(misses --policy follower.c --frames 1,2,30 trace)"
	done
}

test_a_shadow_frees_frames_ahead_of_need_in_its_own_order() {
	set -- --frames 30 --set high_watermark=8 --set low_watermark=4 trace
	pagelab gen zipf --pages 200 --count 3000 >trace
	pagelab sim --csv --policy "$selftests/cases/follower.c" "$@" >counts
	same 0 "$(column fallbacks <counts)"
	holds "($(column misses <counts) / $(misses --policy lru "$@") - 1) ^ 2 < 0.02 ^ 2"
}

test_what_cannot_be_a_shadow_is_refused() {
	local policy

	for policy in opt auto; do
		sed "s/_lru_/_${policy}_/" "$selftests/cases/follower.c" >follower.c
		refuses 1 "needs the future, or has shadows" pagelab sim --policy follower.c --refs 1
	done
}

run_tests
