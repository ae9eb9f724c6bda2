// SPDX-License-Identifier: GPL-2.0
/* Finding, running and waiting for other programs. */
#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "alloc.h"
#include "message.h"
#include "program.h"

char *find_program(const char *name)
{
	char *dirs = xsprintf("%s", getenv("PATH") ?: "/usr/bin:/bin"), *rest = dirs, *dir;
	char *path = NULL;
	struct stat status;

	while (!path && (dir = strsep(&rest, ":"))) {
		path = strchr(name, '/') ? xsprintf("%s", name) :
					   xsprintf("%s/%s", *dir ? dir : ".", name);
		if (access(path, X_OK) || stat(path, &status) || !S_ISREG(status.st_mode)) {
			free(path);
			path = NULL;
		}
	}
	free(dirs);
	return path;
}

int wait_for(pid_t pid)
{
	int status;

	while (waitpid(pid, &status, 0) < 0)
		if (errno != EINTR)
			die("cannot wait for process %d: %m", pid);
	return status;
}

int run_program(char *const *argv, int in, int out)
{
	posix_spawn_file_actions_t actions;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	if (in >= 0)
		posix_spawn_file_actions_adddup2(&actions, in, STDIN_FILENO);
	if (out >= 0)
		posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	errno = posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ);
	if (errno)
		die("cannot run %s: %m", argv[0]);
	posix_spawn_file_actions_destroy(&actions);
	return wait_for(pid);
}
