#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# quietly.sh LOG DOING COMMAND...: runs COMMAND, and adds its output to LOG. If it is slow, one
# line says what it is DOING. If it fails, the end of its output is shown.
set -eu
# shellcheck source=tools/guest/common.sh
. "$(dirname "$0")/common.sh"

log=$1 doing=$2 slow_seconds=2 status=0
shift 2
mkdir -p "$(dirname "$log")"
echo "== $doing" >>"$log"
first_line=$(($(wc -l <"$log") + 1))

# The command stays in the foreground, where sudo can ask for a password. The pipe closes when
# this script ends, which ends the wait.
exec 8> >(read -rt $slow_seconds || [ $? -le 128 ] || say "$doing")
"$@" >>"$log" 2>&1 8>&- || status=$?
[ $status != 0 ] || exit 0

tail -n "+$first_line" "$log" | tail -n 30 >&2
say "$doing failed; the whole output is in $log"
exit $status
