#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What "make demo" runs in the guest. It also runs as root wherever the module is loaded.
set -eu
cat <<END
sort(1) used 96 pages of memory to sort some numbers. The module, on Linux $(uname -r),
now replays those references with room for only 16 pages, under seven policies.

END
pagelab compare --kernel --frames 16 --policy fifo,random,clock,aging,lru,arc,opt \
	"$(dirname "$0")/sort.trace.gz"
cat <<'END'

Each row is a policy, which is a rule for choosing the page that has to leave. The best is first.
  misses          references to a page that was not in memory; each was a real page fault
  writebacks      changed pages that had to be saved before they could leave
  miss_ratio      misses divided by references
  vs_opt          misses divided by those of opt, which knows the future and cannot be beaten
  access_time_ns  the mean time of a reference, if a hit took 100 ns and a miss 10 ms

What to try next:
  Watch a policy at work, step by step:
    build/pagelab sim --policy clock --frames 3 --steps --refs '2 3 2 1 5w 2 4 5'
  Rank every policy on this trace, with more frames and fewer, and open the page in a browser:
    build/pagelab compare --html build/curves.html tools/demo/sort.trace.gz
  Run a program of your own on a device, as Documentation/start.rst shows:
    make shell
END
