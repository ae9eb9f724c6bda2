# SPDX-License-Identifier: GPL-2.0
# The programs. The core and the policies are the module's own sources.

# As in the kernel, an operation need not use each of its arguments.
user_flags := -std=gnu11 -D_GNU_SOURCE -DPAGELAB_VERSION='"$(VERSION)"' -Iinclude -Imodule \
	-pthread -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	$(if $(WERROR),-Werror)
sanitizers := -fsanitize=address,undefined -fno-sanitize-recover=all

portable := $(wildcard module/core/*.c module/policy/*.c)
command := $(portable) $(wildcard tools/pagelab/*.c tools/pagelab/*/*.c)
libraries := -larchive -ljansson -lcsv -lm

build/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(user_flags) $(CPPFLAGS) $(CFLAGS) -flto -MMD -MP -c $< -o $@

build/sanitized/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(user_flags) -O1 -g $(sanitizers) -MMD -MP -c $< -o $@

# A policy that the simulator loads finds the API in the program.
export_api := -Wl,--export-dynamic-symbol='pagelab_*'

build/pagelab: $(command:%.c=build/obj/%.o)
	$(CC) $(user_flags) $(CFLAGS) $(LDFLAGS) -flto=auto $(export_api) $^ $(libraries) -o $@

build/sanitized/pagelab: $(command:%.c=build/sanitized/%.o)
	$(CC) $(user_flags) $(sanitizers) $(export_api) $^ $(libraries) -o $@

# libstdc++ comes first, since its "new" calls our malloc and jemalloc's does not.
build/libpagelab-heap.so: tools/heap/heap.c tools/heap/heap.h tools/build.mk
	@mkdir -p $(@D)
	$(CC) $(user_flags) $(CFLAGS) $(LDFLAGS) -fno-builtin -shared -fPIC $< \
		-Wl,--no-as-needed -l:libstdc++.so.6 -ljemalloc -o $@

bench_sources := $(wildcard tools/bench/*.c)

build/bench: $(bench_sources:%.c=build/obj/%.o) \
		$(filter-out %/main.o,$(command:%.c=build/obj/%.o))
	$(CC) $(user_flags) $(CFLAGS) $(LDFLAGS) -flto=auto $^ $(libraries) -o $@

built-tools: build/pagelab build/libpagelab-heap.so
	@:

.PHONY: built-tools

-include $(patsubst %.c,build/obj/%.d,$(command) $(bench_sources)) \
	$(command:%.c=build/sanitized/%.d)
