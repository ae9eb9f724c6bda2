# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Follows the console blocks of the README and the manual. Source it after ktap.sh.

# Prints "run COMMAND" and "shows LINE" for the commands of page $1 that have prompt $2.
# After a comment that says "varies", it is "about LINE": the numbers need not match. After
# "varies with the page size", they must match where a page has 4 KiB.
transcript() {
	awk -v prompt="$2" -v page_size="${page_size:?}" '
		/^\.\. varies$/ { varies = 1; next }
		/^\.\. varies with the page size$/ { varies = page_size != 4096; next }
		/^\.\. code-block:: console$/ { inside = 1; indent = 3; next }
		/^```console$/ { inside = 1; indent = 0; next }
		inside && (indent ? /^[^ ]/ : /^```/) { inside = varies = mine = 0 }
		!inside || !NF { next }
		{ $0 = substr($0, indent + 1) }
		/^[$#] / { mine = $1 == prompt; if (mine) print "run", substr($0, 3); next }
		mine { print varies ? "about" : "shows", $0 }' "$1"
}

# The rows of a histogram go too, since their number varies.
without_numbers() {
	sed -E '/^\[.*\|$/d; s/[0-9][0-9.,]*/N/g; s/ +/ /g; s/^ //' <<<"$1"
}

# The manual's sizes are for pages of 4 KiB. With larger pages, its files have to grow alike.
for_this_page_size() {
	local factor=$((${page_size:?} / 4096))

	[[ $2 == '#' && $factor != 1 ]] || { echo "$1"; return; }
	sed -E "s/(--size|head -c) ([0-9]+)([KM])/\1 \$((\2 * $factor))\3/" <<<"$1"
}

# follow PAGE PROMPT: in one shell, each command must succeed and print what the page shows.
follow() {
	local lines at=0 command shown printed verb

	mapfile -t lines < <(transcript "$1" "$2")
	holds "${#lines[@]} > 0"
	while ((at < ${#lines[@]})); do
		command=${lines[at++]#run } shown='' verb=shows
		while [[ ${lines[at]:-run} != run* ]]; do
			verb=${lines[at]%% *}
			shown+=${shown:+$'\n'}${lines[at++]#* }
		done
		command=$(for_this_page_size "$command" "$2")
		eval "$command" >.printed 2>&1 </dev/null || fail "$command: $(cat .printed)"
		# The manual's paths are those of someone who works in the guest's /scratch.
		printed=$(sed "s/ *\$//; /^\$/d; s|$PWD/|/scratch/|g" .printed)
		if [ "$verb" = about ]; then
			shown=$(without_numbers "$shown") printed=$(without_numbers "$printed")
		fi
		diff <(echo "$shown") <(echo "$printed") || fail "${1##*/} is wrong about: $command"
	done
}

# Makes a test of each page that has commands with prompt $1; before_PAGE, if any, prepares it.
make_page_tests() {
	local page name

	for page in "${top:?}/README.md" "$top"/Documentation/*.rst; do
		[ -n "$(transcript "$page" "$1")" ] || continue
		name=${page##*/}
		name=${name%.*}
		name=${name//-/_}
		eval "test_$name() {
			! declare -F before_$name >/dev/null || before_$name
			follow ${page@Q} ${1@Q}
		}"
	done
}
