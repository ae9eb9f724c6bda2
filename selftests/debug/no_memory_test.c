// SPDX-License-Identifier: GPL-2.0
/* Each allocation of an operation fails in turn. This needs CONFIG_FAULT_INJECTION. */
#include "../lib/harness.h"

static int fail_nth;

static void fail_allocation(int n)
{
	fail_nth = fail_nth ?: open("/proc/thread-self/fail-nth", O_RDWR);
	must(dprintf(fail_nth, "%d", n) > 0);
}

/* Returns whether the operation got as far as that allocation. */
static bool stop_failing(void)
{
	char left[16] = "";

	must(pread(fail_nth, left, sizeof(left) - 1, 0) > 0);
	fail_allocation(0);
	return !atoi(left);
}

/* Writes @value, with allocation @n failing. Returns whether there was one; sets errno. */
static bool put_failing(const char *dir, const char *file, const char *value, int n)
{
	int fd = open(text("%s/%s", dir, file), O_WRONLY), error;
	bool reached;

	fail_allocation(n);
	error = write(fd, value, strlen(value)) < 0 ? errno : 0;
	reached = stop_failing();
	close(fd);
	errno = error;
	return reached;
}

/* The setting either changes or stays, and the device goes on working. */
static int sweep(struct __test_metadata *_metadata, struct lab *lab, const char *dir,
		 const char *file, const char *from, const char *to)
{
	bool reached = true;
	int n;

	for (n = 1; reached; n++) {
		int error;

		if (strcmp(from, get(dir, file)))
			put(dir, file, "%s\n", from);
		if (lab->map)
			write_pages(lab, 0, 40, n);
		reached = put_failing(dir, file, to, n);
		error = errno;
		EXPECT_STREQ(error ? from : to, get(dir, file))
			TH_LOG("allocation %d: %s", n, strerror(error));
		EXPECT_TRUE(reached || !error);
		if (lab->map) {
			EXPECT_EQ(0, fsync(lab->fd));
			EXPECT_TRUE(file_has(lab, 0, 40, n % 256));
		}
		EXPECT_TRUE(counters_add_up(lab));
	}
	return n - 2;
}

TEST(attach)
{
	struct lab *lab = bare_device();
	char *first = new_file(test_dir(), PAGE), *second = new_file(test_dir(), PAGE);

	EXPECT_GT(sweep(_metadata, lab, lab->dir, "backing_file", "", first), 3);
	EXPECT_GT(sweep(_metadata, lab, lab->dir, "backing_file", first, second), 3);
}

TEST(policy_change)
{
	struct lab *lab = mapped_device(40, 32, "clock");

	EXPECT_GT(sweep(_metadata, lab, lab->dir, "policy", "aging", "s3fifo"), 3);
}

TEST(resize)
{
	struct lab *lab = mapped_device(40, 32, "arc");

	EXPECT_GT(sweep(_metadata, lab, lab->dir, "frames", "12", "2"), 3);
}

TEST(joining_a_global_pool)
{
	struct lab *lab = mapped_device(40, 32, "clock");

	EXPECT_GT(sweep(_metadata, lab, lab->dir, "pool", "", basename(new_pool(32, "global"))), 1);
}

TEST(adding_a_device)
{
	bool reached = true;
	int n;

	for (n = 1; reached; n += n < 30 ? 1 : 7) {
		reached = put_failing(CLASS, "add", "201", n);
		EXPECT_EQ(errno ? ENODEV : 0, try_put(CLASS, "remove", "201"));
	}
	EXPECT_GT(n, 10);
}

/* The sysfs files appear one by one, and a failure has to take them from under their users. */
TEST(adding_a_device_whose_files_are_in_use)
{
	pid_t user = fork();
	bool reached = true;
	int n;

	while (!user)
		try_put(CLASS "/pagelab202", "window", "5");
	for (n = 1; reached; n += 3) {
		reached = put_failing(CLASS, "add", "202", n);
		EXPECT_EQ(errno ? ENODEV : 0, try_put(CLASS, "remove", "202"));
	}
	EXPECT_TRUE(dies_when_killed(user));
}

TEST(the_fault_path)
{
	struct lab *lab = mapped_device(40, 20, "arc");
	bool reached = true;
	int n;

	put(lab->dir, "readahead", "1");
	put(lab->dir, "page_buffer", "2");
	put(lab->dir, "correlation", "20");
	put(lab->dir, "colours", "2");
	for (n = 1; reached; n += n < 60 ? 1 : 5) {
		fail_allocation(n);
		write_pages(lab, 0, 40, n);
		reached = stop_failing();
		ASSERT_EQ(0, try_put(lab->dir, "reset", "1"));
		ASSERT_TRUE(file_has(lab, 0, 40, n % 256));
	}
	EXPECT_GT(n, 40);
}

TEST_HARNESS_MAIN
