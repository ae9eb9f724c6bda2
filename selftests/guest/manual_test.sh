#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The commands that the manual gives to root, and its reference against the loaded module.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"
# shellcheck source=selftests/lib/manual.sh
. "$selftests/lib/manual.sh"

before_README() {
	eventually rmmod pagelab
	ln -s "$PAGELAB_KO" pagelab.ko
}

before_start() {
	mkdir examples
	cp "$top"/examples/{Makefile,*.[ch],*.py} examples
	unset MAKEFLAGS
}

# It lists pagelab0, whose policy the README changes.
before_command() {
	echo clock >/sys/class/pagelab/pagelab0/policy
}

# The host has followed the page this far.
before_writing_a_policy() {
	ln -s "${PAGELAB_KO%/*}-policies/mine" mine
}

# in_manual PAGE NAME...
in_manual() {
	local name

	for name in "${@:2}"; do
		grep -qF "\`\`${name##*/}\`\`" "$top/Documentation/$1.rst" || fail "$1.rst lacks $name"
	done
}

test_the_reference_is_complete() {
	local device=/sys/class/pagelab/pagelab0 names

	echo listed >/sys/class/pagelab_pool/add
	mapfile -t names < <(find /sys/class/pagelab{,_pool,_pool/listed/} $device/{,stats} \
		/sys/module/pagelab/parameters /sys/kernel/debug/pagelab/pagelab0 \
		-maxdepth 1 -type f ! -name uevent ! -name dev)
	echo listed >/sys/class/pagelab_pool/remove
	holds "${#names[@]} > 60"
	in_manual reference "${names[@]}" /sys/kernel/tracing/events/pagelab/pagelab_*
}

test_every_policy_and_parameter_is_described() {
	local device=/sys/class/pagelab/pagelab0 policies policy

	shopt -s nullglob
	read -ra policies <$device/available_policies
	for policy in "${policies[@]}" clock; do
		echo "$policy" >$device/policy
		in_manual policies "$policy" "$device"/params/*
	done
}

make_page_tests '#'
# Not every kernel has BPF, so stock/peers_test.sh follows that page.
unset -f test_tracing
run_tests
