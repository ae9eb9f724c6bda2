#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Telling strings from tables, and references from what stands around them.
# shellcheck source=selftests/host/reading.sh
. "$(dirname "$0")/reading.sh"

rows='look like the rows of a table'

test_rows_without_a_heading_are_refused() {
	local gap

	for gap in ' ' '   ' '\t' ',' ', ' ';' '|'; do
		rejects "$rows" "1${gap}7${gap}300\n2${gap}9${gap}512\n"
		reads "7 9" "1${gap}7${gap}300\n2${gap}9${gap}512\n" --column 2
	done
	rejects "$rows" '1. 7\n2. 0\n'
	rejects "$rows" '1 8192 R\n2 8192 W\n' --page-size 4096
	rejects "$rows" 'R 8192 16384\nW 40960 8192\n'
	rejects "$rows" '55d0c0a01018 55d0c09ff1a9\n7f3b2c401110 55d0c09ff1b0\n'
	rejects "$rows" '1 7 300\n2 9 512\n3 7'
	rejects "$rows" '1 5\n2 5\n1 6\n2'
	rejects "$rows" ',0\n0,5\n1,6\n'
	rejects "$rows" 'first second\n1 7\n2 9\n'
}

test_wide_rows_are_told_by_their_columns() {
	rejects "$rows" '1500 16 16 0 77\n1501 64 8 1 77\n'
	rejects "$rows" '1 5 0 8 1\n2 6 0 8 0\n3 5 0 8 1\n'
	rejects "$rows" '0 5 0 8 1\n0 6 0 8 0\n0 7 1 8 0\n'
	rejects "which column has the pages" 'time a b c d\n0 5 0 8 1\n0 6 0 8 0\n'
	pagelab gen uniform --count 240 | xargs -n 12 | nl >trace
	refuses 1 "$rows" pagelab convert trace
}

test_a_wrapped_string_is_no_table() {
	local book='7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1' width

	for width in 5 6 7 8 10 12; do
		reads "$book" "$(xargs -n $width <<<"$book")"
	done
	reads "1 2 3 4 5 6 2 1 3 0 4 2 5 6 1" '1 2 3 4 5\n6 2 1 3 0\n4 2 5 6 1\n'
	reads "1 2 3 4 1 2" '1, 2,\n3, 4,\n1, 2\n'
	reads "A B C D A B E A B C D E" 'A B C D A B\nE A B C D E\n'
	reads "1 2w 3 4w" 'R 1 W 2\nR 3 W 4\n'
	reads "1 7 2 9" '1 7\n2 9\n' --format plain
	alike "$(pagelab gen zipf)" "$(pagelab gen zipf | xargs -n 16 | pagelab convert -)"
	same "$(seq 200)" "$(seq 200 | xargs -n 10 | pagelab convert -)"
}

test_other_ways_to_write_a_string() {
	reads "7 0 1 2w" '7-0-1-2w\n'
	reads "A B C A" 'String: A -> B -> C -> A\n'
	reads "1 2w 3" 'R1 W2 R3\n'
	reads "R1 W2 P3" 'R1 W2 P3\n'
	reads "A Bw A" 'R A\nW B\nR A\n'
	reads "A Bw A" 'A R\nB W\nA R\n'
	reads "1 2w" '00001000 R\n00002000 W\n'
	reads "1 2" '0x1\n0x2\n' --format plain
	reads "1 2" '8\n16\n' --offset-unit 512
	rejects "'2024-01-15' is not a page" '2024-01-15\n1\n2\n'
	rejects "need spaces between them" 'ABCDABE\n'
	rejects "may be its length" '6\n1 2 3 4 1 2\n'
	rejects "--format address or --format hex" '00001000\n00002000\n' --page-size 4096
}

test_thousands_far_down_are_not_two_pages() {
	rejects "trace:1000: the lines so far had one reference each" "$(seq 999)\n1,000\n"
}

test_only_what_cannot_be_data_is_a_title() {
	reads "7 0 1" 'Exercise 3\nPage reference string\n7 0 1\n'
	reads "a1f3 9c2e a1f3" 'a1f3\n9c2e\na1f3\n' --column 1
	reads "11 1" 'beef\n1a2b\n'
	reads "-5 7" '-5\n7\n' --column 1
	reads "foo bar key" 'foo\nbar\nkey\n' --column 1
	reads "foo 1 bar 2 3" 'foo\n1\nbar\n2\n3\n' --column 1
	rejects "'the' is not a page" 'the string is 7 0 1 2\n3 4\n'
	rejects "'fetch' is not" 'fetch 0x1000\nR 0x2000\nR 0x3000\n'
	rejects "give --column 1" 'user:1\nuser:2\n'
}

test_a_damaged_first_row_is_neither_a_title_nor_a_comment() {
	rejects "'NaN' is not" 'NaN\n1\n2\n'
	rejects "'about' is not" 'page\nabout 5\n1\n2\n'
	rejects "trace:1:" '\xef\xbc\x95\n1\n2\n'
	rejects "trace:1: 'get'" 'get 5\nR 6\nW 5\n' --format plain
	rejects "'#REF!' is not" '1\n#REF!\n2\n'
	reads "5 6 7" '#N/A,5\n2,6\n3,7\n' --column 2
}

test_headings() {
	reads "5 6" 'time page\n1 5\n2 6\n'
	reads "5 6" '# A trace\n# time, object, size\n1, 5, 100\n2, 6, 100\n'
	reads "5 6" '#when what\n1 5\n2 6\n' --column what
	reads "5 6" ',Page Number\n0,5\n1,6\n'
	reads "5 6" '| time | page |\n|---|---|\n| 1 | 5 |\n| 2 | 6 |\n'
	reads "user:1 //a user:1" 'My trace\nkey\nuser:1\n//a\nuser:1\n'
	reads "1055 5109w" 'addr,op\n0041f7a0,R\n013f5e2c,W\n'
	reads "1 2w" '# page\n1\n2 w\n'
	rejects "columns 1 and 2 could both be meant" 'id,address\n1,4096\n'
}

