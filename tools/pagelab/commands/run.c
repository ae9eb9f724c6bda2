// SPDX-License-Identifier: GPL-2.0
/* pagelab run and record: run a program with its heap on a device, and trace a device. */
#include <fcntl.h>
#include <jansson.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "cli/experiment_plan.h"
#include "cli/options.h"
#include "core/counters.h"
#include "engine/setup.h"
#include "heap/heap.h"
#include "lib/alloc.h"
#include "lib/device.h"
#include "lib/installed.h"
#include "lib/message.h"
#include "lib/parse.h"
#include "lib/program.h"
#include "lib/scratch.h"
#include "lib/sysfs.h"
#include "live/preloadable.h"
#include "live/recorder.h"
#include "live/stats.h"
#include "output/file.h"
#include "output/report.h"
#include "commands.h"

static struct heap_lease *lease_heap(const struct device *dev, u64 size)
{
	static const char *const places[] = {
		"libpagelab-heap.so", "../lib/pagelab/libpagelab-heap.so", NULL
	};
	const char *library = find_own_file(places), *others = getenv("LD_PRELOAD");
	int fd = memfd_create("pagelab-heap", MFD_CLOEXEC);
	struct heap_lease *lease = MAP_FAILED;

	if (fd >= 0 && !ftruncate(fd, sizeof(*lease)))
		lease = mmap(NULL, sizeof(*lease), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (lease == MAP_FAILED)
		die("cannot share memory with the program: %m");
	memcpy(lease->device, dev->node, sizeof(lease->device));
	lease->size = size;

	/* LD_PRELOAD cannot quote a space or a colon, so name such a path through /proc. */
	if (strpbrk(library, " :"))
		library = xsprintf("/proc/%d/fd/%d", getpid(), open(library, O_RDONLY | O_CLOEXEC));
	setenv("LD_PRELOAD", xsprintf("%s%s%s", library, others ? ":" : "", others ?: ""), 1);
	setenv(HEAP_VARIABLE, xsprintf("/proc/%d/fd/%d", getpid(), fd), 1);
	/* Without this, Python keeps small objects in memory that does not come from malloc. */
	setenv("PYTHONMALLOC", "malloc", 0);
	return lease;
}

static pid_t child;

static void forward_signal(int number)
{
	kill(child, number);
}

/*
 * Runs the program, and returns its wait status. The terminal sends SIGINT and
 * SIGQUIT to the program too, so we ignore them and stay alive to report.
 */
static int supervise(char **argv, struct heap_lease *lease, struct recorder *recorder)
{
	fflush(NULL);
	child = fork();
	if (child < 0)
		die("cannot start %s: %m", argv[0]);
	if (!child) {
		if (lease)
			lease->pid = getpid();
		execvp(argv[0], argv);
		notice("cannot run %s: %m", argv[0]);
		_exit(EXIT_FAILURE);
	}
	signal(SIGINT, SIG_IGN);
	signal(SIGQUIT, SIG_IGN);
	signal(SIGTERM, forward_signal);
	signal(SIGHUP, forward_signal);
	return recorder ? record_until_exit(recorder, child) : wait_for(child);
}

static int exit_status(int status, bool complete)
{
	if (WIFSIGNALED(status))
		return 128 + WTERMSIG(status);
	return WEXITSTATUS(status) ?: complete ? EXIT_SUCCESS : EXIT_FAILURE;
}

static void print_counters(const struct device *dev, const struct setup *setup, size_t heap_bytes,
			   enum style style, FILE *out)
{
	json_t *table = json_array(), *row = new_row(table);
	u64 values[PL_NR_COUNTERS];
	int i;

