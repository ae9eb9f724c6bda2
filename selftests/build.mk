# SPDX-License-Identifier: GPL-2.0
# KSELFTEST is the folder that holds kselftest_harness.h.

test_flags = $(user_flags) -isystem $(KSELFTEST)
test_library := $(patsubst %.c,build/%.o,$(wildcard selftests/lib/*.c))
on_the_module := $(patsubst %.c,build/%,$(wildcard selftests/kernel/*.c selftests/debug/*.c \
	selftests/programs/*.c))
on_the_simulator := $(patsubst %.c,build/%,$(wildcard selftests/host/*.c))
simulator := $(filter-out %/main.o,$(command:%.c=build/sanitized/%.o))

build/selftests/%.o: selftests/%.c $(wildcard selftests/lib/*.h)
	@mkdir -p $(@D)
	$(CC) $(test_flags) -O1 -g -c $< -o $@

$(on_the_module): %: %.o $(test_library)
	$(CC) $(test_flags) $^ -o $@

$(on_the_simulator): build/%: %.c $(test_library) $(simulator)
	@mkdir -p $(@D)
	$(CC) $(test_flags) -O1 -g $(sanitizers) -Itools/pagelab $^ $(libraries) -o $@

built-selftests: $(on_the_module) $(on_the_simulator) build/sanitized/pagelab
	@:

.PHONY: built-selftests
.SECONDARY: $(test_library)
