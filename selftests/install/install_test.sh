#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Installs pagelab into a guest of the kernel in KERNEL, and uses it with the checkout gone.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

# in_guest INSTALL UNINSTALL. groupadd can do without gshadow, but not with one that it cannot read.
in_guest() {
	"$top/tools/guest/run.sh" -n -t 3600 "$KERNEL" "set -ex
		cp ${top@Q}/selftests/install/use.sh /scratch/
		rm -f /etc/gshadow
		$1
		cd /scratch
		mount -t tmpfs none ${top@Q}
		./use.sh
		$2
		[ ! -e /usr/bin/pagelab ] && [ ! -e /usr/local/bin/pagelab ] && ! modprobe pagelab"
}

# The host compiles, which is many times quicker than an emulated guest.
test_make_install_from_a_clone() {
	local make=(make -sC clone DESTDIR="$PWD/root" KDIR="$("$top/tools/guest/kernel.sh" "$KERNEL")/build")

	git clone -q "file://$top" clone
	"${make[@]}" install
	cp -r root installed
	"${make[@]}" uninstall
	same "" "$(find root -type f)"
	rm -rf clone
	in_guest "tar -C $PWD/installed -c . | tar -C / -x --keep-directory-symlink; depmod; groupadd -r pagelab" \
		 "rm /usr/local/bin/pagelab /lib/modules/*/extra/pagelab.ko"
}

# DKMS builds on the host too. The guest has no headers until it has that result.
test_the_debian_packages() {
	local files release

	files=$("$top/tools/guest/kernel.sh" "$KERNEL")
	release=$(cat "$files/release")
	dpkg-deb -x "$top"/build/pagelab-dkms_*.deb package
	mkdir tree
	env -u MAKEFLAGS /usr/sbin/dkms build "$(basename package/usr/src/* | tr - /)" -k "$release" \
		--kernelsourcedir "$files/build" --sourcetree "$PWD/package/usr/src" --dkmstree "$PWD/tree"
	in_guest "mv /lib/modules/$release/build /scratch/
		rm -f /var/lib/man-db/auto-update # indexing all manuals takes an emulator long
		dpkg -i ${top@Q}/build/pagelab{,-dkms}_*.deb
		mv /scratch/build /lib/modules/$release/
		cp -r $PWD/tree/pagelab/*/$release /var/lib/dkms/pagelab/*/
		dkms autoinstall" "dpkg -P pagelab pagelab-dkms"
}

run_tests
