# SPDX-License-Identifier: GPL-2.0
# The programs. The core and the policies are the module's own sources.

# A guest of another architecture has a folder of its own.
out := build

# As in the kernel, an operation need not use each of its arguments.
user_flags := -std=gnu11 -D_GNU_SOURCE -DPAGELAB_VERSION='"$(VERSION)"' \
	-Iinclude -Imodule -Itools -Itools/pagelab \
	-pthread -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	$(if $(WERROR),-Werror)
sanitizers := -fsanitize=address,undefined -fno-sanitize-recover=all

portable := $(wildcard module/core/*.c module/policy/*.c)
shared := $(wildcard tools/lib/*.c)
command := $(portable) $(shared) $(wildcard tools/pagelab/*.c tools/pagelab/*/*.c)
libraries := -larchive -ljansson -lcsv -lz -lm

$(out)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(user_flags) $(CPPFLAGS) $(CFLAGS) -flto -MMD -MP -c $< -o $@

$(out)/sanitized/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(user_flags) -O1 -g $(sanitizers) -MMD -MP -c $< -o $@

# The command carries the sources of the pages that --html writes.
pages := $(out)/page/steps.bytes $(out)/page/curves.bytes

$(pages): $(out)/page/%.bytes: $(wildcard tools/page/* tools/page/*/*)
	@mkdir -p $(@D)
	tools/page/bundle.sh $* >$@.new && mv $@.new $@

page_objects := $(out)/obj/tools/pagelab/output/page.o $(out)/sanitized/tools/pagelab/output/page.o

$(page_objects): $(pages)
$(page_objects): user_flags += -iquote $(out)

# A policy that the simulator loads finds the API in the program, and a checked one the function
# that counts its steps.
export_api := -Wl,--export-dynamic-symbol='pagelab_*' \
	-Wl,--export-dynamic-symbol=__sanitizer_cov_trace_pc

$(out)/pagelab: $(command:%.c=$(out)/obj/%.o)
	$(CC) $(user_flags) $(CFLAGS) $(LDFLAGS) -flto=auto $(export_api) $^ $(libraries) -o $@

$(out)/sanitized/pagelab: $(command:%.c=$(out)/sanitized/%.o)
	$(CC) $(user_flags) $(sanitizers) $(export_api) $^ $(libraries) -o $@

heap_sources := $(wildcard tools/heap/*.c) tools/lib/passing.c

# An exception from "new" passes through it.
$(out)/libpagelab-heap.so: $(heap_sources) $(wildcard tools/heap/*.h) tools/build.mk
	@mkdir -p $(@D)
	$(CC) $(user_flags) $(CFLAGS) $(LDFLAGS) -D_FILE_OFFSET_BITS=64 -fno-builtin -fexceptions \
		-fvisibility=hidden -shared -fPIC $(heap_sources) \
		-Wl,--no-as-needed -l:libstdc++.so.6 -ljemalloc -o $@

bench_sources := $(wildcard tools/bench/*.c)

$(out)/bench: $(patsubst %.c,$(out)/obj/%.o,$(bench_sources) $(shared))
	$(CC) $(user_flags) $(CFLAGS) $(LDFLAGS) -flto=auto $^ -o $@

built-tools: $(out)/pagelab $(out)/libpagelab-heap.so
	@:

.PHONY: built-tools

-include $(patsubst %.c,$(out)/obj/%.d,$(command) $(bench_sources)) \
	$(command:%.c=$(out)/sanitized/%.d)
