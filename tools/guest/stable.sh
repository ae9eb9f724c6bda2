#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Prints the kernels that guests boot when no KERNEL is given. The last is the default one.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tools/guest/debian.sh
. "$guest_dir/debian.sh"

if can_fetch; then echo 6.1 6.12; else echo host; fi
