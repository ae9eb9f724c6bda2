// SPDX-License-Identifier: GPL-2.0
#include <sched.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/uio.h>
#include <pagelab/ioctl.h>

#include "lab.h"

#define POLL_US		20000
#define POLLS		3000

const char *const all_policies[NR_POLICIES] = {
	"fifo", "lifo", "random", "lru", "mru", "lfu", "opt", "clock", "two_hand", "enhanced_clock",
	"nru", "aging", "wsclock", "sieve", "2q", "s3fifo", "arc", "lirs", "mfu", "nfu", "slru", "lru2",
	"car", "clock_pro", "tinylfu", "auto"
};

const char *const all_trackings[3] = { "hardware", "software", "exact" };

void give_up(const char *what, const char *file, int line)
{
	fprintf(stderr, "# %s:%d: %s: %m\n", file, line, what);
	abort();
}

static char *vtext(const char *format, va_list arguments)
{
	static __thread char ring[16][1024];
	static __thread unsigned int next;
	char *buffer = ring[next++ % 16];

	vsnprintf(buffer, sizeof(*ring), format, arguments);
	return buffer;
}

#define FORMATTED(format) ({			\
	va_list arguments;			\
	char *result;				\
						\
	va_start(arguments, format);		\
	result = vtext(format, arguments);	\
	va_end(arguments);			\
	result;					\
})

char *text(const char *format, ...)
{
	return FORMATTED(format);
}

void shell(const char *format, ...)
{
	const char *command = FORMATTED(format);

	if (system(command))
		give_up(command, __FILE__, __LINE__);
}

static char directory[200];
static pid_t directory_owner;

__attribute__((__constructor__)) static void make_test_dir(void)
{
	snprintf(directory, sizeof(directory), "%s/pagelab-test.XXXXXX", getenv("TMPDIR") ?: "/var/tmp");
	must(mkdtemp(directory) && !chmod(directory, 0755));
	directory_owner = getpid();
	setrlimit(RLIMIT_CORE, &(struct rlimit){});
}

__attribute__((__destructor__)) static void remove_test_dir(void)
{
	if (getpid() == directory_owner)
		shell("rm -r '%s'", directory);
}

const char *test_dir(void)
{
	return directory;
}

long scaled(long count)
{
	return getenv("PAGELAB_SLOW") ? (count + 7) / 8 : count;
}

int try_put(const char *dir, const char *file, const char *value)
{
	int fd = open(text("%s/%s", dir, file), O_WRONLY);
	int error = fd < 0 || write(fd, value, strlen(value)) < 0 ? errno : 0;

	if (fd >= 0)
		close(fd);
	return error;
}

void put(const char *dir, const char *file, const char *format, ...)
{
	const char *value = FORMATTED(format);

	errno = try_put(dir, file, value);
	if (errno)
		give_up(text("'%s' to %s/%s", value, dir, file), __FILE__, __LINE__);
}

char *slurp(const char *path)
{
	FILE *file = fopen(path, "r");
	char *contents = NULL;
	size_t size = 0;

	if (!file)
		give_up(path, __FILE__, __LINE__);
	if (getdelim(&contents, &size, '\0', file) < 0)
		*contents = '\0';
	fclose(file);
	return contents;
}

char *get(const char *dir, const char *file)
{
	char *contents = slurp(text("%s/%s", dir, file));
	char *line = text("%.*s", (int)strcspn(contents, "\n"), contents);

	free(contents);
	return line;
}

unsigned char pattern(size_t offset)
{
	return 1 + (offset / PAGE * 7 + offset / 512) % 99;
}

void fill_file(const char *path, size_t size)
{
	int fd = open(path, O_WRONLY | O_CREAT, 0600);
	char *data = malloc(size + 512);
	size_t at;

	must(fd >= 0 && data);
	for (at = 0; at < size; at += 512)
		memset(data + at, pattern(at), 512);
	must(write(fd, data, size) == (ssize_t)size);
	close(fd);
	free(data);
}

