// SPDX-License-Identifier: GPL-2.0
/* Finding policies: the built-in ones, and a user's own, compiled and loaded. */
#include <dlfcn.h>
#include <limits.h>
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
#include "crash.h"
#include "policies.h"

static const struct pagelab_policy_ops *const builtin[] = PL_BUILTIN_POLICIES;

/* What textbooks call some of the policies. */
static const struct {
	const char *name;
	const struct pagelab_policy_ops *ops;
} aliases[] = {
	{ "optimal", &pagelab_opt_policy },
	{ "min", &pagelab_opt_policy },
	{ "belady", &pagelab_opt_policy },
	{ "second-chance", &pagelab_clock_policy },
	{ "enhanced-second-chance", &pagelab_enhanced_clock_policy },
	{ "two-handed-clock", &pagelab_two_hand_policy },
	{ "rand", &pagelab_random_policy },
};

#define NR_NAMES (ARRAY_SIZE(builtin) + ARRAY_SIZE(aliases))

static struct policy policy_of(const struct pagelab_policy_ops *ops)
{
	return (struct policy){ ops->name, ops };
}

/* The names are numbered with the policies' own first, and then the aliases. */
static const char *name_at(size_t i)
{
	return i < ARRAY_SIZE(builtin) ? builtin[i]->name : aliases[i - ARRAY_SIZE(builtin)].name;
}

/* Ignores case and what parts the words, so that "S3-FIFO" is s3fifo. */
static bool same_name(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, "-_ ");
		b += strspn(b, "-_ ");
		if (!*a || strncasecmp(a, b, 1))
			return !*a && !*b;
	}
}

static const struct pagelab_policy_ops *find_builtin(const char *name)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(builtin); i++)
		if (same_name(name, builtin[i]->name))
			return builtin[i];
	for (i = 0; i < ARRAY_SIZE(aliases); i++)
		if (same_name(name, aliases[i].name))
			return aliases[i].ops;
	return NULL;
}

struct policy builtin_policy(const char *name)
{
	const struct pagelab_policy_ops *ops = find_builtin(name);
	const char *names[NR_NAMES];
	int nearest;
	size_t i;

	if (ops)
		return policy_of(ops);
	for (i = 0; i < NR_NAMES; i++)
		names[i] = name_at(i);
	nearest = nearest_name(name, names, NR_NAMES);
	refuse_choice("policy", name, nearest < 0 ? NULL : names[nearest], names,
		      ARRAY_SIZE(builtin));
}

bool is_builtin(const struct policy *policy)
{
	return policy->ops && policy->ops == find_builtin(policy->name);
}

bool is_builtin_name(const char *name)
{
	const struct pagelab_policy_ops *ops = find_builtin(name);

	return ops && !strcmp(ops->name, name);
}

static struct policy compile_policy(const char *path)
{
	char *compiler = getenv("CC"), *dir, *library;
	const struct pagelab_policy_ops *const *ops;
	char *argv[] = {
		compiler && *compiler ? compiler : "cc", "-shared", "-fPIC", "-O2", "-g", "-Wall",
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
	dir = make_scratch_dir();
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

	suspect_policy(path);
	ops = dlsym(handle, "pagelab_loadable_policy");
	if (!ops)
		die("%s does not end with module_pagelab_policy(its_ops)", path);
	if (pl_check_policy(*ops, &why))
		die("%s: %s", path, why.text);
	return policy_of(*ops);
}

/* A user's policy is a module of the same name, which may well be "second_chance". */
static bool is_loaded_module(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/module/pagelab/holders/%s", name);
	return !access(path, F_OK);
}

static struct policy find_policy(const char *name, bool in_kernel)
{
	size_t length = strlen(name);

	if (strchr(name, '/') || (length > 2 && !strcmp(name + length - 2, ".c")))
		return compile_policy(name);
	if (!strcasecmp(name, "linux")) {
		if (!in_kernel)
			misuse("policy linux is the kernel's own reclaim, which cannot be simulated; use replay without --check, or compare --kernel");
		return (struct policy){ "linux", NULL, true };
	}
	if (in_kernel && pl_valid_name(name) && !access(DEVICE_CLASS, F_OK) &&
	    (!find_builtin(name) || is_loaded_module(name)))
		return (struct policy){ xsprintf("%s", name), NULL };
	return builtin_policy(name);
}

void add_policies(struct policies *policies, const char *list, bool in_kernel)
{
	char *copy = xsprintf("%s", list), *rest = copy, *name;
	size_t i;

	while ((name = strsep(&rest, ","))) {
		if (strcasecmp(name, "all"))
			vector_push(policies, find_policy(name, in_kernel));
		else
			for (i = 0; i < ARRAY_SIZE(builtin); i++)
				vector_push(policies, policy_of(builtin[i]));
	}
	free(copy);
}
