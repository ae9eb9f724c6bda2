#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The simulator, and a user's own policy in it.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

belady='1 2 3 4 1 2 5 1 2 3 4 5'

test_textbook_answers() {
	check_cases sim "$selftests/cases/textbook.tsv"
}

if [ -n "${TRACES:-}" ]; then
	test_public_traces() {
		check_cases sim "$TRACES/cases/traces.tsv" "$TRACES/traces"
		check_cases sim "$TRACES/cases/more-policies.tsv" "$TRACES/traces"
	}

	test_cloudphysics_in_each_form() {
		local run=(pagelab sim --csv --frames 5000 --policy) from=$TRACES/traces/cloudphysics

		same "91581 91527 71311" "$("${run[@]}" fifo,lru,opt --column LBN "$from.csv.xz" | column misses)"
		same "91581 91527 71311" "$("${run[@]}" fifo,lru,opt "$from.oracleGeneral.bin.zst" | column misses)"
		has lru,5000,1141869,1021125, "$("${run[@]}" lru --offset-column lbn --offset-unit 512 \
			--size-column size "$from.csv.xz")"
	}
fi

test_csv_and_json_have_a_row_for_each_run() {
	pagelab sim --csv --policy fifo,lru --frames 3-4 --refs "${belady/1/1w}" >out
	has policy,frames,references,misses,writebacks, "$(head -n 1 out)"
	same "9 10 10 8" "$(column misses <out)"
	same '["fifo",3,12,9,0]' "$(pagelab sim --json --policy fifo --frames 3 --refs "$belady" |
		jq -c '.[0] | [.policy, .frames, .references, .misses, .writebacks]')"
}

test_steps_show_the_victim_the_bits_and_the_hand() {
	pagelab sim --csv --steps --policy clock --frames 3 --refs '1w 2 3 2 4' >out
	same "clock,3,4,2,read,hit,, 1:RM  2:R-  3:R-" "$(sed -n 5p out)"
	same "clock,3,5,4,read,miss,1, 4:R- >2:--  3:--" "$(sed -n 6p out)"
}

test_steps_show_a_preloaded_victim_and_another_members() {
	same "0" "$(pagelab sim --csv --steps --policy fifo --frames 4 --set preload=0-3 --refs 9 |
		column victim)"
	same "     1/1" "$(pagelab sim --csv --steps --policy fifo --frames 3 --set allocation=global \
		--refs '1 2 2' --refs '5 5 6' | column victim)"
}

test_a_window_brings_ticks() {
	same 3 "$(pagelab sim --csv --frames 3 --set window=2 --refs '1 2 3 1 2 3' | column working_set)"
}

test_wsclock_cleans_old_dirty_pages_and_takes_an_old_clean_one() {
	pagelab sim --csv --steps --policy wsclock --param tau=0 --tick 1 --frames 3 \
		--refs '1 2w 3 4 4 5' >out
	same "   1  3" "$(column victim <out)"
	has "2:--" "$(tail -n 1 out)"
}

test_nru_takes_the_lowest_class() {
	same "   3" "$(pagelab sim --csv --steps --policy nru --tick 3 --frames 3 \
		--refs '1w 2w 3 4' | column victim)"
}

test_strict_aging_leaves_r_out() {
	local run=(pagelab sim --csv --steps --policy aging --tick 2 --frames 2 --refs '1 2 1 3')

	same "   2" "$("${run[@]}" | column victim)"
	same "   1" "$("${run[@]}" --param strict=1 | column victim)"
}

test_free_frames_do_not_defeat_a_policy_that_resists_loops() {
	local policy

	pagelab gen loop --pages 1200 --count 24000 >trace
	for policy in clock_pro tinylfu; do
		holds "$(pagelab sim --csv --policy $policy --frames 1000 --set high_watermark=32 \
			--set low_watermark=16 trace | column misses) < 24000 / 3"
	done
}

# After 1 2 3, page 1 survives the miss on 3 half of the time.
test_trials_give_the_distribution() {
	pagelab sim --json --policy random --frames 2 --trials 2000 --refs '1 2 3 1' >out
	same "[3,4]" "$(jq -c '.[0].distribution | map(.misses)' out)"
	holds "$(jq '.[0].misses' out) > 3.45 && $(jq '.[0].misses' out) < 3.55"
}