char *new_file(const char *dir, size_t size)
{
	static int files;
	char *path = strdup(text("%s/pagelab-%d-%d", dir, getpid(), files++));

	fill_file(path, size);
	return path;
}

char *sparse_file(const char *dir, size_t size)
{
	char *path = new_file(dir, 0);

	must(!truncate(path, size));
	return path;
}

int file_byte(const char *path, size_t offset)
{
	int fd = open(path, O_RDONLY);
	unsigned char byte;
	ssize_t got = pread(fd, &byte, 1, offset);

	close(fd);
	return got == 1 ? byte : -1;
}

static int lease(unsigned long what)
{
	static int control;
	int number;

	control = control ?: open("/dev/pagelab-control", O_RDWR | O_CLOEXEC);
	number = ioctl(control, what);
	must(number >= 0);
	return number;
}

struct lab *bare_device(void)
{
	struct lab *lab = calloc(1, sizeof(*lab));

	lab->number = lease(PAGELAB_LEASE_DEVICE);
	snprintf(lab->dir, sizeof(lab->dir), CLASS "/pagelab%d", lab->number);
	snprintf(lab->node, sizeof(lab->node), "/dev/pagelab%d", lab->number);
	lab->path = lab->node;
	put(lab->dir, "interval_ms", "0");
	return lab;
}

struct lab *attached_device(const char *path, long frames, const char *policy)
{
	struct lab *lab = bare_device();

	snprintf(lab->file, sizeof(lab->file), "%s", path);
	put(lab->dir, "frames", "%ld", frames);
	put(lab->dir, "policy", "%s", policy);
	put(lab->dir, "backing_file", "%s", lab->file);
	lab->size = atol(get(lab->dir, "size"));
	return lab;
}

const char *mount_device(struct lab *lab, unsigned long flags)
{
	static bool unshared;

	must(unshared || (!unshare(CLONE_NEWNS) && !mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL)));
	unshared = true;
	lab->path = new_file(test_dir(), 0);
	must(!mount(lab->node, lab->path, "pagelab", flags, NULL));
	return lab->path;
}

void map_device(struct lab *lab)
{
	lab->fd = open(lab->path, O_RDWR);
	lab->map = mmap(NULL, lab->size, PROT_READ | PROT_WRITE, MAP_SHARED, lab->fd, 0);
	must(lab->map != MAP_FAILED);
}

void unmap_device(struct lab *lab)
{
	must(!munmap(lab->map, lab->size) && !close(lab->fd));
}

struct lab *mapped_device(long pages, long frames, const char *policy)
{
	struct lab *lab = attached_device(new_backing_file(pages * PAGE), frames, policy);

	map_device(lab);
	return lab;
}

char *new_pool(long frames, const char *allocation)
{
	char *dir = strdup(text(POOLS "/lease%d", lease(PAGELAB_LEASE_POOL)));

	put(dir, "interval_ms", "0");
	put(dir, "frames", "%ld", frames);
	put(dir, "allocation", "%s", allocation);
	return dir;
}

void join(struct lab *lab, const char *pool)
{
	put(lab->dir, "pool", "%s", basename(pool));
}

long counter(const struct lab *lab, const char *name)
{
	return atol(get(lab->dir, text("stats/%s", name)));
}

char *debugfs(const struct lab *lab, const char *file)
{
	return slurp(text("/sys/kernel/debug/pagelab/pagelab%d/%s", lab->number, file));
}

static long debugfs_counter(const char *stats, const char *name)
{
	const char *line = strstr(text("\n%s", stats), text("\n%s ", name));

	must(line);
	return atol(line + strlen(name) + 2);
}

