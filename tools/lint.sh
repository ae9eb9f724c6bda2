#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The layers, checkpatch on all C, shellcheck, ESLint and tsc, flake8 and mypy, sparse on the
# examples, and sparse and W=1 on the module. Any word from them fails.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/guest/common.sh"
cd "$top"

sources() {
	find include module selftests tools examples Documentation .ci -type f \( "$@" \)
}

say layers
tools/layers.sh

say checkpatch
sources -name '*.[ch]' | xargs -P "$(nproc)" -n 20 \
	perl "$("$guest_dir/source.sh")/scripts/checkpatch.pl" --no-tree --terse --no-summary \
	--show-types --file

say shellcheck
sources -name '*.sh' -o -name init -o -path .ci/run | xargs shellcheck -x

say ESLint and tsc
# A node that is not Debian's does not look for Debian's modules by itself.
NODE_PATH=/usr/share/nodejs /usr/bin/eslint --format unix --max-warnings 0 tools/page selftests/page
for page in tools/page/*/tsconfig.json; do
	/usr/bin/tsc --project "$page"
done

# The system's own copies, since mypy has to find the system's numpy.
say flake8 and mypy
mapfile -t python < <(sources -name '*.py')
/usr/bin/flake8 --max-line-length 100 "${python[@]}"
/usr/bin/mypy --strict --no-error-summary --cache-dir build/mypy "${python[@]}"

for example in examples/*.c; do
	say "sparse on $example"
	cgcc -no-compile -Wsparse-error -Iinclude "$example"
done

# check_module KERNEL MAKE-ARGUMENT...
check_module() {
	local messages

	say "${*:2} on Linux $1"
	messages=$("$guest_dir/module.sh" "$@" 2>&1 >/dev/null) || die "$messages"
	# Kbuild goes on without sparse if it finds it too old, and sparse gives up after errors.
	! grep -E 'sparse is not available|too many (errors|warnings)' <<<"$messages" ||
		die "sparse did not check the module"
	# The kernel's own headers have their sparse warnings.
	! grep -E "^($top/build/[^/]*/|\./)?(module|include)/.*(warning|error)" <<<"$messages" ||
		die "the module has warnings"
}

for kernel in 6.1 6.12 arm64; do
	check_module $kernel W=1 C=2
done
# The newest kernel's headers need a newer sparse than Debian's stable releases have.
check_module newest W=1