test_bad_input_names_what_is_valid() {
	refuses 2 "fifo lifo random" pagelab sim --policy nonesuch --refs 1
	refuses 2 "bits (aging) strict (aging)" pagelab sim --policy aging --param bit=1 --refs 1
	refuses 2 "from 0 to 360" pagelab sim --policy two_hand --param angle=361 --refs 1
	refuses 2 "from 1 to 16777216" pagelab sim --frames 0 --refs 1
	refuses 2 "readahead correlation" pagelab sim --set speed=1 --refs 1
	refuses 2 "above high_watermark" pagelab sim --set low_watermark=2 --refs 1
	refuses 2 "power of two" pagelab sim --set colours=3 --refs 1
	refuses 2 "minimums add up to 6" pagelab sim --frames 5 --set min_frames=3 --refs 1 --refs 2
	refuses 2 "no option '--frame-count'" pagelab sim --frame-count 1
	refuses 1 "cannot open missing" pagelab sim missing
	refuses 1 "cannot write" sh -c 'pagelab sim --refs 1 >/dev/full'
}

test_the_skeleton_is_short_and_is_second_chance() {
	pagelab new-policy mine
	holds "$(wc -l <mine/mine.c) < 50"
	pagelab gen 80-20 >trace
	alike "$(pagelab sim --csv --policy clock --frames 10,40 trace | column misses)" \
	      "$(pagelab sim --csv --policy mine/mine.c --frames 10,40 trace | column misses)"
	refuses 1 "File exists" pagelab new-policy mine
	refuses 2 "already a policy" pagelab new-policy lru
}

# It has no PAGELAB_NEEDS_FUTURE, and evicts the page that is next used last.
test_compare_tells_any_policy_of_a_user_the_future() {
	pagelab gen 80-20 >trace
	pagelab compare --csv --policy "$selftests/cases/seer.c" --frames 10 trace >out
	same 2 "$(column misses <out | wc -w)"
	same 1 "$(column misses <out | tr ' ' '\n' | sort -u | wc -l)"
}

test_a_policy_that_does_not_compile_shows_the_compilers_message() {
	echo 'int broken = undeclared_thing;' >bad.c
	refuses 1 "undeclared_thing" pagelab sim --policy ./bad.c --refs 1
	echo 'int fine;' >bad.c
	refuses 1 "module_pagelab_policy" pagelab sim --policy ./bad.c --refs 1
}

test_a_wild_policy_costs_fallbacks_and_harms_nothing() {
	pagelab gen uniform --writes 0.5 >trace
	ASAN_OPTIONS=detect_leaks=0 "$top/build/sanitized/pagelab" sim --csv --frames 20 \
		--policy "$selftests/cases/wild.c" trace >out
	alike "$(column evictions <out)" "$(column fallbacks <out)"
	holds "$(column fallbacks <out) > 7000"
}

test_each_mechanism_moves_its_count() {
	local sim=(pagelab sim --csv --frames 32)

	pagelab gen scan --count 800 --writes 1 >t
	same 100 "$("${sim[@]}" --set readahead=7 t | column misses)"
	same 96 "$("${sim[@]}" --set cluster=8 t | column write_ios)"
	same 780 "$("${sim[@]}" --set preload=0-19 t | column misses)"
	same 0 "$("${sim[@]}" --set low_watermark=2 --set high_watermark=4 t | column write_waits)"
	same 3 "$("${sim[@]}" --set write_through=1 --refs '1w 1w 1w' | column writebacks)"
	same 2 "$(pagelab sim --csv --policy fifo --frames 3 --set page_buffer=1 --refs '1 2 3 1 2' |
		column rescues)"
	holds "$(pagelab gen shuffled | "${sim[@]}" --set correlation=128 - | column misses) <= 6000"
}

test_proportional_allocation_splits_62_frames_4_and_57() {
	same "4 57" "$(pagelab sim --csv --frames 62 --set allocation=proportional \
		<(seq 10) <(seq 127) | column share)"
}

test_added_members_thrash_unless_load_is_controlled() {
	local pool=(pagelab sim --csv --frames 100 --tick 100 --set window=4 --set quantum=40)

	pagelab gen loop --pages 40 --count 8000 >t
	same "40 40" "$("${pool[@]}" t t | column misses)"
	same "8000 8000 8000 8000" "$("${pool[@]}" t t t t | column misses)"
	"${pool[@]}" --set load_control=1 t t t t >out
	for misses in $(column misses <out); do
		holds "$misses < 800"
	done
}

test_policies_answer_to_the_names_in_books() {
	same "opt opt opt clock clock lru s3fifo" "$(pagelab sim --csv --refs 1 \
		--policy Optimal,MIN,belady,second-chance,'Second Chance',LRU,S3-FIFO | column policy)"
	alike "$(pagelab sim --policy all --refs 1)" "$(pagelab sim --policy ALL --refs 1)"
}