bool counters_add_up(const struct lab *lab)
{
	char *stats = debugfs(lab, "stats");
#define C(name) debugfs_counter(stats, #name)
	bool right = C(resident) == C(misses) + C(rescues) + C(prefetched) - C(evictions) &&
		     C(dirty) == C(dirtied) - C(writebacks) &&
		     C(resident) <= C(share) + C(borrowed) && C(dirty) <= C(resident);
#undef C

	if (!right)
		fprintf(stderr, "# the counters do not add up:\n%s", stats);
	free(stats);
	return right;
}

bool counter_reaches(const struct lab *lab, const char *name, long least, long most)
{
	int polls;

	for (polls = 0; polls < POLLS; polls++) {
		long value = counter(lab, name);

		if (value >= least && value <= most)
			return true;
		usleep(POLL_US);
	}
	return false;
}

int peek(const char *address)
{
	return __atomic_load_n((const unsigned char *)address, __ATOMIC_SEQ_CST);
}

void poke(char *address, int value)
{
	__atomic_store_n(address, value, __ATOMIC_SEQ_CST);
}

uint64_t physical_page(const char *address)
{
	int fd = open("/proc/self/pagemap", O_RDONLY);
	uint64_t entry;

	peek(address);
	must(pread(fd, &entry, sizeof(entry), (uintptr_t)address / PAGE * sizeof(entry)) > 0);
	close(fd);
	return entry & ((1ULL << 55) - 1);
}

void read_pages(const struct lab *lab, long first, long count)
{
	for (; count--; first++)
		must(peek(lab->map + first * PAGE + 1000) == pattern(first * PAGE + 1000));
}

void write_pages(const struct lab *lab, long first, long count, int value)
{
	while (count--)
		poke(lab->map + first++ * PAGE, value);
}

bool file_has(const struct lab *lab, long first, long count, int value)
{
	int fd = open(lab->file, O_RDONLY);
	unsigned char byte;

	while (count && pread(fd, &byte, 1, first++ * PAGE) == 1 && byte == value)
		count--;
	close(fd);
	return !count;
}

pid_t start(void (*action)(struct lab *), struct lab *lab)
{
	pid_t child = fork();

	if (!child) {
		action(lab);
		_exit(0);
	}
	return child;
}

void move_to_cpu(int cpu)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
	must(!sched_setaffinity(0, sizeof(set), &set));
}

void pin_in_pipe(char *address)
{
	int channel[2];

	must(!pipe(channel) && vmsplice(channel[1], &(struct iovec){ address, 1 }, 1, 0) == 1);
}

int exit_status_of(pid_t pid)
{
	int status;

	must(waitpid(pid, &status, 0) == pid);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int signal_of_load(const char *address)
{
	pid_t child = fork();

	if (!child) {
		peek(address);
		_exit(0);
	}
	return exit_status_of(child) & 127;
}

static char state_of(pid_t pid)
{
	return strrchr(get(text("/proc/%d", pid), "stat"), ')')[2];
}

bool falls_asleep(pid_t pid)
{
	int polls;

	for (polls = 0; polls < POLLS; polls++) {
		if (state_of(pid) == 'S')
			return true;
		usleep(POLL_US);
	}
	return false;
}

bool gets_stuck(pid_t pid)
{
	int asleep = 0;

	while (asleep < 25) {
		char state = state_of(pid);

		if (state == 'Z')
			return false;
		asleep += state == 'D';
		usleep(POLL_US);
	}
	return true;
}

bool vanishes(const struct lab *lab)
{
	int polls;

	for (polls = 0; polls < POLLS && !access(lab->dir, F_OK); polls++)
		usleep(POLL_US);
	return access(lab->dir, F_OK);
}

bool dies_when_killed(pid_t pid)
{
	int polls;

	kill(pid, SIGKILL);
	for (polls = 0; polls < POLLS; polls++) {
		if (waitpid(pid, NULL, WNOHANG) == pid)
			return true;
		usleep(POLL_US);
	}
	return false;
}

uint64_t next_random(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state >> 33;
}
