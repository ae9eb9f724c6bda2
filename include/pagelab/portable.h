/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel vocabulary that policies and the core may use. The simulator gets
 * the same words from shim.h, so one source compiles into both.
 */
#ifndef PAGELAB_PORTABLE_H
#define PAGELAB_PORTABLE_H

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include <pagelab/shim.h>
#endif

#endif
