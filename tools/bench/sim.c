// SPDX-License-Identifier: GPL-2.0
/* Times whole runs of sim and compare, against libCacheSim's cachesim and an earlier release. */
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "lib/program.h"
#include "rounds.h"
#include "sim.h"
#include "work.h"

/* Runs a shell command. The outcome's extra is its peak memory, in MiB. */
static struct outcome time_command(const char *command)
{
	double began = now();
	struct rusage usage;
	pid_t child = fork();
	int status;

	if (!child) {
		execl("/bin/sh", "sh", "-c", xsprintf("exec %s >/dev/null 2>&1", command), NULL);
		_exit(EXIT_FAILURE);
	}
	if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status)
		die("failed: %s", command);
	return (struct outcome){ now() - began, usage.ru_maxrss / 1024.0 };
}

static void race(const char *name, const char *ours, const char *theirs)
{
	struct outcome a[MAX_ROUNDS], b[MAX_ROUNDS];
	unsigned int i;

	for (i = 0; i < rounds; i++) {
		a[i] = time_command(ours);
		b[i] = time_command(theirs);
	}
	print_row(name, a, b);
}

static char *sim_line(const char *pagelab, const char *policy, const char *trace)
{
	return xsprintf("'%s' sim --frames 100000 --policy %s %s", pagelab, policy, trace);
}

/* compare always runs opt as well, which cachesim is spared. */
static void race_curves(const char *pagelab)
{
	const char *policies = "fifo,lru,clock,sieve,s3fifo,arc";
	const char *sizes = "20000,40000,60000,80000,100000,120000,140000,160000,180000,200000";
	cpu_set_t cpus;

	if (sched_getaffinity(0, sizeof(cpus), &cpus))
		die("cannot count the CPUs: %m");
	race("compare: all six at ten sizes",
	     xsprintf("'%s' compare --csv --policy %s --param load_referenced=0 --frames %s binary",
		      pagelab, policies, sizes),
	     xsprintf("cachesim binary oracleGeneral %s %s --ignore-obj-size 1 --num-thread %d",
		      policies, sizes, CPU_COUNT(&cpus)));
}

static void race_release(const char *pagelab, const char *release)
{
	const char *arguments = "compare --csv --policy lru,arc binary";

	puts("A: this pagelab, B: a release");
	if (release)
		race("compare: lru and arc", xsprintf("'%s' %s", pagelab, arguments),
		     xsprintf("'%s' %s", release, arguments));
	else
		puts("  skipped: set PAGELAB_RELEASE to the absolute path of its command");
}

void sim_rows(const char *pagelab)
{
	static const char *const policies[][2] = {
		{ "fifo", "fifo" }, { "lru", "lru" }, { "clock --param load_referenced=0", "clock" },
		{ "sieve", "sieve" }, { "s3fifo", "s3fifo" }, { "arc", "arc" },
	};
	size_t i;

	time_command(xsprintf("'%s' gen zipf --pages 1000000 --count 5000000 -o text", pagelab));
	time_command(xsprintf("'%s' convert --binary text -o binary", pagelab));
	time_command("sh -c 'for i in 0 1 2 3 4 5 6 7 8 9; do cat binary; done >long; sync'");

	puts("sim; the last two columns are MiB. A: pagelab, B: cachesim");
	for (i = 0; i < ARRAY_SIZE(policies) && find_program("cachesim"); i++)
		race(policies[i][1], sim_line(pagelab, policies[i][0], "--format oracleGeneral binary"),
		     xsprintf("cachesim binary oracleGeneral %s 100000 --ignore-obj-size 1",
			      policies[i][1]));
	if (i)
		race_curves(pagelab);
	else
		puts("  skipped: there is no cachesim on the PATH");
	race_release(pagelab, getenv("PAGELAB_RELEASE"));
	puts("sim with lru. A: the binary trace");
	race("B: the same as text", sim_line(pagelab, "lru", "binary"), sim_line(pagelab, "lru", "text"));
	race("B: ten times as long", sim_line(pagelab, "lru", "binary"), sim_line(pagelab, "lru", "long"));
}
