#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Draws the manual's and the README's pictures again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
PATH=$here/../../build:$PATH
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

pagelab gen 80-20 -o 80-20.trace
pagelab gen loop --pages 50 -o loop.trace
{
	pagelab compare --policy fifo,clock,lru --plot "$here/80-20.svg" 80-20.trace
	pagelab compare --policy lru,random,mru --frames 1-55 --plot "$here/loop.svg" loop.trace
	pagelab compare --policy fifo,clock,lru,lirs --frames 4,8,12,16,20,24,32,40,48,64 --log \
		--plot "$here/sort.svg" "$here/../../tools/demo/sort.trace.gz"
} >/dev/null
