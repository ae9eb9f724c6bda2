#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The guest's process 1 once its root is up: runs the job, then powers off.

# shellcheck source=/dev/null
. /job/settings
: "${top:?}" "${kernel:?}" "${workdir:?}" "${module?}" "${interactive?}"
: >/job/booted
export PATH=$top/build:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
export HOME=/root TMPDIR=/scratch LANG=C.UTF-8 PAGELAB_KO=$module DM_DISABLE_UDEV=1

modules=/lib/modules/$(uname -r)
mkdir -p "$modules"
cp -rsn "$kernel$modules"/modules.* "$modules/"
ln -sfn "$kernel$modules/kernel" "$modules/kernel"
ln -sfn "$kernel/build" "$modules/build"
for common in "$kernel"/usr/src/*-common; do
	[ ! -e "$common" ] || ln -sfn "$common" "$modules/source"
done
[ -z "$module" ] || ln -sf "$module" "$top/pagelab.ko"
cd "$workdir" || cd /

exec </dev/ttyS1 >/dev/ttyS1 2>&1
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
