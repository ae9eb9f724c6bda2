/* SPDX-License-Identifier: GPL-2.0 */
/* Finding policies by name: the built-in ones, a user's C file, or a loaded module's. */
#ifndef TOOL_POLICIES_H
#define TOOL_POLICIES_H

#include <pagelab/policy.h>
#include <pagelab/portable.h>

struct policy {
	const char *name;
	const struct pagelab_policy_ops *ops;	/* NULL if only the module knows it, and for linux */
	bool is_linux;				/* the kernel's own reclaim, with no device */
};

struct policies {
	struct policy *at;
	size_t length, capacity;
};

/*
 * Appends the policies of a comma-separated @list. Each item is a name, "all",
 * or a C file, which is compiled and loaded. With @in_kernel an unknown name is
 * accepted too, since a loaded module may provide it, and so is "linux".
 */
void add_policies(struct policies *policies, const char *list, bool in_kernel);
/* Exits with a usage error if no built-in policy has this name, in any case or as books have it. */
struct policy builtin_policy(const char *name);
/* False for a user's policy, even if it has a built-in one's name. */
bool is_builtin(const struct policy *policy);
/* Whether the module has a policy with exactly this name. */
bool is_builtin_name(const char *name);

#endif
