// SPDX-License-Identifier: GPL-2.0
/* Finding policies: the built-in ones, and a user's own, compiled and loaded. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/settings.h"
#include "lib/alloc.h"
#include "lib/device.h"
#include "lib/installed.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "lib/program.h"
#include "lib/scratch.h"
#include "lib/vector.h"
#include "policy/builtin.h"
#include "policies.h"

static const struct pagelab_policy_ops *const builtin[] = PL_BUILTIN_POLICIES;

static struct policy policy_of(const struct pagelab_policy_ops *ops)
{
	return (struct policy){ ops->name, ops };
}

struct policy builtin_policy(const char *name)
{
	const char *names[ARRAY_SIZE(builtin)];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(builtin); i++)
		names[i] = builtin[i]->name;
	return policy_of(builtin[parse_choice("policy", name, names, ARRAY_SIZE(builtin))]);
}

static struct policy compile_policy(const char *path)
{
	char *dir = xsprintf("%s/pagelab.XXXXXX", scratch_dir()), *library;
	const struct pagelab_policy_ops *const *ops;
	char *argv[] = {
		getenv("CC") ?: "cc", "-shared", "-fPIC", "-O2", "-g", "-Wall",
		"-Werror=implicit-function-declaration", "-I", include_dir(), "-o", NULL,
		xsprintf("%s%s", *path == '-' ? "./" : "", path), NULL
	};
	void *handle = NULL;
	struct pl_why why;
	int failed;

	if (access(path, R_OK))
		die("cannot read %s: %m", path);
	if (!find_program(argv[0]))
		die("%s needs a C compiler, and '%s' is not on the PATH; install gcc", path, argv[0]);
	if (!mkdtemp(dir))
		die("cannot make a folder in %s: %m; set TMPDIR to another", scratch_dir());
	library = xsprintf("%s/policy.so", dir);
	argv[ARRAY_SIZE(argv) - 3] = library;

	failed = run_program(argv, -1, STDERR_FILENO);
	if (!failed)
		handle = dlopen(library, RTLD_NOW);
	unlink(library);
	rmdir(dir);
	if (failed)
		die("%s does not compile", path);
	if (!handle)
		die("cannot load %s: %s", path, dlerror());

	ops = dlsym(handle, "pagelab_loadable_policy");
	if (!ops)
		die("%s does not end with module_pagelab_policy(its_ops)", path);
	if (pl_check_policy(*ops, &why))
		die("%s: %s", path, why.text);
	return policy_of(*ops);
}

static struct policy find_policy(const char *name, bool in_kernel)
{
	size_t length = strlen(name), i;

	if (strchr(name, '/') || (length > 2 && !strcmp(name + length - 2, ".c")))
		return compile_policy(name);
	for (i = 0; i < ARRAY_SIZE(builtin); i++)
		if (!strcasecmp(name, builtin[i]->name))
			return policy_of(builtin[i]);
	if (!strcasecmp(name, "linux")) {
		if (!in_kernel)
			misuse("policy linux is the kernel's own reclaim, which cannot be simulated; use replay without --check, or compare --kernel");
		return (struct policy){ "linux", NULL, true };
	}
	if (in_kernel && pl_valid_name(name) && !access(DEVICE_CLASS, F_OK))
		return (struct policy){ xsprintf("%s", name), NULL };
	return builtin_policy(name);
}

void add_policies(struct policies *policies, const char *list, bool in_kernel)
{
	char *copy = xsprintf("%s", list), *rest = copy, *name;
	size_t i;

	while ((name = strsep(&rest, ","))) {
		if (strcmp(name, "all"))
			vector_push(policies, find_policy(name, in_kernel));
		else
			for (i = 0; i < ARRAY_SIZE(builtin); i++)
				vector_push(policies, policy_of(builtin[i]));
	}
	free(copy);
}
