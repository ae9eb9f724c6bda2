#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The check of "make lint" that includes only go down the layers.
# shellcheck source=selftests/lib/ktap.sh
. "$(dirname "$0")/../lib/ktap.sh"

test_an_include_that_goes_up_is_refused() {
	local said

	cp -r "$top"/{include,module,tools} .
	"$top/tools/layers.sh" .
	echo '#include "device/device.h"' >>module/paging/read.c
	echo '#include <interface/lease.h>' >>module/device/pool.h
	echo '#include "compat.h"' >>module/core/load.c
	echo '#include "../interface/file.h"' >>module/mmu/walk.c
	echo '#include "cli/options.h"' >>tools/pagelab/engine/drive.c
	echo '#include "trace/trace.h"' >>tools/bench/main.c
	echo '#include "paging/lock.h"' >>tools/lib/sysfs.c
	touch module/loose.c
	said=$("$top/tools/layers.sh" . 2>&1) && fail "it was accepted"
	has "module/paging must not include module/device/device.h" "$said"
	has "module/device must not include module/interface/lease.h" "$said"
	has "module/core must not include module/compat.h" "$said"
	has "includes ../interface/file.h by way of '..'" "$said"
	has "tools/pagelab/engine must not include tools/pagelab/cli/options.h" "$said"
	has "tools/bench must not include tools/pagelab/trace/trace.h" "$said"
	has "tools/lib must not include module/paging/lock.h" "$said"
	has "module/loose.c: is in no layer" "$said"
}

run_tests
