#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# pagelab check: one policy for each kind of bug, and the sound ones.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

unset MAKEFLAGS

# policy [OPERATION=CODE | top=CODE | ops=FIELDS]...: writes bug.c, a FIFO with that code added.
policy() {
	local -A code=()
	local part

	for part; do
		code[${part%%=*}]=${part#*=}
	done
	cat >bug.c <<-END
		#include <pagelab/policy.h>
		${code[top]:-}
		static void miss(struct pagelab_policy *p, struct pagelab_arrival *page)
		{ ${code[miss]:-}
		}
		static void insert(struct pagelab_policy *p, u32 frame, const struct pagelab_arrival *page)
		{ ${code[insert]:-}
			pagelab_enqueue(p, 0, frame);
		}
		static u32 victim(struct pagelab_policy *p, const struct pagelab_arrival *page)
		{ ${code[victim]:-}
			return pagelab_oldest_evictable(p, 0);
		}
		static void reference(struct pagelab_policy *p, u32 frame)
		{ ${code[reference]:-}
		}
		static void leave(struct pagelab_policy *p, u32 frame, bool evicted)
		{ ${code[remove]:-}
		}
		static void tick(struct pagelab_policy *p)
		{ ${code[tick]:-}
		}
		static int show(struct pagelab_policy *p, u32 frame, char *buf, size_t size)
		{ ${code[show]:-}
			return 0;
		}
		static const struct pagelab_policy_ops ops = {
			.name = "bug", .miss = miss, .insert = insert, .victim = victim, .remove = leave,
			.reference = reference, .tick = tick, .show = show, ${code[ops]:-}
		};
		module_pagelab_policy(ops);
	END
}

# gives STATUS KIND [OPTION...]: bug.c has that one finding, at the line that says "here".
gives() {
	local status=0 line

	line=$(awk '/\/\* here \*\// { line = NR } END { print line + 0 }' bug.c)
	pagelab check --json bug.c "${@:3}" >found || status=$?
	cat found
	same "$1 $2 bug.c:$line" "$status $(jq -r '.[] | "\(.kind) \(.file):\(.line)"' found)"
}

field() { jq -r ".[0].$1" found; }

# shows STATUS KIND WORD: as gives(), with a short string that has WORD and shows it again.
shows() {
	gives "$1" "$2"
	has "$3" "$(field refs)"
	holds "$(field refs | wc -w) <= 20"
	gives "$1" "$2" --frames "$(field frames)" --refs "$(field refs)"
}

test_every_built_in_policy_passes() {
	pagelab check all >out
	diff <(pagelab sim --csv --policy all --refs 1 | sed '1d; s/,.*/: passed/') out
}

test_a_built_in_policys_file_stands_for_all_that_it_holds() {
	same "fifo: passed lifo: passed" "$(pagelab check "$top/module/policy/fifo.c" | paste -sd ' ')"
}

test_the_skeleton_passes_with_or_without_const() {
	pagelab new-policy mine
	sed 's/^static const struct/static struct/' mine/mine.c >plain.c
	same "mine/mine.c: passed plain.c: passed" "$(pagelab check mine/mine.c plain.c | paste -sd ' ')"
}

test_tables_constants_and_string_functions_pass() {
	policy top='static const char *const names[] = { "a", "b", "c" };' ops='.state_size = 9' \
		insert='memset(p->state, (int)(0.5 * 100), 9);' \
		show='return scnprintf(buf, size, "%s", names[frame % 3]);'
	same "bug.c: passed" "$(pagelab check bug.c)"
}

test_a_compilers_error() {
	policy tick='printk("tick"); /* here */'
	gives 1 compile
}

test_operations_that_the_kernel_refuses() {
	policy ops='.frame_state_size = 257'
	gives 1 ops
	sed -i '/^module_pagelab_policy/d' bug.c
	gives 1 ops
	has module_pagelab_policy "$(field message)"
}

test_floating_point() {
	policy ops='.state_size = 4' tick='*(u32 *)p->state = p->limit * 0.75; /* here */'
	gives 1 float
}

test_a_call_outside_the_api() {
	policy top='void *malloc(size_t size);' tick='malloc(8); /* here */'
	gives 1 call
	policy top='int puts(const char *text);' tick='puts("tick"); /* here */'
	gives 1 call
	policy top='void pagelab_invented(void);' tick='pagelab_invented(); /* here */'
	gives 1 call
}

test_a_header_of_the_c_library() {
	policy top='#include <stdint.h> /* here */'
	gives 1 header
	policy top=$'#ifndef __KERNEL__\n#include <stdint.h>\n#endif'
	pagelab check bug.c --refs 1
}

test_a_writable_global() {
	policy top='static u32 now; /* here */' insert='pagelab_mark(p, frame, ++now % 2);'
	gives 1 global
	policy insert='static u32 now = 1; pagelab_mark(p, frame, ++now % 2); /* here */'
	gives 1 global
}

test_a_large_stack_frame() {
	policy top='u64 f(struct pagelab_policy *p) { u64 a[999]; pagelab_next_use(p, a); return *a; } /* here */'
	gives 1 stack
	policy top='u64 f(struct pagelab_policy *p) { u64 a[p->span]; pagelab_next_use(p, a); return *a; } /* here */'
	gives 1 stack
}

test_recursion_over_the_frames() {
	policy top='static u32 depth(u32 n) { return n ? depth(n - 1) + 1 : 0; } /* here */' \
		tick='pagelab_mark(p, depth(p->resident), true);'
	shows 1 stack tick
}

test_a_state_that_is_too_small() {
	policy ops='.state_size = 4' insert='((u32 *)p->state)[1] = 1; /* here */'
	shows 1 memory 1
	has "state_size is 4" "$(field message)"
}

test_a_frame_state_that_is_too_small() {
	policy ops='.frame_state_size = 4' reference='
		((u32 *)pagelab_frame_state(p, frame))[1]++; /* here */'
	shows 1 memory '1 1'
	has "frame_state_size is 4" "$(field message)"
}

test_an_array_for_a_fixed_number_of_frames() {
	policy ops='.state_size = 4096' insert='((u8 *)p->state)[frame] = 1; /* here */'
	shows 1 memory 1..4097
}

test_a_pointer_that_is_kept_while_the_state_moves() {
	policy ops='.state_size = 8, .frame_state_size = 1' insert='u8 **last = p->state;
		if (*last) **last = 1; /* here */
		*last = pagelab_frame_state(p, frame);'
	shows 1 memory 1..17
}

test_a_pointer_to_an_earlier_arrival() {
	policy ops='.state_size = 8' miss='*(void **)p->state = page;' \
		insert='pagelab_mark(p, frame, (*(struct pagelab_arrival **)p->state)->note); /* here */'
	shows 1 memory 1
}

test_a_wild_pointer_that_the_core_follows() {
	policy tick='pagelab_next_use(p, (u64 *)8); /* here */'
	shows 1 memory tick
}

test_a_description_that_overruns_its_buffer() {
	policy show='memset(buf, 0, size + 1); /* here */'
	shows 1 memory show
}

test_a_division_by_zero_with_one_frame() {
	policy insert='pagelab_mark(p, div_u64(9, p->limit - 1), true); /* here */'
	shows 1 undefined 1
	same 1 "$(field frames)"
}

test_a_parameter_at_its_bound() {
	policy ops='.params = { { "bits", 8, 0, 32 } }' \
		insert='pagelab_mark(p, 1U << p->param[0], true); /* here */'
	shows 1 undefined param.bits=32
}

test_a_key_that_is_taken_for_a_small_number() {
	policy ops='.state_size = 1 << 20' insert='((u8 *)p->state)[page->key] = 1; /* here */'
	pagelab check bug.c >out && fail "it passed"
	has "bug.c:7: error: insert()" "$(cat out)"
}

test_a_search_that_never_ends_when_all_is_pinned() {
	policy victim='while (!pagelab_evictable(p, pagelab_hand_advance(p))); /* here */'
	shows 1 endless pin=
}

test_an_empty_loop() {
	policy insert='if (page->prefetched) for (;;); /* here */'
	shows 1 endless readahead=
}

test_a_count_of_hits_that_wraps() {
	policy ops='.frame_state_size = 1' reference='u8 *hits = pagelab_frame_state(p, frame);
		pagelab_mark(p, 9 / ++*hits, true); /* here */'
	shows 1 undefined '1*257'
}

test_a_counter_that_is_too_narrow_for_the_frames() {
	policy tick='for (u8 i = 0; i < p->span; i++) pagelab_mark(p, i, true); /* here */'
	shows 1 endless tick
	sed -i s/u8/u16/ bug.c
	shows 1 endless tick
}

# These four trap in situations that a plain simulation never brings about.
test_a_changed_limit() {
	policy ops='.state_size = 4' miss='u32 *limit = p->state;
		if (*limit && *limit != p->limit) __builtin_trap(); /* here */
		*limit = p->limit;'
	shows 1 crash frames=
}

test_a_takeover() {
	policy ops='.state_size = 1' miss='*(bool *)p->state = true;' \
		insert='if (!*(bool *)p->state) __builtin_trap(); /* here */'
	shows 1 crash takeover
}

test_a_prefetched_page() {
	policy insert='if (page->prefetched) __builtin_trap(); /* here */'
	shows 1 crash readahead=
}

test_a_page_that_goes_without_an_eviction() {
	policy remove='if (!evicted) __builtin_trap(); /* here */'
	shows 1 crash withdraw=
}

test_a_tick_with_no_pages() {
	policy tick='pagelab_mark(p, 9 / p->resident, true); /* here */'
	shows 1 undefined tick
}

test_a_look_that_finds_a_reference() {
	policy ops='.state_size = 1' victim='bool *busy = p->state;
		*busy = true; pagelab_test_and_clear_referenced(p, 0); *busy = false;' \
		reference='if (*(bool *)p->state) __builtin_trap(); /* here */'
	shows 1 crash tracking=hardware
}

test_a_change_to_what_is_the_cores() {
	policy tick='p->limit++; /* here */'
	shows 1 read-only tick
	policy miss='page->key++; /* here */'
	shows 1 read-only 1
}

test_the_time_limit() {
	policy ops='.state_size = 1 << 24' tick='for (;;) memset(p->state, 0, 1 << 24); /* here */'
	gives 1 endless --time-limit 1 --refs tick
	has "time limit of 1 s" "$(field message)"
}

test_a_fallback_is_a_warning() {
	policy victim='return pagelab_oldest(p, 0); /* here */'
	shows 0 fallback pin=
}

test_a_fallback_does_not_hide_an_error() {
	policy victim='return PAGELAB_NO_FRAME;' tick='__builtin_trap();'
	same "fallback crash" "$(pagelab check --csv bug.c | column kind)"
}

test_a_cost_that_grows_is_a_warning() {
	policy victim='u32 f; pagelab_for_each_frame(p, f) pagelab_mark(p, f, true); /* here */'
	gives 0 cost
}

test_bad_input_is_named() {
	policy
	refuses 1 "cannot read gone.c" pagelab check gone.c
	refuses 1 "not a regular file" pagelab check ./
	refuses 2 "unknown policy" pagelab check lur
	refuses 2 "too few" pagelab check
	refuses 2 "goes with --refs" pagelab check bug.c --frames 3
	refuses 2 "'tock', which is not" pagelab check bug.c --refs '1 tock'
	refuses 2 "not a parameter" pagelab check bug.c --refs param.bits=1
}

test_a_missing_tool_is_named() {
	policy
	refuses 3 "install gcc" env CC=no-such-compiler pagelab check bug.c
	# A compiler prints the bare name of a library that it lacks.
	printf '#!/bin/sh\necho libasan.so\n' >bare
	chmod +x bare
	refuses 3 "has no libasan.so" env CC=./bare pagelab check bug.c
}

test_it_works_when_installed() {
	make -sC "$top" -o tools install-tools DESTDIR="$PWD/root"
	policy
	same "lru: passed bug.c: passed" "$(root/usr/local/bin/pagelab check lru bug.c | paste -sd ' ')"
}

test_the_skeletons_makefile_builds_only_what_passes() {
	build_policies_for_the_guest
	pagelab new-policy mine
	sed -i 's|turns = p->resident|turns = 9 / (p->limit - 1)|' mine/mine.c
	make -sC mine >out 2>&1 && fail "it was built"
	has "division by zero" "$(cat out)"
	[ ! -e mine/mine.ko ]
	make -sC mine CHECK=no
	[ -e mine/mine.ko ]
	refuses 0 "has not been checked" make -sC mine check HOSTCC=no-such-compiler
}

test_a_crash_in_the_simulator_points_to_check() {
	policy victim='*(volatile u32 *)8 = 1;'
	refuses 1 "'pagelab check bug.c'" pagelab sim --policy bug.c --frames 1 --refs '1 2'
	policy victim='volatile u32 deep[99] = {}; deep[1] = victim(p, page); return deep[0];'
	refuses 1 "'pagelab check bug.c'" pagelab sim --policy bug.c --frames 1 --refs '1 2'
	refuses 1 "'pagelab check bug.c'" pagelab compare --policy bug.c --frames 1-4 --refs '1 2 3 4 5'
}

run_tests
