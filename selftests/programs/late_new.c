// SPDX-License-Identifier: GPL-2.0
/* A C program that gets 16 MiB from C++'s "new", as a plugin that it had loaded would. */
#include <dlfcn.h>
#include <stddef.h>

int main(void)
{
	void *(*operator_new)(size_t size) = dlsym(RTLD_DEFAULT, "_Znwm");

	return !operator_new || !operator_new(16 << 20);
}
