#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# layers.sh [TREE]: fails if a file includes a header of a layer above its own. That covers
# calls too, since the compiler and checkpatch allow no call without a header.
set -eu
cd "${1:-$(dirname "$0")/..}"

# From the top down; Documentation/design.rst says what each is for. A file is in the layer
# that has its name, or else its folder's.
kernel=(module{/main.c,/interface,/device,/paging,/mmu,/compat.h})
command=(tools/pagelab{/main.c,/commands,/cli,/check,/engine,/live,/trace,/output} tools/heap)
shared=(module/policy module/core include/pagelab)
stacks=("${kernel[*]} ${shared[*]}" "${command[*]} tools/lib ${shared[*]}"
	"tools/bench tools/lib ${shared[*]}" tools/bench/bare)

status=0
complain() {
	echo "$*" >&2
	status=1
}

layer_of() {
	layer=$1
	[[ " ${stacks[*]} " == *" $layer "* ]] || layer=${1%/*}
}

# may_include LAYER OTHER: whether OTHER comes after LAYER in one of the stacks.
may_include() {
	local stack

	for stack in "${stacks[@]}"; do
		[[ " ${stack// /  } " != *" $1 "*" $2 "* ]] || return 0
	done
	return 1
}

while read -r file; do
	layer_of "$file"
	own=$layer
	[[ " ${stacks[*]} " == *" $own "* ]] || complain "$file: is in no layer"
	while IFS=: read -r line name; do
		name=${name#*[\"<]}
		[[ $name != *..* ]] || complain "$file:$line: includes $name by way of '..'"
		for header in {"${file%/*}",module,tools,tools/pagelab,include}/"$name"; do
			[ -f "$header" ] || continue
			layer_of "$header"
			[ "$layer" = "$own" ] || may_include "$own" "$layer" ||
				complain "$file:$line: $own must not include $header"
			break
		done
	done < <(grep -noE '^#\s*include\s*["<][^">]+' "$file")
done < <(find include module tools/{bench,heap,lib,pagelab} -name '*.[ch]' ! -name '*.mod.c')
exit $status
