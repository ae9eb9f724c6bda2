#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A backing file on a network filesystem: the guest's /out, which is 9p.
# shellcheck source=selftests/lib/homes.sh
. "$(dirname "$0")/../lib/homes.sh"

PAGELAB_HOME_DIR=$(mktemp -d -p /out) || exit
export PAGELAB_HOME=9p PAGELAB_HOME_DIR
status=0
run like_a_file -v device
run fsx -v direct
rm -r "$PAGELAB_HOME_DIR"
exit "$status"
