#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run.sh [OPTION...] KERNEL [COMMAND]: runs COMMAND, or a shell, in a guest.
#   -t SECONDS  a guest that runs longer has hung (600)
#   -m SIZE     memory (2G)
#   -d FILE     keep the scratch disk in FILE, and use it as it is if it exists
#   -k TEXT     kill the guest, as a power cut would, when it prints TEXT
#   -n          do not build or load the module
#   -i          emulate one CPU whose clock counts instructions, one a nanosecond
# It exits with COMMAND's status. Documentation/guests.rst lists the variables that it reads.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

seconds=600 memory=2G disk='' kill_at='' load=yes count=''
while getopts t:m:d:k:ni option; do
	case $option in
	t) seconds=$OPTARG ;;
	m) memory=$OPTARG ;;
	d) disk=$OPTARG ;;
	k) kill_at=$OPTARG ;;
	n) load='' ;;
	i) count=yes ;;
	*) exit 2 ;;
	esac
done
shift $((OPTIND - 1))
# With few cores, threads that wait for each other are far slower than one that does both CPUs.
threads=${GUEST_THREADS:-$([ "$(nproc)" -ge 4 ] && echo multi || echo single)}
kernel=$("$guest_dir/kernel.sh" "$1")
command=${2:-}
arch=$(cat "$kernel/arch")
root=''
[ "$arch" = "$host_arch" ] || root=$("$guest_dir/root.sh" "$arch")
module=${load:+$("$guest_dir/module.sh" "$1")}

job=$(mktemp -d "${TMPDIR:-/tmp}/pagelab-guest.XXXXXX")
qemu_pid=''
trap '[ -z "$qemu_pid" ] || kill "$qemu_pid" 2>/dev/null; rm -rf "$job"' EXIT

make_job() {
	# shellcheck disable=SC2034
	local workdir=$PWD interactive=yes

	# shellcheck disable=SC2034
	[ -z "$command" ] || interactive=''
	declare -p top kernel module workdir interactive terminal arch root >"$job/settings"
	echo "$root" >"$job/root"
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

# Some virtual machines have the node without the CPU's support, and a guest hangs on it.
have_kvm() {
	[ "${KVM:-yes}" != no ] && [ "$arch" = "$host_arch" ] && [ -w /dev/kvm ] &&
		{ [ "$arch" != amd64 ] || grep -qwE 'vmx|svm' /proc/cpuinfo; }
}

# The kernel's messages go to the first serial port, and the user has another line.
case $arch in
amd64)
	machine=(qemu-system-x86_64 -serial "file:$job/console" -serial chardev:user)
	cpu=max,la57=off
	arguments="console=ttyS0 tsc=reliable"
	# The default machine works out its PCI interrupts in an ACPI loop, which is slow and can time
	# out. A kernel that can read MP tables goes without it, and q35 has a plain list instead.
	if grep -qs ^CONFIG_X86_MPPARSE=y "$kernel/build/.config"; then
		arguments+=" pci=noacpi"
	else
		machine+=(-machine q35)
	fi
	terminal=/dev/ttyS1
	;;
arm64)
	machine=(qemu-system-aarch64 -machine "virt,gic-version=max" -serial "file:$job/console"
		 -device virtio-serial-pci -device "virtconsole,chardev=user")
	# Pointer authentication, which "max" has, is very slow to emulate.
	cpu=neoverse-n1
	arguments="console=ttyAMA0"
	terminal=/dev/hvc0
	;;
*) die "pagelab can build for $arch, but has no guest for it" ;;
esac
if [ -n "$count" ]; then
	machine+=(-smp 1 -accel tcg -icount shift=0 -cpu "${GUEST_CPU:-$cpu}")
elif have_kvm; then
	machine+=(-smp 2 -accel kvm -cpu "${GUEST_CPU:-host}")
else
	machine+=(-smp 2 -accel "tcg,thread=$threads" -cpu "${GUEST_CPU:-$cpu}")
fi

"$guest_dir/initramfs.sh" "$job" "$kernel" "$root"
make_job

share=security_model=none,multidevs=remap
# With norandmaps, the emulator translates a library once and not for each process.
qemu=("${machine[@]}" -m "$memory" -nic none
	-nodefaults -display none -no-reboot -pidfile "$job/pid"
	-kernel "$kernel/vmlinuz" -initrd "$job/initramfs.cpio"
	-append "$arguments loglevel=5 panic=-1 oops=panic panic_on_warn=1 cryptomgr.notests
		 norandmaps sysctl.kernel.hung_task_panic=1 ${GUEST_APPEND:-}"
	-drive "file=$disk,format=raw,if=virtio,cache=unsafe"
	-virtfs "local,path=/,mount_tag=host,readonly=on,$share"
	-virtfs "local,path=$top/build/out,mount_tag=out,$share"
	-virtfs "local,path=$job,mount_tag=job,$share"
	-chardev "stdio,id=user,signal=off")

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

# Two faults of the emulator can end a boot before the module or the job has run. On a busy host
# a CPU can lose its timer. And CPUs in parallel can run an int3 that the kernel has patched away.
boot_failed() {
	[ ! -e "$job/booted" ] && grep -qsE 'detected stall|int3: ' "$job/console"
}

end_failed_boot() {
	while [ -d "$job" ] && [ ! -e "$job/booted" ]; do
		if boot_failed && mv "$job/pid" "$job/stalled"; then
			kill -KILL "$(cat "$job/stalled")"
		fi
		sleep 1
	done
}

mkfifo "$job/output"
end_failed_boot &>/dev/null &
boot
for _ in 1 2; do
	boot_failed || break
	say "the emulator failed while the guest booted; starting it again"
	rm "$job/console"
	boot
done

[ "$status" != 124 ] || fail "the guest hung: no end after $seconds seconds"
! grep -qE 'WARNING:|BUG:|Oops|Kernel panic|UBSAN:|blocked for more than|detected stall' \
	"$job/console" || fail "the guest's kernel reported a fault"
[ -s "$job/status" ] || fail "the guest ended before its command did"
exit "$(cat "$job/status")"
