#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What "make demo" runs in the guest. It also runs as root wherever the module is loaded.
set -eu
echo "The memory references of sort(1), paged by the module on Linux $(uname -r):"
echo
pagelab compare --kernel --frames 16 --policy fifo,random,clock,aging,lru,arc,opt \
	"$(dirname "$0")/sort.trace.gz"
