# SPDX-License-Identifier: GPL-2.0
sources := $(filter-out %.mod.c,$(wildcard $(src)/module/*.c $(src)/module/*/*.c))

obj-m := pagelab.o
pagelab-y := $(patsubst $(src)/%.c,%.o,$(sources))
ccflags-y := -I$(src)/include -D'pr_fmt(fmt)=KBUILD_MODNAME ": " fmt'
