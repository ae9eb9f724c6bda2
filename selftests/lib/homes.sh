# shellcheck shell=bash
# Runs test programs with their backing files on each filesystem, and on a block device.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# run PROGRAM [OPTION...]: one of selftests/kernel, with the home in the names of its results.
run() {
	"../build/selftests/kernel/$1_test" "${@:2}" 2>&1 |
		sed -E "s/^((not )?ok [0-9]+) /\1 $PAGELAB_HOME: /"
	[ "${PIPESTATUS[0]}" = 0 ] || { echo "not ok $PAGELAB_HOME: $1 as a whole"; status=1; }
}

# on_homes FUNCTION HOME...: calls FUNCTION with each home mounted.
on_homes() {
	local dir loop status=0

	modprobe -qa loop overlay btrfs
	for PAGELAB_HOME in "${@:2}"; do
		dir=$(mktemp -d)
		truncate -s 1G "$dir.img"
		loop=$(losetup -f --show "$dir.img") && lib/make_home.sh "$PAGELAB_HOME" "$loop" "$dir" ||
			exit
		export PAGELAB_HOME PAGELAB_HOME_DIR=$dir/files
		"$1"
		umount -lR "$dir"
		losetup -d "$loop"
		rm -r "$dir" "$dir.img"
	done
	return "$status"
}
