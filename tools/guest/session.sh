#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The guest's process 1 once its root is up: runs the job, then powers off.

# shellcheck source=/dev/null
. /job/settings
: "${top:?}" "${kernel:?}" "${workdir:?}" "${module?}" "${interactive?}"
: "${terminal:?}" "${arch:?}" "${root?}"
: >/job/booted
export PATH=$top/build:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
export HOME=/root TMPDIR=/scratch LANG=C.UTF-8 PAGELAB_KO=$module DM_DISABLE_UDEV=1

# The guest can read only what the host's user can, which is seldom root's home.
ls $HOME &>/dev/null || mount -t tmpfs -o mode=700 home $HOME

# In a guest of another architecture, build/ shows the programs that were made for it.
if [ -n "$root" ]; then
	PATH=$top/build:/usr/sbin:/usr/bin
	rm -rf "$top"/build/{pagelab,libpagelab-heap.so,selftests,sanitized}
	cp "$top/build/$arch"/{pagelab,libpagelab-heap.so} "$top/build/"
	ln -s "$arch/selftests" "$top/build/selftests"
	# The sanitizers run on the host only, since they are too slow to emulate.
	ln -s "$arch" "$top/build/sanitized"
fi

# The host's own kernel has its modules in place already.
modules=/lib/modules/$(uname -r)
if [ ! "$kernel$modules" -ef "$modules" ]; then
	mkdir -p "$modules"
	cp -rsn "$kernel$modules"/modules.* "$modules/"
	ln -sfn "$kernel$modules/kernel" "$modules/kernel"
	ln -sfn "$kernel/build" "$modules/build"
	for common in "$kernel"/usr/src/*-common; do
		[ ! -e "$common" ] || ln -sfn "$common" "$modules/source"
	done
fi
[ -z "$module" ] || ln -sf "$module" "$top/pagelab.ko"
cd "$workdir" || cd /

# The real sudo needs /etc/sudoers, which the host's user may not read. Root needs no
# permission, so a line such as "sudo insmod mine.ko" just runs its command.
# shellcheck disable=SC2317 # The shell that is started below calls it.
sudo() {
	if [[ ${1:--} == -* ]]; then
		command sudo "$@"
	else
		env "$@"
	fi
}
export -f sudo

exec <>"$terminal" >&0 2>&0
if [ -n "$module" ] && ! insmod "$module"; then
	echo 1 >/job/status
elif [ -n "$interactive" ]; then
	setsid -cw bash --norc -i
	echo 0 >/job/status
else
	stty raw -echo
	# A pipe, so that programs do not take the serial line for a person.
	exec 3> >(cat)
	relay=$!
	bash /job/command </dev/null >&3 2>&3 3>&-
	echo $? >/job/status
	exec 3>&-
	timeout 2 tail --pid="$relay" -s 0.05 -f /dev/null
	stty raw # waits for the line to drain
fi
exec -a poweroff /dev/.busybox -f
