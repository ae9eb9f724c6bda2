// SPDX-License-Identifier: GPL-2.0
/*
 * scribble DEVICE LETTER msync|fsync|nothing: fills the device with a letter, and
 * leaves a child behind that keeps it mapped.
 */
#include "../lib/lab.h"

int main(int argc, char **argv)
{
	int fd = argc == 4 ? open(argv[1], O_RDWR) : -1;
	off_t size = lseek(fd, 0, SEEK_END);
	char *map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	pid_t child;

	must(map != MAP_FAILED);
	memset(map, argv[2][0], size);
	if (!strcmp(argv[3], "msync"))
		must(!msync(map, size, MS_SYNC));
	if (!strcmp(argv[3], "fsync"))
		must(!fsync(fd));

	child = fork();
	if (!child) {
		close(STDOUT_FILENO);
		close(STDERR_FILENO);
		pause();
	}
	printf("%d\n", child);
	return 0;
}