	read_counters(dev, values);
	put_text(row, "policy", setup->policy.name);
	put_count(row, "frames", setup->frames);
	put_count(row, "heap_pages", DIV_ROUND_UP(heap_bytes, getpagesize()));
	for (i = 0; i < PL_NR_COUNTERS; i++)
		if (values[i] || style != FOR_PEOPLE || i == PL_MISSES)
			put_count(row, pl_counter_names[i], values[i]);
	if (style == FOR_PEOPLE)
		print_fields(out, row);
	else
		print_table(out, table, style);
}

static u64 buffer_size(const struct options *options)
{
	const char *size = option(options, "buffer");

	return size ? parse_size("--buffer", size) : DEFAULT_RECORD_BUFFER;
}

static int run_on_heap(const struct options *options, char **argv, const char *trace,
		       const char *report)
{
	u64 size = DIV_ROUND_UP(parse_size("--heap", option(options, "heap") ?: "16G"), BIT(21)) << 21;
	struct setup setup = get_live_setup(options);
	struct recorder *recorder = NULL;
	struct heap_lease *lease;
	struct device dev;
	bool complete;
	FILE *out;
	int status;

	if (!*argv)
		misuse("name a program to run, after --");
	if (!find_program(*argv))
		die("cannot find a program called %s", *argv);
	need_preloadable(find_program(*argv));

	dev = lease_device();
	if (trace)
		sysfs_write(dev.dir, "tracking", "exact");
	/* Under exact tracking a tick would only add references that the program never made. */
	if (!strcmp(setup.tuning->host[HOST_TRACKING] ?: trace ? "exact" : "", "exact") &&
	    !default_tick(&setup))
		sysfs_write(dev.dir, "interval_ms", "0");
	configure_device(&dev, &setup, 0, NULL);
	attach_scratch(&dev, open_scratch(size));
	lease = lease_heap(&dev, size);
	out = report ? open_output(report) : stderr;
	if (trace)
		recorder = start_recording(&dev, trace, options->command == &record_command ?
					   options->style : FOR_PEOPLE, buffer_size(options));

	status = supervise(argv, lease, recorder);
	complete = !recorder || stop_recording(recorder);
	if (!lease->mapped)
		notice("%s did not load the heap library, so the counters show nothing", *argv);
	print_counters(&dev, &setup, lease->used, options->style, out);
	if (report)
		close_output(out, report);
	/*
	 * This fails if a child of the program still has the device open. The device
	 * is leased, so it then goes when that child ends.
	 */
	try_sysfs_write(DEVICE_CLASS, "remove", xsprintf("%d", dev.number));
	return exit_status(status, complete);
}

static int run(struct options *options)
{
	if (options->program)
		need_operands(options, 0, 0);
	return run_on_heap(options, options->program ?: options->operands, option(options, "record"),
			   option(options, "output"));
}

static sig_atomic_t stopped;

static void stop(int number)
{
	__atomic_store_n(&stopped, 1, __ATOMIC_RELAXED);
}

static void record_until_stopped(struct recorder *recorder, u64 seconds)
{
	signal(SIGINT, stop);
	signal(SIGTERM, stop);
	signal(SIGALRM, stop);
	alarm(seconds);
	notice(seconds ? "recording" : "recording; Ctrl-C stops");
	while (!__atomic_load_n(&stopped, __ATOMIC_RELAXED))
		record_some(recorder);
}

static int record(struct options *options)
{
	u64 seconds = number_option(options, "seconds", 0, 1, U32_MAX);
	const char *path = option(options, "output");
	const struct option_spec *spec;
	struct recorder *recorder;
	struct device dev;
	int status = 0;

	need_operands(options, !options->program, 1);
	if (options->program && (!path || !*options->program))
		misuse("name a program after --, and give -o FILE: the program has standard output");
	if (options->program && seconds)
		misuse("a program is recorded until it ends; leave out --seconds");
	if (!options->nr_operands)
		return run_on_heap(options, options->program, path, NULL);

	if (option(options, "heap"))
		misuse("--heap is for a program's heap; leave it out, or leave out the device");
	for (spec = live_options; spec->name; spec++)
		if (option(options, spec->name))
			misuse("--%s is for a program's heap; a device keeps its settings", spec->name);
	dev = device_named(options->operands[0]);
	if (strcmp(sysfs_read(dev.dir, "tracking"), "exact"))
		notice("hits are only sampled; for all of them: echo exact > %s/tracking", dev.dir);
	recorder = start_recording(&dev, path, options->style, buffer_size(options));
	if (options->program)
		status = supervise(options->program, NULL, recorder);
	else
		record_until_stopped(recorder, seconds);
	return exit_status(status, stop_recording(recorder));
}

static const struct option_spec heap_options[] = {
	{ "heap", "BYTES", "the most that the heap can grow to (16G)" },
	{ "buffer", "BYTES", "for events on their way to a trace, for each CPU (32M)" },
	{}
};

static const struct option_spec run_options[] = {
	{ "record", "FILE", "write the heap's trace there, under exact tracking" },
	{ "output", "FILE", "or -o: write the counters there, not to standard error" },
	{}
};

static const struct option_spec record_options[] = {
	{ "output", "FILE", "or -o: write the trace there" },
	{ "seconds", "N", "stop recording a device after this time" },
	{}
};

const struct command run_command = {
	.name = "run",
	.operands = "-- PROGRAM [ARGUMENT...]",
	.summary = "Run a program with its heap on a device, and print the counters",
	.example = "pagelab run --policy aging --frames 64 -- sort /etc/passwd",
	.wraps_program = true,
	.operands_are_program = true,
	.groups = { live_options, run_options, heap_options, output_options },
	.run = run,
};

const struct command record_command = {
	.name = "record",
	.operands = "[DEVICE] [-- PROGRAM [ARGUMENT...]]",
	.summary = "Write the trace of a device or, with no DEVICE, of a program's heap",
	.example = "pagelab record -o sort.trace -- sort /etc/passwd",
	.wraps_program = true,
	.groups = { record_options, live_options, heap_options, output_options },
	.run = record,
};
