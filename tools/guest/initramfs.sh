#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# initramfs.sh DIR KERNEL-FOLDER [ROOT]: makes DIR/initramfs.cpio, with busybox, "init" and
# the drivers that it takes to mount the host's files. ROOT is a folder from root.sh.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

tree=$1/initramfs kernel=$2 root=${3:-}
drivers=(virtio_pci virtio_blk virtio_console 9pnet_virtio 9p overlay crc32c_generic ext4)

mkdir -p "$tree/bin" "$tree/modules"
cp "$guest_dir/init" "$tree/"
if [ -n "$root" ]; then
	cp "$root/usr/bin/busybox" "$tree/bin/"
else
	cp "$(command -v busybox)" "$tree/bin/"
	# Not every busybox is linked statically.
	ldd "$tree/bin/busybox" 2>/dev/null | grep -oE '/[^ ]+' | xargs -r cp -L --parents -t "$tree"
fi

touch "$tree/modules/order"
modprobe -d "$kernel" -S "$(cat "$kernel/release")" -C /dev/null -qa --show-depends \
	"${drivers[@]}" 2>/dev/null |
	awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r path; do
		case $path in
		*.xz) xz -dc "$path" ;;
		*.zst) zstd -qdc "$path" ;;
		*.gz) gzip -dc "$path" ;;
		*) cat "$path" ;;
		esac >"$tree/modules/${path##*/}.ko"
		echo "${path##*/}.ko" >>"$tree/modules/order"
	done
(cd "$tree" && find . | cpio --quiet -o -H newc -R 0:0) >"$1/initramfs.cpio"
