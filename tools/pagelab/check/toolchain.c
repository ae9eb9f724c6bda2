// SPDX-License-Identifier: GPL-2.0
/* The compiler and the binary tools that a check runs. */
#include <ctype.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/installed.h"
#include "lib/message.h"
#include "lib/program.h"
#include "lib/scratch.h"
#include "toolchain.h"

static char *work_dir;

void add_words(struct words *words, ...)
{
	va_list arguments;
	char *word;

	va_start(arguments, words);
	while ((word = va_arg(arguments, char *)))
		vector_push(words, word);
	va_end(arguments);
}

struct words compiler_command(void)
{
	const char *compiler = getenv("CC");
	struct words command = {};

	/* With DWARF 5, binutils 2.40 takes a line of a header for a line of the source. */
	add_words(&command, compiler && *compiler ? compiler : "cc", "-std=gnu11", "-gdwarf-4",
		  "-fno-strict-aliasing", "-fno-builtin", "-U_FORTIFY_SOURCE", "-fno-stack-protector",
		  "-I", include_dir(), NULL);
	return command;
}

void add_flag_if_known(struct words *command, const char *flag)
{
	struct words probe = compiler_command();
	bool known;

	add_words(&probe, flag, "-Werror", "-fsyntax-only", "-xc", "/dev/null", NULL);
	free(run_tool(&probe, &known));
	if (known)
		add_words(command, flag, NULL);
}

char *take_text(int fd)
{
	off_t size = max(lseek(fd, 0, SEEK_END), 0);
	char *text = xcalloc(size + 1, 1);

	if (pread(fd, text, size, 0) < 0)
		die("cannot read a scratch file: %m");
	close(fd);
	return text;
}

char *read_text(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		die("cannot read %s: %m", path);
	return take_text(fd);
}

char *run_tool(struct words *command, bool *ok)
{
	int output = open_scratch(0), status;
	char *program = find_program(command->at[0]);

	if (!program)
		quit(EXIT_CANNOT_CHECK,
		     "check needs a C compiler and binutils, and '%s' is not on the PATH; install gcc and binutils",
		     command->at[0]);
	vector_push(command, NULL);
	/* The tools' messages are parsed, so they must be in English. */
	setenv("LC_ALL", "C", 1);
	status = try_program(command->at, -1, output, output);
	if (status < 0)
		quit(EXIT_CANNOT_CHECK, "cannot run %s: %m", program);
	if (ok)
		*ok = !status;
	else if (status)
		quit(EXIT_CANNOT_CHECK, "%s failed:\n%s", program, take_text(output));
	free(program);
	free(command->at);
	return take_text(output);
}

static void remove_work_dir(void)
{
	glob_t files;
	size_t i;

	if (!glob(work_file("*"), 0, NULL, &files))
		for (i = 0; i < files.gl_pathc; i++)
			unlink(files.gl_pathv[i]);
	rmdir(work_dir);
}

char *work_file(const char *name)
{
	if (!work_dir) {
		work_dir = make_scratch_dir();
		atexit(remove_work_dir);
	}
	return xsprintf("%s/%s", work_dir, name);
}

bool read_location(const char *text, struct location *where)
{
	const char *colon = text;

	while (*colon && *colon != '\n' && !(*colon == ':' && isdigit((unsigned char)colon[1])))
		colon++;
	if (*colon != ':' || *text == '?')
		return false;
	where->file = xsprintf("%.*s", (int)(colon - text), text);
	where->line = strtoul(colon + 1, NULL, 10);
	return true;
}

bool locate(const char *library, u64 offset, struct location *where)
{
	char *api = xsprintf("%s/pagelab/", include_dir()), *lines, *line;
	struct words command = {};
	struct location found;

	add_words(&command, "addr2line", "-i", "-e", library, xsprintf("%#llx", offset), NULL);
	lines = run_tool(&command, NULL);
	while ((line = strsep(&lines, "\n"))) {
		/* A fault in one of the API's inline functions is its caller's. */
		if (read_location(line, &found) && strncmp(found.file, api, strlen(api))) {
			*where = found;
			return true;
		}
	}
	return false;
}
