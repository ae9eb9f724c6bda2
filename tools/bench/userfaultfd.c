// SPDX-License-Identifier: GPL-2.0
/* A FIFO pager on userfaultfd, for reads. It copies once, from a mapping of the cached file. */
#include <fcntl.h>
#include <linux/userfaultfd.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "lib/alloc.h"
#include "lib/message.h"
#include "userfaultfd.h"

static int uffd;
static char *region, *source, **ring;
static u64 frames, loads;

static void load(uintptr_t address)
{
	char *page = (char *)(address & -PAGE), **slot = &ring[loads % frames];
	struct uffdio_copy copy = {
		.dst = (uintptr_t)page,
		.src = (uintptr_t)(source + (page - region)),
		.len = PAGE,
	};

	if (*slot)
		madvise(*slot, PAGE, MADV_DONTNEED);
	*slot = page;
	__atomic_store_n(&loads, loads + 1, __ATOMIC_RELAXED);
	if (ioctl(uffd, UFFDIO_COPY, &copy))
		die("UFFDIO_COPY: %m");
}

static void on_sigbus(int number, siginfo_t *info, void *context)
{
	load((uintptr_t)info->si_addr);
}

static void *serve(void *unused)
{
	struct uffd_msg message;

	while (read(uffd, &message, sizeof(message)) > 0)
		load(message.arg.pagefault.address);
	return NULL;
}

static u64 misses(void)
{
	return __atomic_load_n(&loads, __ATOMIC_RELAXED);
}

struct outcome on_userfaultfd(const struct work *work, const char *variant)
{
	bool in_handler = !strcmp(variant, "sigbus");
	struct uffdio_api api = { .api = UFFD_API, .features = in_handler ? UFFD_FEATURE_SIGBUS : 0 };
	struct uffdio_register range = { .mode = UFFDIO_REGISTER_MODE_MISSING };
	struct sigaction action = { .sa_sigaction = on_sigbus, .sa_flags = SA_SIGINFO | SA_NODEFER };
	size_t size = work->pages * PAGE;
	pthread_t thread;

	frames = work->frames;
	ring = xcalloc(frames, sizeof(*ring));
	source = mmap(NULL, size, PROT_READ, MAP_SHARED | MAP_POPULATE, open(work->file, O_RDONLY), 0);
	region = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	madvise(region, size, MADV_NOHUGEPAGE);
	range.range = (struct uffdio_range){ (uintptr_t)region, size };

	uffd = syscall(SYS_userfaultfd, O_CLOEXEC);
	if (source == MAP_FAILED || ioctl(uffd, UFFDIO_API, &api) ||
	    ioctl(uffd, UFFDIO_REGISTER, &range))
		die("cannot set up userfaultfd: %m");
	if (in_handler ? sigaction(SIGBUS, &action, NULL) : pthread_create(&thread, NULL, serve, NULL))
		die("cannot start the pager");
	return do_work(work, &(struct arena){ region, misses });
}
