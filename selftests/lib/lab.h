/* SPDX-License-Identifier: GPL-2.0 */
/* Devices and files for tests. They go when the test's process ends. */
#ifndef SELFTESTS_LAB_H
#define SELFTESTS_LAB_H

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "home.h"

#define PAGE		((long)getpagesize())
#define LARGEST_PAGE	65536
#define NOBODY		65534
#define NR_POLICIES	26
#define CLASS		"/sys/class/pagelab"
#define POOLS		"/sys/class/pagelab_pool"
#define __printf(a, b)	__attribute__((__format__(printf, a, b)))

/* For set-up, where a failure is not the point of the test. */
#define must(condition) ((condition) ? (void)0 : give_up(#condition, __FILE__, __LINE__))

void give_up(const char *what, const char *file, int line) __attribute__((__noreturn__));

struct lab {
	int number;
	char dir[64], node[32];
	char file[256];
	const char *path;	/* what map_device() opens: the node, or a mount */
	int fd;
	char *map;
	size_t size;
};

extern const char *const all_policies[NR_POLICIES];
extern const char *const all_trackings[3];

/* Valid for the next 15 calls of this thread. */
char *text(const char *format, ...) __printf(1, 2);
const char *test_dir(void);
/* A checking kernel does less of a loop. */
long scaled(long count);
void shell(const char *format, ...) __printf(1, 2);

/* Returns 0 or an errno. */
int try_put(const char *dir, const char *file, const char *value);
void put(const char *dir, const char *file, const char *format, ...) __printf(3, 4);
char *get(const char *dir, const char *file);
char *slurp(const char *path);

/* The byte that a new file has at @offset. */
unsigned char pattern(size_t offset);
void fill_file(const char *path, size_t size);
char *new_file(const char *dir, size_t size);
/* It holds only zeros, and has no blocks yet. */
char *sparse_file(const char *dir, size_t size);
int file_byte(const char *path, size_t offset);

/* With no file, and with the timer stopped. */
struct lab *bare_device(void);
struct lab *attached_device(const char *path, long frames, const char *policy);
struct lab *mapped_device(long pages, long frames, const char *policy);
/* Mounts it over a new file, in a namespace that goes with this process, and returns that file. */
const char *mount_device(struct lab *lab, unsigned long flags);
void map_device(struct lab *lab);
void unmap_device(struct lab *lab);
/* Its folder in sysfs; the timer is stopped. */
char *new_pool(long frames, const char *allocation);
void join(struct lab *lab, const char *pool);

long counter(const struct lab *lab, const char *name);
char *debugfs(const struct lab *lab, const char *file);
bool counters_add_up(const struct lab *lab);
/* These poll for up to a minute. */
bool vanishes(const struct lab *lab);
bool counter_reaches(const struct lab *lab, const char *name, long least, long most);

int peek(const char *address);
void poke(char *address, int value);
/* Touches the page, and asks the page tables for the number of its frame. */
uint64_t physical_page(const char *address);
void read_pages(const struct lab *lab, long first, long count);
void write_pages(const struct lab *lab, long first, long count, int value);
bool file_has(const struct lab *lab, long first, long count, int value);
/* The signal that a load from @address ends a child with, or 0. */
int signal_of_load(const char *address);
/* Runs @action in a child, which then exits with 0. */
pid_t start(void (*action)(struct lab *), struct lab *lab);
void move_to_cpu(int cpu);
/* Puts the page into a pipe that nobody reads, which pins it until the process ends. */
void pin_in_pipe(char *address);
int exit_status_of(pid_t pid);
/* Whether the process begins an interruptible wait within a minute. */
bool falls_asleep(pid_t pid);
/* Whether the process spends half a second in a killable wait before it ends. */
bool gets_stuck(pid_t pid);
/* Whether SIGKILL ends it within a minute. */
bool dies_when_killed(pid_t pid);
uint64_t next_random(uint64_t *state);

#endif
