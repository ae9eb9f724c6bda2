#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# command.rst, the manual page and the completion have the commands and options of --help, and
# no others.
# shellcheck disable=SC2016 # The backquotes are reStructuredText's.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"
# shellcheck source=tools/packaging/completion.sh
. "$top/tools/packaging/completion.sh"

page=$top/Documentation/command.rst
commands=$(pagelab --help | sed -n '3,/^$/p' | awk 'NF { print $1 }')

# The options of command $1, each with the name of its value.
options() { pagelab "$1" --help | grep -oP '^  \K--[a-z-]+( [^ ]+)?' | sort; }
option_names() { options "$1" | cut -d' ' -f1 | sort; }
every_option_name() { for command in $commands; do option_names "$command"; done; }

# agrees WHAT EXPECTED: standard input has the same lines, in any order.
agrees() { diff <(sort <<<"$2") <(sort) || fail "$1: '<' is missing, and '>' is not in --help"; }

# Of the options that standard input mentions anywhere, none is unknown.
mentions_only_known_options() {
	same "" "$(grep -oP '(?<![-\w])--[a-z][a-z-]*' | sort -u |
		comm -23 - <({ every_option_name; echo --help; } | sort -u))"
}

# The section of command.rst whose title is $1, in any letter case.
section() {
	awk -v wanted="$1" '/^---+$/ { inside = tolower(previous) == wanted }
		inside { print } { previous = $0 }' "$page"
}

# The options that a section defines, and those of the groups that it links to.
documented() {
	local group

	section "$1" | grep -E '^(``--[^`]+``(, )?)+$' | grep -oP '``\K--[^`]+' || :
	section "$1" | tr '\n' ' ' | grep -oP '`\K[a-z]+ options(?=`_)' | while read -r group; do
		documented "$group"
	done || :
}

# What the completion offers for the last of these words.
completions() {
	local COMP_WORDS=(pagelab "$@") COMP_CWORD=$#

	# Its queries make the command fail, which an interactive shell does not mind.
	set +e
	_pagelab
	printf '%s\n' "${COMPREPLY[@]}"
}

test_the_manual_has_each_command_with_an_example() {
	holds "$(wc -l <<<"$commands") > 10"
	grep -B1 -E '^---+$' "$page" | grep '^[a-z]' | agrees sections "$commands"
	grep -oP '^`\K[a-z-]+(?=`_)' "$page" | agrees "the table" "$commands"
	for command in $commands; do
		grep -q "^   [#$] pagelab $command\b" <(section "$command") || fail "no example of $command"
	done
}

test_the_manual_has_the_options_of_each_command() {
	for command in $commands; do
		{ documented "$command"; documented output; } | agrees "$command" "$(options "$command")"
	done
	mentions_only_known_options <"$page"
}

test_the_manual_page_has_each_command_and_its_options() {
	"$top/tools/packaging/man.sh" pagelab | sed 's/\\-/-/g' >pagelab.1
	awk '/^\.SS/ { print $3 }' pagelab.1 | agrees sections "$commands"
	for command in $commands; do
		awk -v wanted="$command" '/^\.S[SH]/ { inside = $3 == wanted }
			inside && /^(\.BI|Options as above)/' pagelab.1 | grep -oP -- '--[a-z-]+' |
			agrees "$command" "$(option_names "$command")"
	done
	mentions_only_known_options <pagelab.1
}

test_the_completion_offers_each_command_and_its_options() {
	completions '' | agrees commands "$commands"
	for command in $commands; do
		completions "$command" -- | agrees "$command" "$(option_names "$command")"
	done
}

test_the_completion_offers_values() {
	completions sim --policy clo | agrees --policy $'clock\nclock_pro'
	completions sim --format din | agrees --format dinero
	completions sim --set reada | agrees --set readahead
}

test_every_command_has_help_with_an_example() {
	for command in $commands; do
		has "pagelab $command" "$(pagelab "$command" --help | tail -n 1)"
		has --json "$(pagelab "$command" --help)"
	done
	same new-policy "$command"
}

run_tests
