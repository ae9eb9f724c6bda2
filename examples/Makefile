# SPDX-License-Identifier: GPL-2.0
# Each C file in this folder becomes a program. They need no library from pagelab.
CFLAGS ?= -O2 -g -Wall -Wextra
programs := $(basename $(wildcard *.c))

all: $(programs)

$(programs): %: %.c counter.h
	$(CC) $(CFLAGS) $< -o $@

clean:
	rm -f $(programs)

.PHONY: all clean
