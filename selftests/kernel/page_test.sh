#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The kernel's pages have the same data as the simulator's, which "make test-page" checks.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

# data FILE FILTER
data() {
	sed -n 's|^<script type="application/json" id="data">\(.*\)</script>$|\1|p' "$1" | jq -re "$2"
}

# same_pages 'KERNEL COMMAND' 'SIMULATOR COMMAND' OPTION...
# shellcheck disable=SC2086 # Each command is several words.
same_pages() {
	pagelab gen zipf --pages 12 --count 40 --writes 0.3 >trace
	pagelab $1 "${@:3}" --html kernel.html trace
	pagelab $2 "${@:3}" --html simulator.html trace
	same kernel "$(data kernel.html .machine)"
	diff <(data simulator.html 'del(.machine)') <(data kernel.html 'del(.machine)')
}

test_replay_logs_the_steps_of_the_simulator() {
	same_pages replay sim --policy all --frames 4
	same_pages 'replay --check' sim --policy clock,aging --frames 4 --sampled --tick 3 --warmup 5
}

test_compare_draws_the_curves_of_the_simulator() {
	same_pages 'compare --kernel' compare --policy clock --frames 2,4
}

run_tests
