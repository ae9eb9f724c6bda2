#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Which kernel is taken from an archive that is in the middle of an upload. It runs on the host.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

# package NAME [DEPENDENCY]: adds it, with $version, to the folder of $suite.
package() {
	mkdir -p "${suite:-mock}"
	printf '%s\n' "Package: $1" "Version: ${version:-1}" "Architecture: amd64" ${2:+"Depends: $2"} \
		"Filename: $1.deb" "Size: 1" "" >>"${suite:-mock}/Packages"
}

# taken [PREFIX]
taken() (
	PAGELAB_CACHE=$PWD/cache
	# shellcheck source=tools/guest/common.sh
	. "$top/tools/guest/common.sh"
	# shellcheck source=tools/guest/debian.sh
	. "$top/tools/guest/debian.sh"
	# shellcheck disable=SC2317 # suite_apt calls it.
	sources_of() { printf 'deb [trusted=yes] file:%s ./\n' "$PWD"/mock*; }

	for folder in mock*; do
		printf '%s\n' "Suite: $folder" "Date: $(date -Ru -d yesterday)" SHA256: \
			" $(sha256sum <"$folder/Packages" | cut -d' ' -f1) $(wc -c <"$folder/Packages") Packages" \
			>"$folder/Release"
	done
	newest_kernel mock amd64 amd64 "$@"
)

test_a_release_that_is_not_signed_yet_is_taken() {
	package linux-headers-6.12-amd64 linux-headers-6.12.9-amd64
	package linux-image-6.12.9-amd64
	package linux-headers-6.12.10-amd64
	package linux-image-6.12.10-amd64-unsigned
	same "6.12.10-amd64 linux-image-6.12.10-amd64-unsigned mock" "$(taken 6.12.)"
}

test_a_release_that_lacks_a_part_is_passed_over() {
	package linux-headers-7.11-amd64
	package linux-headers-7.10-amd64 linux-kbuild-7.10
	package linux-image-7.10-amd64
	package linux-headers-7.9-amd64
	package linux-image-7.9-amd64
	same "7.9-amd64 linux-image-7.9-amd64 mock" "$(taken)"
}

test_a_security_update_is_taken() {
	local suite version

	for suite in mock mock-security; do
		version=$((version + 1))
		package linux-kbuild-6.1
		package "linux-headers-6.1.0-$version-amd64" "linux-kbuild-6.1 (>= $version)"
		package "linux-image-6.1.0-$version-amd64"
	done
	same "6.1.0-2-amd64 linux-image-6.1.0-2-amd64 mock" "$(taken 6.1.)"
}

test_other_series_and_flavours_are_left_alone() {
	local release

	for release in 6.1.0-{9,10}-amd64 6.1.0-11-{cloud,rt}-amd64 6.12.1-amd64; do
		package "linux-headers-$release"
		package "linux-image-$release"
	done
	same "6.1.0-10-amd64 linux-image-6.1.0-10-amd64 mock" "$(taken 6.1.)"
}

run_tests
