#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# draw.sh [DIR]: draws the manual's and the README's pictures again. Those of public traces
# are drawn only if DIR holds the traces, as for "make test TRACES=DIR".
set -euo pipefail
traces=${1:+$(realpath -e "$1/traces")}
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
"$here/auto.sh" >"$here/auto.svg"

# in_guest PICTURE FRAMES TRACE
in_guest() {
	"$here/../../tools/guest/run.sh" -t 1800 6.12 "pagelab compare --kernel --frames $2 \
		--policy linux,clock,lru,s3fifo,lirs --plot /out/$1 $3" >/dev/null
	mv "$here/../../build/out/$1" "$here"
}

mkdir -p "$here/../../build/out"
pagelab gen loop --pages 1000 -o "$here/../../build/out/loop.trace"
in_guest linux-loop.svg 200,400,600,800,900,980,1020,1200 /out/loop.trace
[ -n "$traces" ] || exit 0
in_guest linux-multi2.svg 250,500,1000,1500,2000,2500,3000,4000 "$traces/multi2.trace.gz"
"$here/sampling.sh" "$traces" >"$here/sampling.svg"