test_totals_and_units_are_no_references() {
	reads "5 6" 'time,page\n1,5\n2,6\nTotal,11\n'
	reads "5 6" '1 5\n2 6\nSum: 11\n' --column 2
	reads "5 6" 'time,page\ns,id\n1,5\n2,6\n'
	reads "a total b" 'key,n\na,1\ntotal,2\nb,3\n'
	rejects "trace:4: the last row is unlike" 'time,page\n1,5\n2,6\nSumme,11\n'
	rejects "trace:4: the last row is unlike" 'time,page\n1,5\n2,6\n,11\n'
	rejects "trace:4: the last row is unlike" 'key,n\na,1\nb,2\nTotal,3\n'
	rejects "trace:5: the last row is unlike" 'page,op\n15,r\n16,w\n17,r\n1'
	rejects "trace:5: the last row is unlike" 'page,op\n5,r\n6,w\n7,r\n18,\n'
	rejects "'n/a' in column 1" 'key,n\n1,1\n2,1\nn/a,2\n4,3\n'
}

test_volumes_have_their_own_pages() {
	reads "0 1 0" 'LUN,Offset\n0,8192\n1,8192\n0,8192\n' --renumber
	reads "0 1 0" 'pid,addr\n7,8192\n8,8192\n7,8192\n' --renumber
	reads "0 1 2 0" 'a 1 5\na 2 5\nb 1 5\na 1 5\n' --column 3 --volume-column 1,2 --renumber
	reads "1/k 2/k" 'a,k,1\nb,k,1\n' --column 2 --volume-column 1
	reads "0 1 2" 'pid,addr\n1,0x1000\n1,0xffff000000001000\n2,0x1000\n' --renumber
	reads "2 2" 'LUN,Offset\n0,8192\n1,8192\n' --volume-column none
	says "--volume-column 1 gives each its own" 'pid page\n1 5\n2 5\n'
}

test_units_are_given_and_not_guessed() {
	reads "2 3 8w" '1,16,16,0\n2,64,8,1\n' --offset-column 2 --offset-unit 512 --size-column 3 \
		--size-unit 512 --op-column 4
	rejects "what does 'lba' count" 'size,lba\n8192,16\n' --page-size 4096
	rejects "what does 'sector' count" 'sector,size\n8,8192\n'
	rejects "what does 'block' count" 'block,blocks\n5,3\n'
	rejects "what does 'sectors' count" 'offset,sectors\n0,16\n'
	rejects "what does 'size' count" 'offset,size\nbytes,KB\n0,8\n8192,4\n'
	rejects "is 'size_kb' the size" 'offset,size_kb\n0,8\n'
}

test_operations() {
	reads "a b aw" 'a,get\nb,gets\na,add\nc,delete\n' --column 1 --op-column 2
	reads "1w 2" 'page,is_read\n1,0\n2,1\n'
	says "skipped 1 request" 'offset,size\n0,0\n0,1\n'
	says "--op-column 2 uses it" 'page,dir\n1,R\n2,W\n'
	rejects "is '0' a read or a write" 'page,op\n1,0\n'
}

test_an_option_takes_effect_or_is_refused() {
	printf '1,5\n2,6\n' >trace
	refuses 2 "--column does not apply" pagelab convert --format plain --column 2 trace
	refuses 2 "--offset-unit does not apply" pagelab convert --offset-unit 2 --refs 'A B'
	refuses 2 "--size-unit does not apply" pagelab convert --size-unit 2 --refs 1
	refuses 2 "no column of sizes" pagelab convert --column 2 --size-unit 2 trace
	refuses 2 "not both" pagelab convert --column 1 --offset-column 2 trace
	refuses 2 "cannot hold both" pagelab convert --column 1 --op-column 1 trace
	refuses 1 "no column '2' for --op-column" pagelab convert --op-column 2 --refs 1
}

test_a_guess_is_explained() {
	local table='time,offset,size\n1,0,8192\n2,0,1\n'

	says "read as csv (offsets in 'offset', sizes in 'size'; ignoring 'time'), in pages of 4096 bytes: 3 references to 2 pages" "$table"
	refuses 0 "3 references to 2 pages" pagelab sim trace
	same "" "$(pagelab convert --format hex --refs 1000 2>&1 >/dev/null)"
	same "" "$(seq 3 | pagelab convert - 2>&1 >/dev/null)"
}

test_a_streamed_count_of_pages_is_exact_and_then_close() {
	local said

	has "1000000 references to 500000 pages" \
		"$(pagelab gen loop --pages 500000 --count 1000000 --csv | "$top/build/pagelab" sim - 2>&1)"
	said=$("$top/build/pagelab" sim <(echo offset,size; echo 0,12288000000) 2>&1)
	[[ $said =~ 3000000\ references\ to\ about\ ([0-9]+)\ pages ]]
	holds "${BASH_REMATCH[1]} > 2900000 && ${BASH_REMATCH[1]} < 3100000"
}

test_an_incomplete_recording_says_so() {
	local mark='# incomplete: 8 events were lost\n'

	says "trace:3: the recording is incomplete: 8 events were lost" "1\n2\n$mark"
	says "the recording is incomplete" "page,write\n1,0\n$mark"
	refuses 0 "the recording is incomplete" pagelab sim <(pagelab convert trace 2>/dev/null)
}

run_tests
