/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's names for function attributes. */
#ifndef TOOL_COMPILER_H
#define TOOL_COMPILER_H

#define __printf(format_at, first)	__attribute__((__format__(printf, format_at, first)))
#define __flatten			__attribute__((__flatten__))
#define __noreturn			__attribute__((__noreturn__))

#endif
