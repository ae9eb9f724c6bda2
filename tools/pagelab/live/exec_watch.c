// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's perf events report each fork and exec. They are taken from the whole machine and
 * sifted here, because an event that follows a process is removed when that runs a setuid program.
 */
#include <errno.h>
#include <linux/perf_event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "heap/heap.h"
#include "lib/clock.h"
#include "lib/vector.h"
#include "exec_watch.h"

#define RING_BYTES	(256 << 10)
#define PID_LIMIT	(4 << 20)

struct event {
	u64 time;			/* comes first, for compare_u64() */
	u32 pid, parent;
	char name[PROGRAM_NAME_SIZE];	/* empty for a fork */
};

struct exec_watch {
	VECTOR(struct perf_event_mmap_page *) rings;	/* one for each CPU */
	VECTOR(struct event) events;
	bool lost;
	bool ours[PID_LIMIT];
};

static void *open_ring(int cpu)
{
	struct perf_event_attr attr = {
		.type = PERF_TYPE_SOFTWARE,
		.size = sizeof(attr),
		.config = PERF_COUNT_SW_DUMMY,
		.sample_type = PERF_SAMPLE_TIME,
		.comm = 1,
		.comm_exec = 1,
		.task = 1,
		.sample_id_all = 1,
		.use_clockid = 1,
		.clockid = CLOCK_MONOTONIC,
	};
	int fd = syscall(SYS_perf_event_open, &attr, -1, cpu, -1, PERF_FLAG_FD_CLOEXEC);
	void *ring;

	if (fd < 0)
		return MAP_FAILED;
	ring = mmap(NULL, getpagesize() + RING_BYTES, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	close(fd);
	return ring;
}

struct exec_watch *watch_execs(void)
{
	struct exec_watch *watch = xcalloc(1, sizeof(*watch));
	int cpu;

	for (cpu = 0; cpu < sysconf(_SC_NPROCESSORS_CONF); cpu++) {
		void *ring = open_ring(cpu);

		/* ENODEV means that the CPU is offline. */
		if (ring != MAP_FAILED)
			vector_push(&watch->rings, ring);
		else if (errno != ENODEV)
			return NULL;
	}
	watch->ours[getpid()] = true;
	return watch;
}

/* Both kinds start with a pid. A fork has the parent's next, an exec a name. The time is last. */
struct record {
	struct perf_event_header header;
	u32 pid, parent;
	char rest[48];
};

static void take_record(struct exec_watch *watch, const struct record *record)
{
	const struct perf_event_header *header = &record->header;
	bool exec = header->type == PERF_RECORD_COMM && (header->misc & PERF_RECORD_MISC_COMM_EXEC);
	struct event event = { .pid = record->pid, .parent = record->parent };

	watch->lost |= header->type == PERF_RECORD_LOST;
	if ((!exec && header->type != PERF_RECORD_FORK) || header->size > sizeof(*record) ||
	    event.pid >= PID_LIMIT || event.parent >= PID_LIMIT)
		return;
	memcpy(&event.time, (const char *)record + header->size - sizeof(u64), sizeof(u64));
	if (exec)
		memcpy(event.name, record->rest, strnlen(record->rest, sizeof(event.name) - 1));
	vector_push(&watch->events, event);
}

static void drain(struct exec_watch *watch, struct perf_event_mmap_page *ring)
{
	u64 head = __atomic_load_n(&ring->data_head, __ATOMIC_ACQUIRE), tail;
	const char *data = (char *)ring + getpagesize();
	struct record record;
	size_t i;

	for (tail = ring->data_tail; tail < head; tail += record.header.size) {
		for (i = 0; i < sizeof(record); i++)
			((char *)&record)[i] = data[(tail + i) % RING_BYTES];
		take_record(watch, &record);
	}
	/* The kernel reports a loss only with the next record, so a ring that is full counts too. */
	watch->lost |= head - ring->data_tail > RING_BYTES - sizeof(record);
	__atomic_store_n(&ring->data_tail, head, __ATOMIC_RELEASE);
}

/* A later event may depend on one that came to a ring after that was drained, so it waits. */
bool collect_execs(struct exec_watch *watch, void (*started)(void *data, const char *name),
		   void *data)
{
	u64 now = monotonic_ns();
	size_t i, kept = 0;

	for (i = 0; i < watch->rings.length; i++)
		drain(watch, watch->rings.at[i]);
	if (watch->events.length)
		qsort(watch->events.at, watch->events.length, sizeof(struct event), compare_u64);

	for (i = 0; i < watch->events.length; i++) {
		const struct event *event = &watch->events.at[i];

		if (event->time > now)
			watch->events.at[kept++] = *event;
		else if (!*event->name)
			watch->ours[event->pid] = watch->ours[event->parent];
		else if (watch->ours[event->pid])
			started(data, event->name);
	}
	watch->events.length = kept;
	return !watch->lost;
}