test_a_near_miss_gets_a_suggestion() {
	refuses 2 "did you mean lru?" pagelab sim --policy lur --refs 1
	refuses 2 "did you mean sieve?" pagelab sim --policy SEIVE --refs 1
	refuses 2 "did you mean optimal?" pagelab sim --policy optimum --refs 1
	refuses 2 "did you mean compare?" pagelab comapre
	refuses 2 "'xyz'; there are" pagelab sim --policy xyz --refs 1
}

test_a_warmup_is_run_but_not_counted() {
	local run=(pagelab sim --csv --frames 3 --warmup 4 --refs "${belady/1/1w}")

	# FIFO's first four references miss, and the fourth writes page 1 back.
	has fifo,3,8,5,0,0.625, "$("${run[@]}" --policy fifo)"
	same "5 3" "$("${run[@]}" --policy fifo,opt | column misses)"
	same 3 "$("${run[@]}" --policy fifo | column resident)"
	same "5 6 7 8 9 10 11 12" "$("${run[@]}" --steps | column step)"
	same "0.375 0.625" "$(pagelab compare "${run[@]:2}" --policy fifo | column miss_ratio)"
	same "1 2" "$(pagelab sim --csv --warmup 2 --refs '1 2 3' --refs '1 2 3 4' | column misses)"
	refuses 2 "leaves none of the 12" pagelab sim --warmup 12 --refs "$belady"
	refuses 2 "leaves none of the 12" pagelab sim --warmup 13 --policy opt --refs "$belady"
}

test_a_streamed_warmup_ends_anywhere_in_a_batch() {
	local warmup run=(pagelab sim --csv --frames 20 --policy)

	pagelab gen zipf --writes 0.3 >trace
	for warmup in 1 4095 4096 4097 9999; do
		alike "$("${run[@]}" aging,opt --warmup $warmup trace | head -n 2)" \
		      "$("${run[@]}" aging --warmup $warmup trace)"
	done
	same $(($("${run[@]}" lru trace | column misses) - $(head -n 5000 trace | "${run[@]}" lru - | column misses))) \
	     "$("${run[@]}" lru --warmup 5000 trace | column misses)"
}

test_frames_as_a_share_or_as_memory() {
	frames() { pagelab "$1" --csv --policy opt --frames "${@:2}" | column frames; }

	seq 199 >trace
	same "19 4 7 8 16384 199" "$(frames sim 10%,2.5%,7-8,64MiB,100% trace)"
	same 29 "$(frames sim 29% <(seq 100))"
	same 39 "$(frames sim 10% trace trace | cut -d' ' -f1)"
	same 99 "$(frames sim 50% --set preload=1000-1009 trace)"
	same 10 "$(frames sim 1KiB --page-size 100 trace)"
	same "2 99" "$(frames compare 50%,8K trace)"
	has fifo,4,10,3,9 "$(pagelab analyze --csv --show belady --frames 80% --refs "$belady")"
	refuses 0 "so the limit is 1 frame" pagelab sim --frames 0.1% trace
	refuses 2 "is 0 frames of 4096 bytes" pagelab sim --frames 1K trace
	refuses 2 "a percentage for --frames must be" pagelab sim --frames 0% trace
	refuses 2 "no trace whose footprint" pagelab run --frames 10% -- true
}

test_the_grid_is_the_books_table() {
	diff - <(pagelab sim --grid --policy fifo --frames 3 --refs '7 0 1 2w 0 13 0' | head -n 5) <<-END
		reference   7  0  1  2w  0  13   0
		frame 0     7  7  7   2  2   2   2
		frame 1     .  0  0   0  0  13  13
		frame 2     .  .  1   1  1   1   0
		miss        *  *  *   *      *   *
	END
	has "lru with 2 frames:" "$(pagelab sim --grid --policy fifo,lru --frames 2 --refs 1)"
	refuses 2 "give --steps instead" pagelab sim --grid --csv --refs 1
}

test_a_long_grid_is_cut_into_parts_and_marks_each_miss() {
	local run=(pagelab sim --frames 5 --warmup 7 trace)

	pagelab gen zipf --count 300 >trace
	"${run[@]}" --grid >out
	holds "$(wc -L <out) <= 100"
	alike "$(tail -n +8 trace | xargs)" "$(sed -n 's/^reference//p' out | xargs)"
	alike "$("${run[@]}" --csv | column misses)" "$(tr -cd '*' <out | wc -c)"
}

run_tests
