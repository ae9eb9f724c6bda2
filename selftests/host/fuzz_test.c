// SPDX-License-Identifier: GPL-2.0
/* Mutated traces, read under ASan and UBSan. PAGELAB_FUZZ_RUNS makes the run longer. */
#include "../lib/harness.h"

#undef ARRAY_SIZE
#undef __printf
#include "trace/load.h"
#include "trace/trace.h"

#define MOST_BYTES 512
#define SEED(text) { text, sizeof(text) - 1 }

/* A sanitizer's report must not look like a refusal. */
const char *__asan_default_options(void)
{
	return "detect_leaks=0:exitcode=99";
}

const char *__ubsan_default_options(void)
{
	return "exitcode=99";
}

static const struct {
	const char *bytes;
	size_t length;
} seeds[] = {
	SEED("# pages\n1\n2 w\n*\n3\r\n"),
	SEED("Reference string: 7, 0, 1, 2w; 3.\n"),
	SEED("A B C\nD w\n"),
	SEED("l 0x1fffff58 1\ns 0x1fffff88 6\n0041f7a0 R\n"),
	SEED("==1== Lackey\nI  0400d7d4,8\n S 1ffefffd48,8\n"),
	SEED("fio version 3 iolog\n1 /f add\n2 /f write 4096 8192\n"),
	SEED("Title,,\ntime,\"page\",op\n1,\"a\"\"\nb\",w\n2,7,28\n"),
	SEED("offset\tsize\n4096\t9000\n0\t1\n"),
	SEED("\377\3761\0\n\0002\0 \0w\0\n\0"),
	SEED("\1\0\0\0\7\0\0\0\0\0\0\0\0\20\0\0\377\377\377\377\377\377\377\377"),
};

static size_t mutate(char *bytes, size_t length, uint64_t *random)
{
	static const char telling[] = "\0\n\r\t ,;\"#:.xw09\xff\xc2\xa0";
	size_t at = next_random(random) % (length + 1), span = next_random(random) % 24;

	switch (next_random(random) % 4) {
	case 0:
		bytes[at] = telling[next_random(random) % (sizeof(telling) - 1)];
		return max(length, at + 1);
	case 1:
		bytes[at] = next_random(random);
		return length;
	case 2:
		span = min(span, length - at);
		memmove(bytes + at, bytes + at + span, length - at - span);
		return length - span;
	default:
		span = min(span, length - at);
		memmove(bytes + at + span, bytes + at, length - at);
		return length + span;
	}
}

static int read_in_child(const char *path, uint64_t *random)
{
	struct trace_options options = {
		.format = next_random(random) % 3 ? FORMAT_AUTO : next_random(random) % NR_FORMATS,
		.column = next_random(random) % 8 ? NULL : "2",
	};
	pid_t child = fork();

	if (!child) {
		dup2(open(text("%s.log", path), O_WRONLY | O_CREAT | O_TRUNC, 0600), STDERR_FILENO);
		alarm(60);
		load_trace(&(struct trace_input){ path }, &options, NULL);
		_exit(0);
	}
	return exit_status_of(child);
}

TEST(a_reader_reads_or_refuses)
{
	long runs = atol(getenv("PAGELAB_FUZZ_RUNS") ?: "1000"), outcomes[2] = {}, run;
	char *path = strdup(text("%s/trace", test_dir()));
	uint64_t random = 1;

	for (run = 0; run < runs; run++) {
		size_t length = seeds[run % ARRAY_SIZE(seeds)].length;
		int changes = 1 + next_random(&random) % 6, fd, status;
		char bytes[MOST_BYTES];

		memcpy(bytes, seeds[run % ARRAY_SIZE(seeds)].bytes, length);
		while (changes--)
			length = mutate(bytes, length, &random);
		fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
		must(write(fd, bytes, length) == (ssize_t)length && !close(fd));

		status = read_in_child(path, &random);
		ASSERT_LE(status, 1)
			TH_LOG("run %ld: %s", run, slurp(text("%s.log", path)));
		outcomes[status]++;
	}
	EXPECT_GT(outcomes[0], runs / 10);
	EXPECT_GT(outcomes[1], runs / 10);
}

TEST_HARNESS_MAIN
