// SPDX-License-Identifier: GPL-2.0
/* Opens a device, maps it, touches its pages and prints its counters. It overwrites data. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "counter.h"

static void report(char *device, const char *step)
{
	printf("%-11s misses %3ld  evictions %3ld  writebacks %3ld\n", step,
	       counter(device, "misses"), counter(device, "evictions"),
	       counter(device, "writebacks"));
}

int main(int argc, char **argv)
{
	long page_size = sysconf(_SC_PAGESIZE), at, sum = 0;
	struct stat file;
	char *memory;
	int fd;

	if (argc != 2)
		errx(2, "usage: %s /dev/pagelabN", argv[0]);
	fd = open(argv[1], O_RDWR);
	if (fd < 0 || fstat(fd, &file))
		err(1, "cannot open %s", argv[1]);
	memory = mmap(NULL, file.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (memory == MAP_FAILED)
		err(1, "cannot map %s", argv[1]);
	report(argv[1], "mapped:");

	for (at = 0; at < file.st_size; at += page_size)
		sum += memory[at];
	report(argv[1], "read all:");

	for (at = 0; at < file.st_size; at += page_size)
		memory[at] = 'x';
	report(argv[1], "wrote all:");

	if (msync(memory, file.st_size, MS_SYNC))
		err(1, "cannot write %s back", argv[1]);
	report(argv[1], "synced:");

	/* If the sum were not used, the compiler would leave out the reads. */
	printf("the bytes that were read add up to %ld\n", sum);
	return 0;
}
