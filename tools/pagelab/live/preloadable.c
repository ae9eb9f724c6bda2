// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the programs for which the loader would ignore LD_PRELOAD. They would run
 * without the heap library, and the counters would stay at 0.
 */
#include <elf.h>
#include <fcntl.h>
#include <link.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>
#include <pagelab/portable.h>

#include "lib/message.h"
#include "preloadable.h"

#define MAX_INTERPRETERS 4

static bool has_loader(int fd, const ElfW(Ehdr) * header)
{
	ElfW(Phdr) segment;
	int i;

	for (i = 0; i < header->e_phnum; i++)
		if (pread(fd, &segment, sizeof(segment), header->e_phoff + i * sizeof(segment)) > 0 &&
		    segment.p_type == PT_INTERP)
			return true;
	return false;
}

static void check_program(const char *path, int depth)
{
	union {
		ElfW(Ehdr) elf;
		char text[256];
	} start = {};
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	struct stat status;

	if (fd < 0 || fstat(fd, &status) || read(fd, start.text, sizeof(start.text) - 1) < 0)
		die("cannot read %s: %m", path);
	if ((status.st_mode & (S_ISUID | S_ISGID)) || fgetxattr(fd, "security.capability", NULL, 0) > 0)
		die("%s is setuid, setgid or has capabilities, so its heap cannot be replaced; run a plain copy",
		    path);

	if (!strncmp(start.text, "#!", 2) && depth < MAX_INTERPRETERS) {
		char *interpreter = start.text + 2 + strspn(start.text + 2, " \t");

		interpreter[strcspn(interpreter, " \t\n")] = '\0';
		check_program(interpreter, depth + 1);
	} else if (!memcmp(start.text, ELFMAG, SELFMAG)) {
		if (start.elf.e_ident[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32))
			die("%s is built for another word size than pagelab", path);
		if (!has_loader(fd, &start.elf))
			die("%s is statically linked, so its malloc cannot be replaced; use a dynamically linked build",
			    path);
	}
	close(fd);
}

void need_preloadable(const char *path)
{
	check_program(path, 0);
}
