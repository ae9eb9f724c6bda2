#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The layers, checkpatch on all C, shellcheck, and sparse and W=1 on the module. Any word from
# them fails.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/guest/common.sh"
cd "$top"

sources() {
	find include module selftests tools Documentation .ci -type f \( "$@" \)
}

say layers
tools/layers.sh

say checkpatch
sources -name '*.[ch]' | xargs -P "$(nproc)" -n 20 \
	perl "$("$guest_dir/source.sh")/scripts/checkpatch.pl" --no-tree --terse --no-summary \
	--show-types --file

say shellcheck
sources -name '*.sh' -o -name init -o -path .ci/run | xargs shellcheck -x

for kernel in 6.1 6.12 newest arm64; do
	say "sparse and W=1 on Linux $kernel"
	# The kernel's own headers have their sparse warnings.
	messages=$("$guest_dir/module.sh" $kernel W=1 C=2 2>&1 >/dev/null) || die "$messages"
	! grep -E "^$top/build/.*(warning|error)" <<<"$messages" || die "the module has warnings"
done
