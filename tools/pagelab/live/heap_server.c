// SPDX-License-Identifier: GPL-2.0
/* Answering the heap library. heap/heap.h describes the messages. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "lib/alloc.h"
#include "lib/clock.h"
#include "lib/installed.h"
#include "lib/message.h"
#include "lib/passing.h"
#include "lib/sysfs.h"
#include "coverage.h"
#include "heap_server.h"
#include "slots.h"

#define LOOK_EVERY_MS 100

struct heap_server {
	struct slots slots;
	struct coverage *coverage;
	struct heap_tally *tally;
	int socket, tally_file;
	u64 secret;
	pid_t program;
	int programs_slot;		/* held open, so that its pages stay for the counters */
	pthread_t thread;
};

static void make_tally(struct heap_server *server)
{
	int fd = memfd_create("pagelab-heap", MFD_CLOEXEC | MFD_ALLOW_SEALING);

	server->tally = MAP_FAILED;
	if (fd >= 0 && !ftruncate(fd, sizeof(*server->tally)) && !fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK))
		server->tally = mmap(NULL, sizeof(*server->tally), PROT_READ, MAP_SHARED, fd, 0);
	if (server->tally == MAP_FAILED)
		die("cannot share memory with the program: %m");
	server->tally_file = fd;
}

/* An abstract socket needs no folder that every user can reach, and leaves nothing behind. */
static void make_socket(struct heap_server *server)
{
	char *name = xsprintf("pagelab-%llx", random_key());
	struct sockaddr_un address = { AF_UNIX };
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0), on = 1;

	memcpy(address.sun_path + 1, name, strlen(name));
	if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_PASSCRED, &on, sizeof(on)) ||
	    bind(fd, &address, offsetof(struct sockaddr_un, sun_path) + 1 + strlen(name)))
		die("cannot make a socket for the program: %m");
	server->socket = fd;
	server->secret = random_key();
	setenv(HEAP_VARIABLE, xsprintf("%s:%llx", name, server->secret), 1);
}

static void preload_library(void)
{
	static const char *const places[] = {
		"libpagelab-heap.so", "../lib/pagelab/libpagelab-heap.so", NULL
	};
	const char *library = find_own_file(places), *others = getenv("LD_PRELOAD");

	/* LD_PRELOAD cannot quote a space or a colon, so name such a path through /proc. */
	if (strpbrk(library, " :"))
		library = xsprintf("/proc/%d/fd/%d", getpid(), open(library, O_RDONLY | O_CLOEXEC));
	setenv("LD_PRELOAD", xsprintf("%s%s%s", library, others ? ":" : "", others ?: ""), 1);
	/* Without this, Python keeps small objects in memory that does not come from malloc. */
	setenv("PYTHONMALLOC", "malloc", 0);
}

struct heap_server *new_heap_server(const struct device *dev, u64 heap_bytes, bool recorded)
{
	struct heap_server *server = xcalloc(1, sizeof(*server));

	make_slots(&server->slots, dev, heap_bytes);
	/* A trace knows a page only by its place, so two heaps should not have the same. */
	server->slots.in_turn = recorded;
	make_tally(server);
	make_socket(server);
	preload_library();
	server->coverage = new_coverage(server->tally);
	server->programs_slot = -1;
	return server;
}

/* Returns 0, or why there is no slot. */
static int grant_slot(struct heap_server *server, struct heap_request *request, pid_t sender,
		      int reply_to)
{
	bool for_program = request->wish == HEAP_NEW && sender == server->program;
	int files[NR_HEAP_FDS] = { [HEAP_TALLY_FD] = server->tally_file }, fd;

	/* After an exec, the heap that it had is of no more use. */
	if (for_program) {
		close(server->programs_slot);
		server->programs_slot = -1;
	}
	fd = request->wish == HEAP_NEW ? take_empty_slot(&server->slots, &request->slot) :
	     take_copy_of_slot(&server->slots, &request->slot, request->used);
	if (fd < 0)
		return errno;
	files[HEAP_DEVICE_FD] = fd;
	send_with_files(reply_to, &request->slot, sizeof(request->slot), files, NR_HEAP_FDS);
	if (for_program)
		server->programs_slot = fd;
	else
		close(fd);
	return 0;
}

static void answer(struct heap_server *server)
{
	struct heap_request request;
	int reply_to, error = 0;
	pid_t sender = 0;

	if (!receive_with_files(server->socket, &request, sizeof(request), &reply_to, 1, &sender))
		return;
	if (request.secret == server->secret) {
		fcntl(reply_to, F_SETFL, O_NONBLOCK);
		if (request.wish == HEAP_NEW || request.wish == HEAP_COPY)
			error = grant_slot(server, &request, sender, reply_to);
		note_request(server->coverage, &request, sender, error);
	}
	close(reply_to);
}

/* It ends when the socket is shut down. */
static void *serve(void *data)
{
	struct heap_server *server = data;
	struct pollfd wait = { server->socket, POLLIN | POLLRDHUP };
	u64 looked = monotonic_ns();

	while (poll(&wait, 1, LOOK_EVERY_MS) <= 0 || !(wait.revents & POLLRDHUP)) {
		if (wait.revents & POLLIN)
			answer(server);
		if (monotonic_ns() - looked >= LOOK_EVERY_MS * NSEC_PER_MSEC) {
			update_coverage(server->coverage);
			looked = monotonic_ns();
		}
	}
	return NULL;
}

void start_heap_server(struct heap_server *server, pid_t program)
{
	pthread_attr_t attributes;
	sigset_t all;

	server->program = program;
	sigfillset(&all);
	pthread_attr_init(&attributes);
	pthread_attr_setsigmask_np(&attributes, &all);
	errno = pthread_create(&server->thread, &attributes, serve, server);
	if (errno)
		die("cannot start a thread: %m");
	pthread_attr_destroy(&attributes);
}

u64 stop_heap_server(struct heap_server *server)
{
	shutdown(server->socket, SHUT_RD);
	pthread_join(server->thread, NULL);
	close(server->socket);
	report_coverage(server->coverage);
	if (server->slots.in_turn && server->slots.reused)
		notice("there were more than %llu heaps, so the trace takes the pages of some for the same",
		       server->slots.count);
	return server->tally->pages;
}

void remove_heap(struct heap_server *server)
{
	close(server->programs_slot);
	close(server->slots.whole);
	try_sysfs_write(DEVICE_CLASS, "remove", xsprintf("%d", server->slots.dev.number));
}
