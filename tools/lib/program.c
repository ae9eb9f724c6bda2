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

int try_program(char *const *argv, int in, int out, int err)
{
	posix_spawn_file_actions_t actions;
	int error;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	if (in >= 0)
		posix_spawn_file_actions_adddup2(&actions, in, STDIN_FILENO);
	if (out >= 0)
		posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	if (err >= 0)
		posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO);
	error = posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	errno = error;
	return error ? -1 : wait_for(pid);
}

int run_program(char *const *argv, int in, int out)
{
	int status = try_program(argv, in, out, -1);

	if (status < 0)
		die("cannot run %s: %m", argv[0]);
	return status;
}
