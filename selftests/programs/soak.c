// SPDX-License-Identifier: GPL-2.0
/*
 * soak SECONDS: processes fault on several devices, while settings change and
 * the processes are killed. Every byte that is read is checked.
 */
#include <sys/resource.h>
#include <time.h>

#include "../lib/meddle.h"

#define DEVICES		3
#define WORKERS		6
#define PAGES		96
#define WORDS		(PAGE / 8)
#define LEAST_FAULTS	1000000

/* Each worker owns every sixth word. A kill leaves one store in doubt. */
static struct {
	uint64_t words[DEVICES][PAGES * LARGEST_PAGE / 8];
	struct {
		int device;
		long word;
		uint64_t value;
	} pending[WORKERS];
} *model;

static struct lab *devices[DEVICES];

static void settle_doubt(int worker)
{
	__auto_type store = &model->pending[worker];

	if (store->value && ((uint64_t *)devices[store->device]->map)[store->word] == store->value)
		model->words[store->device][store->word] = store->value;
	__atomic_store_n(&store->value, 0, __ATOMIC_SEQ_CST);
}

static void act(int worker, uint64_t *random)
{
	long word = next_random(random) % (PAGES * WORDS / WORKERS) * WORKERS + worker;
	int device = next_random(random) % DEVICES, choice = next_random(random) % 1000;
	uint64_t *address = (uint64_t *)devices[device]->map + word, found;
	__auto_type store = &model->pending[worker];

	if (choice % 8)
		found = __atomic_load_n(address, __ATOMIC_SEQ_CST);
	else
		must(pread(devices[device]->fd, &found, 8, word * 8) == 8);
	must(found == model->words[device][word]);

	if (choice < 300) {
		store->device = device;
		store->word = word;
		__atomic_store_n(&store->value, next_random(random) << 31 | word, __ATOMIC_SEQ_CST);
		__atomic_store_n(address, store->value, __ATOMIC_SEQ_CST);
		model->words[device][word] = store->value;
		__atomic_store_n(&store->value, 0, __ATOMIC_SEQ_CST);
	} else if (choice == 999) {
		must(!fsync(devices[device]->fd));
	}
}

static pid_t start_worker(int worker, uint64_t random)
{
	pid_t child = fork();

	if (child)
		return child;
	settle_doubt(worker);
	for (;;)
		act(worker, &random);
}

/* Returns the faults that it took. */
static long end_worker(pid_t pid)
{
	struct rusage usage;
	int status;

	kill(pid, SIGKILL);
	must(wait4(pid, &status, 0, &usage) == pid);
	must(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
	return usage.ru_minflt + usage.ru_majflt;
}

static void set_up(void)
{
	int i;

	model = mmap(NULL, sizeof(*model), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	for (i = 0; i < DEVICES; i++) {
		devices[i] = attached_device(new_file(test_dir(), PAGES * PAGE), 16, "clock");
		put(devices[i]->dir, "direct_io", "%d", i != 0);
		map_device(devices[i]);
		memcpy(model->words[i], devices[i]->map, PAGES * PAGE);
	}
}

static void check_files(void)
{
	static char copy[PAGES * LARGEST_PAGE];
	int i;

	for (i = 0; i < DEVICES; i++) {
		unmap_device(devices[i]);
		put(devices[i]->dir, "backing_file", "\n");
		must(counters_add_up(devices[i]));
		must(read(open(devices[i]->file, O_RDONLY), copy, PAGES * PAGE) == PAGES * PAGE);
		must(!memcmp(copy, model->words[i], PAGES * PAGE));
	}
}

int main(int argc, char **argv)
{
	time_t end = time(NULL) + (argc == 2 ? atol(argv[1]) : 0);
	char *pool = new_pool(32, "equal");
	long faults = 0, kills = 0, changes;
	pid_t workers[WORKERS];
	uint64_t random = 1;
	int i;

	put(pool, "interval_ms", "10");
	put(pool, "quantum", "2");
	set_up();
	for (i = 0; i < WORKERS; i++)
		workers[i] = start_worker(i, next_random(&random));

	for (changes = 0; time(NULL) < end || faults < LEAST_FAULTS; changes++) {
		struct lab *lab = devices[next_random(&random) % DEVICES];

		meddle(lab, pool, &random);
		must(counters_add_up(lab));
		if (changes % 16 == 0) {
			i = kills++ % WORKERS;
			faults += end_worker(workers[i]);
			workers[i] = start_worker(i, next_random(&random));
		}
		usleep(10000);
	}

	for (i = 0; i < WORKERS; i++) {
		faults += end_worker(workers[i]);
		settle_doubt(i);
	}
	check_files();
	printf("%ld faults, %ld changes of settings, %ld kills\n", faults, changes, kills);
	return 0;
}
