# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for pagelab. It asks the command, so it cannot fall behind.

_pagelab() {
	local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=''

	if [ "$COMP_CWORD" = 1 ]; then
		choices=$(pagelab --help | awk '/^  [a-z-]+  +[A-Z]/ { print $1 }')
	elif [[ $previous == --policy || $previous == --format || $previous == --set ]]; then
		choices=$(pagelab sim "$previous" '?=' --refs 1 2>&1 | sed 's/.*there are://')
	elif [[ $word == -* ]]; then
		choices=$(pagelab "${COMP_WORDS[1]}" --help 2>/dev/null | awk '/^  --/ { print $1 }')
	fi
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _pagelab pagelab
