// SPDX-License-Identifier: GPL-2.0
/* A process that cleans up after a command, even one that was killed. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "lib/message.h"
#include "lib/program.h"
#include "sweeper.h"

#define RETRY_MS	10
#define SLOW_RETRY_MS	200

/* With a session and a name of its own, a signal for the command does not reach it. */
static void stand_apart(const char *name)
{
	int fd, null = open("/dev/null", O_RDWR);
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
	setsid();
	prctl(PR_SET_NAME, name);
	memset(program_invocation_name, 0, strlen(program_invocation_name));
	/* Whoever reads the command's output must not have to wait for us. */
	for (fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
}

static void __noreturn sweep(const struct sweeper_job *job, int kept, int report)
{
	unsigned int waited = 0;
	bool removed;
	int error;

	stand_apart(job->name);
	error = job->make(job->data);
	(void)!write(report, &error, sizeof(error));
	(void)!read(kept, &error, 1);
	for (; !(removed = job->remove(job->data)) && waited < job->patience_ms; waited += RETRY_MS)
		usleep(RETRY_MS * 1000);
	(void)!write(report, &removed, sizeof(removed));
	while (!removed) {
		usleep(SLOW_RETRY_MS * 1000);
		removed = job->remove(job->data);
	}
	_exit(EXIT_SUCCESS);
}

int start_sweeper(struct sweeper *sweeper, const struct sweeper_job *job)
{
	int keep[2], report[2], error = ECHILD;
	pid_t pid;

	if (pipe2(keep, O_CLOEXEC) || pipe2(report, O_CLOEXEC))
		die("cannot make a pipe: %m");
	pid = fork();
	if (pid < 0)
		die("cannot start a process: %m");
	if (!pid) {
		close(keep[1]);
		sweep(job, keep[0], report[1]);
	}
	*sweeper = (struct sweeper){ pid, keep[1], report[0], job->remove, job->data };
	close(keep[0]);
	close(report[1]);
	(void)!read(sweeper->report, &error, sizeof(error));
	return error;
}

bool finish_sweeper(struct sweeper *sweeper)
{
	bool removed = false;

	close(sweeper->keep);
	/* If it was killed itself, its work is left to us. */
	if (TEMP_FAILURE_RETRY(read(sweeper->report, &removed, sizeof(removed))) <= 0)
		removed = sweeper->remove(sweeper->data);
	close(sweeper->report);
	if (removed)
		wait_for(sweeper->pid);
	return removed;
}
