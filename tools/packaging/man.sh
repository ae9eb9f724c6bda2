#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# man.sh PAGELAB: prints the manual page. Where pagelab.1.in says "@COMMAND name", it puts the
# usage, the purpose and the options from that command's --help, so that the two cannot differ.
set -euo pipefail
pagelab=$1
declare -A described

escape() { sed 's/\\/\\e/g; s/-/\\-/g' <<<"$1"; }

# An option that an earlier command has in the same words is only named.
describe() {
	local help line again=''

	mapfile -t help < <("$pagelab" "$1" --help)
	escape ".SS ${help[0]#usage: }"
	escape "${help[2]}"
	for line in "${help[@]}"; do
		[[ $line =~ ^\ \ (--[a-z-]+)(\ [^ ]+)?\ +(.*) ]] || continue
		if [ -n "${described[$line]:-}" ]; then
			again+="${again:+, }${BASH_REMATCH[1]}"
			continue
		fi
		described[$line]=yes
		echo .TP
		escape ".BI ${BASH_REMATCH[1]} \"${BASH_REMATCH[2]}\""
		echo "\\&$(escape "${BASH_REMATCH[3]}")"
	done
	[ -z "$again" ] || printf '.PP\nOptions as above: %s.\n' "$(escape "$again")"
}

while IFS= read -r line; do
	case $line in
	'@COMMAND '*) describe "${line#* }" ;;
	*) printf '%s\n' "$line" ;;
	esac
done <"$(dirname "$0")/pagelab.1.in"
