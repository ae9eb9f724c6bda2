// SPDX-License-Identifier: GPL-2.0
/* Adds up a matrix by rows and then by columns. Each row fills one page of the device. */
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "counter.h"

int main(int argc, char **argv)
{
	long page_size = sysconf(_SC_PAGESIZE), columns = page_size / sizeof(double);
	long rows, row, column, before;
	double *matrix, sum;
	int fd;

	if (argc != 2)
		errx(2, "usage: %s /dev/pagelabN", argv[0]);
	before = counter(argv[1], "misses");
	fd = open(argv[1], O_RDONLY);
	if (fd < 0)
		err(1, "cannot open %s", argv[1]);
	rows = lseek(fd, 0, SEEK_END) / page_size;
	matrix = mmap(NULL, rows * page_size, PROT_READ, MAP_SHARED, fd, 0);
	if (matrix == MAP_FAILED)
		err(1, "cannot map %s", argv[1]);
	printf("%ld rows of %ld numbers\n", rows, columns);

	sum = 0;
	for (row = 0; row < rows; row++)
		for (column = 0; column < columns; column++)
			sum += matrix[row * columns + column];
	printf("by rows: sum %g, %ld misses\n", sum, counter(argv[1], "misses") - before);

	before = counter(argv[1], "misses");
	sum = 0;
	for (column = 0; column < columns; column++)
		for (row = 0; row < rows; row++)
			sum += matrix[row * columns + column];
	printf("by columns: sum %g, %ld misses\n", sum, counter(argv[1], "misses") - before);
	return 0;
}
