# SPDX-License-Identifier: GPL-2.0
# The command finds its files relative to itself, so all of them go under one PREFIX.

root = $(DESTDIR)$(PREFIX)
release = $(shell cut -d'"' -f2 "$(KDIR)/include/generated/utsrelease.h" 2>/dev/null || uname -r)
module_dir = $(DESTDIR)/lib/modules/$(or $(release),$(shell uname -r))/extra
udev_rule = $(DESTDIR)/lib/udev/rules.d/60-pagelab.rules
depmod = $(if $(DESTDIR),:,depmod $(release))

install-tools: tools
	install -D -t "$(root)/bin" build/pagelab
	install -Dm644 -t "$(root)/lib/pagelab" build/libpagelab-heap.so
	install -Dm644 -t "$(root)/include/pagelab" include/pagelab/policy.h \
		include/pagelab/portable.h include/pagelab/shim.h include/pagelab/ioctl.h
	install -Dm644 -t "$(root)/share/pagelab/skeleton" tools/skeleton/*
	install -Dm644 -t "$(root)/share/pagelab/policies" $(wildcard module/policy/*.[ch])
	install -Dm644 -t "$(root)/share/pagelab/examples" examples/Makefile $(wildcard examples/*.[ch])
	install -t "$(root)/share/pagelab/examples" $(wildcard examples/*.py)
	install -D -t "$(root)/share/pagelab/bpftrace" tools/bpftrace/*.bt
	page=$$(tools/packaging/man.sh build/pagelab) && printf '%s\n' "$$page" | \
		install -Dm644 /dev/stdin "$(root)/share/man/man1/pagelab.1"
	install -Dm644 tools/packaging/completion.sh "$(root)/share/bash-completion/completions/pagelab"
	install -Dm644 tools/packaging/60-pagelab.rules "$(udev_rule)"

install: install-tools module
	install -Dm644 -t "$(module_dir)" pagelab.ko
	install -m644 Module.symvers "$(module_dir)/pagelab.symvers"
	$(depmod)
	$(if $(DESTDIR),,groupadd -f -r pagelab)

uninstall:
	rm -rf "$(root)/lib/pagelab" "$(root)/include/pagelab" "$(root)/share/pagelab"
	rm -f "$(root)/bin/pagelab" "$(root)/share/man/man1/pagelab.1" "$(udev_rule)" \
		"$(root)/share/bash-completion/completions/pagelab" \
		"$(module_dir)/pagelab.ko" "$(module_dir)/pagelab.symvers"
	$(depmod)

deb: tools
	@$(guest)/packages.sh deb
	@tools/packaging/deb.sh $(VERSION)

.PHONY: install install-tools uninstall deb
