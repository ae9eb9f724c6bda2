#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run.sh [OPTION...] KERNEL [COMMAND]: runs COMMAND, or a shell, in a guest.
#   -t SECONDS  a guest that runs longer has hung (600)
#   -m SIZE     memory (2G)
#   -d FILE     keep the scratch disk in FILE, and use it as it is if it exists
#   -k TEXT     kill the guest, as a power cut would, when it prints TEXT
#   -n          do not build or load the module
# With GUEST_THREADS=single, one host thread emulates both CPUs in turn. That is
# the default with few cores, where threads that wait for each other are far slower.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

seconds=600 memory=2G disk='' kill_at='' load=yes
while getopts t:m:d:k:n option; do
	case $option in
	t) seconds=$OPTARG ;;
	m) memory=$OPTARG ;;
	d) disk=$OPTARG ;;
	k) kill_at=$OPTARG ;;
	n) load='' ;;
	*) exit 2 ;;
	esac
done
shift $((OPTIND - 1))
threads=${GUEST_THREADS:-$([ "$(nproc)" -ge 4 ] && echo multi || echo single)}
kernel=$("$guest_dir/kernel.sh" "$1")
command=${2:-}
module=${load:+$("$guest_dir/module.sh" "$1")}

job=$(mktemp -d "${TMPDIR:-/tmp}/pagelab-guest.XXXXXX")
qemu_pid=''
trap '[ -z "$qemu_pid" ] || kill "$qemu_pid" 2>/dev/null; rm -rf "$job"' EXIT

make_initramfs() {
	local root=$job/initramfs path

	mkdir -p "$root/bin" "$root/modules"
	cp "$(command -v busybox)" "$root/bin/"
	cp "$guest_dir/init" "$root/"
	touch "$root/modules/order"
	modprobe -d "$kernel" -S "$(cat "$kernel/release")" -C /dev/null -qa --show-depends \
		virtio_pci virtio_blk 9pnet_virtio 9p overlay crc32c_generic ext4 2>/dev/null |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r path; do
			xz -dcf "$path" >"$root/modules/${path##*/}.ko"
			echo "${path##*/}.ko" >>"$root/modules/order"
		done
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$job/initramfs.cpio"
}

make_job() {
	# shellcheck disable=SC2034
	local workdir=$PWD interactive=yes

	# shellcheck disable=SC2034
	[ -z "$command" ] || interactive=''
	declare -p top kernel module workdir interactive >"$job/settings"
	echo "export TERM=${TERM:-dumb}" >>"$job/settings"
	echo "$command" >"$job/command"
	cp "$guest_dir/session.sh" "$job/"
	disk=${disk:-$job/scratch.img}
	if [ ! -e "$disk" ]; then
		truncate -s 8G "$disk"
		mkfs.ext4 -q -E lazy_itable_init=1,lazy_journal_init=1 "$disk"
	fi
	mkdir -p "$top/build/out"
}

fail() {
	say "$*; the end of the guest's console:"
	tail -n 150 "$job/console" >&2
	exit 1
}

make_initramfs
make_job

accelerator=(-accel "tcg,thread=$threads" -cpu "max,la57=off")
# Some virtual machines have the node without the CPU's support, and a guest hangs on it.
if [ "${KVM:-yes}" != no ] && [ -w /dev/kvm ] && grep -qwE 'vmx|svm' /proc/cpuinfo; then
	accelerator=(-accel kvm -cpu host)
fi
share=security_model=none,multidevs=remap
# With norandmaps, the emulator translates a library once and not for each process.
qemu=(qemu-system-x86_64 "${accelerator[@]}" -smp 2 -m "$memory" -nic none
	-nodefaults -display none -no-reboot -pidfile "$job/pid"
	-kernel "$kernel/vmlinuz" -initrd "$job/initramfs.cpio"
	-append "console=ttyS0 loglevel=5 panic=-1 oops=panic panic_on_warn=1 tsc=reliable
		 pci=noacpi cryptomgr.notests norandmaps sysctl.kernel.hung_task_panic=1"
	-drive "file=$disk,format=raw,if=virtio,cache=unsafe"
	-virtfs "local,path=/,mount_tag=host,readonly=on,$share"
	-virtfs "local,path=$top/build/out,mount_tag=out,$share"
	-virtfs "local,path=$job,mount_tag=job,$share"
	-serial "file:$job/console" -chardev "stdio,id=user,signal=off" -serial chardev:user)

boot() {
	status=0
	if [ -z "$command" ]; then
		"${qemu[@]}" || status=$?
		return
	fi
	timeout --foreground "$seconds" "${qemu[@]}" </dev/null >"$job/output" &
	qemu_pid=$!
	while IFS= read -r line || [ -n "$line" ]; do
		printf '%s\n' "$line"
		if [ -n "$kill_at" ] && [ "$line" = "$kill_at" ]; then
			kill -KILL "$(cat "$job/pid")"
			echo 0 >"$job/status"
		fi
	done <"$job/output"
	wait "$qemu_pid" 2>/dev/null || status=$?
	qemu_pid=''
}

# On a busy host an emulated CPU can lose its timer, before the module or the job has run.
boot_stalled() {
	[ ! -e "$job/booted" ] && grep -qs 'detected stall' "$job/console"
}

end_stalled_boot() {
	while [ -d "$job" ] && [ ! -e "$job/booted" ]; do
		if boot_stalled && mv "$job/pid" "$job/stalled"; then
			kill -KILL "$(cat "$job/stalled")"
		fi
		sleep 1
	done
}

mkfifo "$job/output"
end_stalled_boot &>/dev/null &
boot
for _ in 1 2; do
	boot_stalled || break
	say "the guest stalled while it booted; starting it again"
	rm "$job/console"
	boot
done

[ "$status" != 124 ] || fail "the guest hung: no end after $seconds seconds"
! grep -qE 'WARNING:|BUG:|Oops|Kernel panic|UBSAN:|blocked for more than|detected stall' \
	"$job/console" || fail "the guest's kernel reported a fault"
[ -s "$job/status" ] || fail "the guest ended before its command did"
exit "$(cat "$job/status")"
