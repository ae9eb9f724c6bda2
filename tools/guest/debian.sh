# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Fetches the packages of any Debian suite and architecture into a folder. It needs no
# root and installs nothing. Source it after common.sh.
: "${cache:?}" "${host_arch:?}" "${host_suite?}"

declare -A triplets=(
	[amd64]=x86_64-linux-gnu [arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf
	[ppc64el]=powerpc64le-linux-gnu [riscv64]=riscv64-linux-gnu [s390x]=s390x-linux-gnu
)
keyring=/usr/share/keyrings/debian-archive-keyring.gpg

# mirror LABEL FOLDER: the address that this system's apt has for one of Debian's archives.
# Until "apt-get update" has run there are no labels, and the address's ending has to do.
# shellcheck disable=SC2016 # apt expands these.
mirror() {
	{
		apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Label: $1"
		apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Component: main' |
			grep -E "/$2(\.list)?/\$"
	} | sed -n 1p
}

main_mirror() {
	echo "${DEBIAN_MIRROR:-$(mirror Debian debian)}"
}

can_fetch() {
	command -v apt-get >/dev/null && [ -e $keyring ] && [ -n "$(main_mirror)" ]
}

# need_debian WHAT
need_debian() {
	can_fetch || die "$1 comes from Debian, which takes apt, Debian's keys, and a Debian mirror" \
			 "in apt's sources or in DEBIAN_MIRROR. KERNEL=host uses what is installed."
}

sources_of() {
	local release=${1%-backports} entry="deb [signed-by=$keyring]" main security

	main=$(main_mirror)
	security=$(mirror Debian-Security debian-security)
	echo "$entry $main $release main"
	[ "$1" = "$release" ] || echo "$entry $main $1 main"
	[ "$1" = sid ] || echo "$entry ${security:-${main%/}-security} $release-security main"
}

# suite_apt SUITE ARCH apt-get|apt-cache ARGUMENT...: apt for a system on which nothing is
# installed. Its lists are renewed daily, since old point releases leave the archive.
suite_apt() {
	local state=$cache/apt-$1-$2 options

	options=(-o "Dir::Etc::SourceList=$state/sources.list" -o "Dir::Etc::SourceParts=$state/none"
		 -o Dir::Etc::Preferences=/dev/null -o "Dir::Etc::PreferencesParts=$state/none"
		 -o "Dir::State=$state" -o "Dir::State::Lists=$state/lists"
		 -o Dir::State::status=/dev/null -o "Dir::Cache=$state"
		 -o Dir::Cache::pkgcache=pkgcache.bin -o Dir::Cache::srcpkgcache=
		 -o "APT::Architecture=$2" -o "APT::Architectures=$2" -o APT::Default-Release=
		 -o "APT::Sandbox::User=$(id -un)" -o Debug::NoLocking=1
		 -o Acquire::Languages=none -o Acquire::Retries=3)
	mkdir -p "$state/lists/partial" "$state/none"
	(
		flock 8
		[ -z "$(find "$state" -maxdepth 1 -name updated -mtime 0)" ] || exit 0
		sources_of "$1" >"$state/sources.list"
		apt-get "${options[@]}" -qq --error-on=any update >&2 && touch "$state/updated"
	) 8>"$state/lock" || say "some of Debian's package lists for $1 could not be renewed"
	LC_ALL=C "$3" "${options[@]}" "${@:4}"
}

# depends SUITE ARCH PACKAGE PATTERN: those of its dependencies whose names match.
depends() {
	suite_apt "$1" "$2" apt-cache depends "$3" 2>/dev/null |
		sed -nE 's/^ *\|?Depends: <?([^:>]*).*/\1/p' | grep -E "$4"
}

# newest_kernel SUITE ARCH FLAVOUR [PREFIX]: prints the newest release that starts with PREFIX
# and is whole, the package with its image, and SUITE. The metapackages would not do: while a
# new release waits to be signed, they name an old one whose headers have left the archive.
newest_kernel() {
	local release image options=(-s --no-install-recommends -o APT::Cmd::Pattern-Only=1)

	# apt takes backports only on request. Asking for any other suite would hide its updates.
	[[ $1 != *-backports ]] || options+=(-t "$1")
	for release in $(suite_apt "$1" "$2" apt-cache pkgnames "linux-headers-${4:-}" |
			 sed -nE "s/^linux-headers-([0-9][^-]*(-[0-9]+)?-$3)\$/\1/p" | sort -rV); do
		for image in "linux-image-$release"{,-unsigned}; do
			suite_apt "$1" "$2" apt-get "${options[@]}" install "$image" \
				"linux-headers-$release" &>/dev/null || continue
			echo "$release $image $1"
			return
		done
	done
}

# Moves the contents of the packages in DIR/debs to DIR, in which /lib is /usr/lib.
extract_debs() {
	local name

	for name in bin sbin lib; do
		mkdir -p "$1/usr/$name"
		ln -sfn "usr/$name" "$1/$name"
	done
	# shellcheck disable=SC2016
	printf '%s\0' "$1"/debs/*.deb | xargs -0 -n 1 -P "$(nproc)" bash -o pipefail -c '
		dpkg-deb --fsys-tarfile "$1" | tar -C "$0" -x --keep-directory-symlink \
			--no-same-owner --exclude=./usr/share/{doc,info,locale,man}' "$1"
	rm -r "$1/debs"
}

# unpack DIR SUITE ARCH PACKAGE...: these packages alone.
unpack() {
	mkdir -p "$1/debs"
	(cd "$1/debs" && suite_apt "$2" "$3" apt-get -qq download "${@:4}" >&2) ||
		die "cannot download ${*:4} from Debian's $2: check the network"
	extract_debs "$1"
}

# unpack_all DIR SUITE ARCH PACKAGE...: these packages, and all that they depend on.
unpack_all() {
	mkdir -p "$1/debs/partial"
	suite_apt "$2" "$3" apt-get -qq -y -o "Dir::Cache::archives=$1/debs" --download-only \
		--no-install-recommends install "${@:4}" >&2 ||
		die "cannot download ${*:4} from Debian's $2: check the network"
	extract_debs "$1"
}

# Another suite's programs may need a newer C library than this system has, so each
# program in DIR is replaced by a script that starts it with DIR's own libraries.
wrap_programs() {
	local libraries=$1/usr/lib/${triplets[$host_arch]} loader file magic

	loader=$(echo "$libraries"/ld-linux*.so.?)
	find "$1"/usr/{bin,libexec,lib/{gcc*,linux-kbuild-*}} -type f -executable ! -name '*.so*' \
		2>/dev/null | sort | while read -r file; do
		LC_ALL=C read -rn 4 magic <"$file" || continue
		[ "$magic" = $'\177ELF' ] || continue
		mv "$file" "$file.elf"
		# shellcheck disable=SC2016
		printf '#!/bin/sh\nexec "%s" --library-path "%s" --argv0 "$0" "%s" "$@"\n' \
			"$loader" "$libraries" "$file.elf" >"$file"
		chmod +x "$file"
	done
}

# add_compiler DIR SUITE ARCH GCC [PACKAGE...]: the suite's GCC for ARCH, and any other
# packages, made to run on this machine. Prints the prefix of the compiler's programs.
add_compiler() {
	local triplet=${triplets[$3]} package=$4 tool

	[ "$3" = "$host_arch" ] || package+=-${triplet//_/-}
	unpack_all "$1" "$2" "$host_arch" "$package" "${@:5}"
	rm -f "$1"/usr/bin/*lto-dump*
	wrap_programs "$1"
	# GCC looks here before it takes the host's assembler and linker from the PATH.
	mkdir -p "$1/usr/$triplet/bin"
	for tool in as ld; do
		ln -sfn "../../bin/$triplet-$tool" "$1/usr/$triplet/bin/$tool"
	done
	echo "$1/usr/bin/$triplet-"
}
