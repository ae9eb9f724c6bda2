# SPDX-License-Identifier: GPL-2.0
VERSION := 1.0
KDIR ?= /lib/modules/$(shell uname -r)/build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g

guest := tools/guest
jobs := $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))
export PACKAGES TRACES

# Without KERNEL, a guest has a stable kernel of Debian's, or elsewhere the installed one.
kernel = $(or $(KERNEL),$(lastword $(shell $(guest)/stable.sh)))
kernels = $(or $(KERNEL),$(shell $(guest)/stable.sh))
MAKEFLAGS += --no-print-directory

help:
	@echo 'make demo        page a real trace through the module, in a guest'
	@echo 'make test        every test, on Linux 6.1 and 6.12 (TRACES=DIR adds public traces)'
	@echo 'make shell       a root shell in a guest (CMD=...)'
	@echo '                 these three take KERNEL=6.1|6.12|newest|arm64|arm64-16k|host|DIR'
	@echo 'make module      pagelab.ko, for the running kernel or KDIR=DIR'
	@echo 'make tools       build/pagelab'
	@echo 'make install     both, and the manual page (PREFIX, DESTDIR); also uninstall, deb'
	@echo 'make test-debug  the tests under KASAN and lockdep; also test-ports, test-install, soak'
	@echo '                 and test-filesystems, which puts the backing file on each filesystem'
	@echo 'make test-page   the pages that --html writes, in Chromium'
	@echo 'make bench       against userfaultfd, a cgroup and libCacheSim; also lint, docs'

headers:
	@test -e "$(KDIR)/Makefile" || { echo "pagelab: no kernel headers in $(KDIR):" \
		"install linux-headers-$$(uname -r), give KDIR=DIR, or try 'make shell'" >&2; exit 1; }

module: headers
	$(MAKE) $(jobs) -C "$(KDIR)" M="$(CURDIR)" modules

tools:
	@$(guest)/packages.sh tools
	@$(MAKE) -s $(jobs) built-tools

guest: tools
	@$(guest)/packages.sh guest

demo_log := build/demo.log
quietly := $(guest)/quietly.sh $(demo_log)

demo:
	@rm -f $(demo_log)
	@$(quietly) 'installing packages' $(guest)/packages.sh tools guest
	@$(quietly) 'building the command' $(MAKE) tools
	@$(quietly) "fetching the guest's kernel and emulator" $(guest)/programs.sh "$(kernel)"
	@$(quietly) 'building the module' $(guest)/module.sh "$(kernel)"
	@$(guest)/run.sh "$(kernel)" tools/demo/demo.sh

# Unexpanded, so that CMD may have dollar signs.
shell: export PAGELAB_CMD := $(value CMD)
shell: guest
	@$(guest)/programs.sh "$(kernel)"
	@$(guest)/run.sh -t 0 "$(kernel)" "$$PAGELAB_CMD"

unexport CMD

selftests: guest
	@$(guest)/packages.sh test
	@source=$$($(guest)/source.sh) && \
		$(MAKE) -s $(jobs) built-selftests KSELFTEST="$$source/tools/testing/selftests"

test: selftests
	@selftests/run.sh all $(kernels)

test-filesystems: selftests
	@selftests/run.sh filesystems $(kernels)

test-page: tools
	@$(guest)/packages.sh page
	node --test --test-reporter=spec selftests/page/*_test.js

test-ports: selftests
	@selftests/run.sh ports

test-debug: selftests
	@selftests/run.sh debug debug

test-install: selftests
	@$(guest)/packages.sh deb dkms
	@selftests/run.sh install $(kernels)

soak: selftests
	@selftests/run.sh soak "$(kernel)"

bench: guest
	@$(guest)/packages.sh bench
	@$(guest)/programs.sh "$(kernel)"
	@$(MAKE) -s $(jobs) build/bench
	@KERNEL="$(kernel)" tools/bench/bench.sh

lint: guest
	@$(guest)/packages.sh lint
	@tools/lint.sh

docs:
	@$(guest)/packages.sh docs
	sphinx-build -q -W --keep-going -D version=$(VERSION) -b html Documentation build/html

clean:
	rm -rf build pagelab.ko pagelab.o pagelab.mod* Module.symvers modules.order
	find . \( -name '*.o' -o -name '.*.cmd' \) ! -path './.git/*' -delete

.PHONY: help headers module tools guest demo shell selftests test test-ports test-debug \
	test-filesystems test-page test-install soak bench lint docs clean

include tools/build.mk tools/packaging/install.mk selftests/build.mk
