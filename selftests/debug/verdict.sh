#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# On the checking kernel, after the tests: what kmemleak and lockdep have to say.
set -u
debug=/sys/kernel/debug

# An object has to be unreferenced in two scans, and five seconds old.
rmmod pagelab || echo "not ok rmmod"
sleep 5
echo scan >$debug/kmemleak && echo scan >$debug/kmemleak || echo "not ok kmemleak runs"
if grep . $debug/kmemleak; then echo "not ok kmemleak"; else echo "ok kmemleak"; fi
if grep -q 'debug_locks: *1' /proc/lockdep_stats; then echo "ok lockdep"; else echo "not ok lockdep"; fi
