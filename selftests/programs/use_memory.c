// SPDX-License-Identifier: GPL-2.0
/*
 * use_memory malloc|new|mmap|shared PAGES [STEP...]: fills so many pages, from that source. The
 * steps are uring, seccomp, thread, and fork, _Fork or clone for a child that overwrites the pages.
 * It is linked to jemalloc, which has a "new" of its own.
 */
#include <dlfcn.h>
#include <liburing.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <pthread.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "../lib/lab.h"

static char *memory;
static long pages;
static FILE *locked;			/* by another thread */
static pthread_barrier_t meeting;	/* with that thread, once it has the lock and at the end */

static char *allocate(const char *source, size_t size)
{
	void *(*operator_new)(size_t size) = dlsym(RTLD_DEFAULT, "_Znwm");

	if (!strcmp(source, "mmap") || !strcmp(source, "shared"))
		return mmap(NULL, size, PROT_READ | PROT_WRITE,
			    MAP_ANONYMOUS | (*source == 's' ? MAP_SHARED : MAP_PRIVATE), -1, 0);
	return strcmp(source, "new") ? malloc(size) : operator_new(size);
}

static void fill(int version)
{
	long page;

	for (page = 0; page < pages; page++)
		poke(memory + page * PAGE, page % 100 + version);
}

static void check(int version)
{
	long page;

	for (page = 0; page < pages; page++)
		must(peek(memory + page * PAGE) == page % 100 + version);
}

/* The read has to land in the pages that the program sees. */
static void read_into_fixed_buffer(void)
{
	struct iovec buffer = { memory + PAGE + 8, 2 * PAGE };
	struct io_uring_cqe *result;
	struct io_uring ring;

	must(!io_uring_queue_init(1, &ring, 0) && !io_uring_register_buffers(&ring, &buffer, 1));
	io_uring_prep_read_fixed(io_uring_get_sqe(&ring), open("/proc/self/exe", O_RDONLY),
				 buffer.iov_base, 3, 1, 0);
	must(io_uring_submit(&ring) == 1 && !io_uring_wait_cqe(&ring, &result) && result->res == 3);
	must(!memcmp(buffer.iov_base, "ELF", 3));
}

static void forbid_sockets(void)
{
	struct sock_filter rules[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_socketpair, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};

	/* The filter would also bind the shell that removes our folder at the end. */
	unsetenv("LD_PRELOAD");
	must(!prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){ 4, rules }));
}

static void *hold_a_lock(void *unused)
{
	locked = fopen("/dev/null", "w");
	flockfile(locked);
	pthread_barrier_wait(&meeting);
	pthread_barrier_wait(&meeting);
	funlockfile(locked);
	return NULL;
}

static void start_thread(void)
{
	pthread_t thread;

	pthread_barrier_init(&meeting, NULL, 2);
	must(!pthread_create(&thread, NULL, hold_a_lock, NULL));
	pthread_barrier_wait(&meeting);
}

static int check_and_overwrite(void *unused)
{
	check(1);
	fill(2);
	check(2);
	return 0;
}

static void make_child(const char *how)
{
	pid_t child;

	if (!strcmp(how, "clone"))
		child = clone(check_and_overwrite, malloc(16 * PAGE) + 16 * PAGE, SIGCHLD, NULL);
	else
		child = strcmp(how, "fork") ? _Fork() : fork();
	if (!child)
		_exit(check_and_overwrite(NULL));
	must(!exit_status_of(child));
	must(!locked || ftrylockfile(locked));
}

int main(int argc, char **argv)
{
	pages = atol(argv[2]);
	memory = allocate(argv[1], pages * PAGE);
	fill(1);
	for (argv += 3; *argv; argv++) {
		if (!strcmp(*argv, "uring"))
			read_into_fixed_buffer();
		else if (!strcmp(*argv, "seccomp"))
			forbid_sockets();
		else if (!strcmp(*argv, "thread"))
			start_thread();
		else
			make_child(*argv);
		check(1);
	}
	/* In newer C libraries, exit() waits for the lock of every stream. */
	if (locked)
		pthread_barrier_wait(&meeting);
	return 0;
}
