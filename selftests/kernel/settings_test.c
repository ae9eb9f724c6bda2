// SPDX-License-Identifier: GPL-2.0
/* The sysfs interface: defaults, bad input, and who may do what. */
#include <dirent.h>
#include <grp.h>

#include "../lib/harness.h"

TEST(a_new_device_has_the_documented_defaults)
{
	const char *dir = CLASS "/pagelab200";
	struct stat status;

	ASSERT_EQ(0, try_put(CLASS, "add", "200\n"));
	EXPECT_EQ(EEXIST, try_put(CLASS, "add", "200"));
	ASSERT_EQ(0, stat("/dev/pagelab200", &status));
	EXPECT_EQ((mode_t)(S_IFCHR | 0600), status.st_mode);
	EXPECT_STREQ("", get(dir, "backing_file"));
	EXPECT_STREQ("1024", get(dir, "frames"));
	EXPECT_STREQ("clock", get(dir, "policy"));
	EXPECT_STREQ("1", get(dir, "params/load_referenced"));
	EXPECT_STREQ("hardware", get(dir, "tracking"));
	EXPECT_STREQ("100", get(dir, "interval_ms"));
	EXPECT_STREQ("1", get(dir, "direct_io"));
	EXPECT_STREQ("0", get(dir, "read_only"));
	EXPECT_STREQ("0", get(dir, "readahead"));
	EXPECT_EQ(0, try_put(CLASS, "remove", "200"));
	EXPECT_ERRNO(ENOENT, access("/dev/pagelab200", F_OK));
	EXPECT_EQ(ENODEV, try_put(CLASS, "remove", "200"));
	EXPECT_EQ(EINVAL, try_put(CLASS, "add", "256"));
}

TEST(a_bad_value_fails_and_changes_nothing)
{
	static const struct { const char *file, *value; int error; } cases[] = {
		{ "frames", "0", EINVAL }, { "frames", "-1", EINVAL }, { "frames", "3x", EINVAL },
		{ "frames", "99999999999", ENOMEM }, { "frames", "99999999999999999999999", ERANGE },
		{ "policy", "nonesuch", EINVAL }, { "policy", "\n", EINVAL },
		{ "tracking", "psychic", EINVAL }, { "interval_ms", "soon", EINVAL },
		{ "direct_io", "2", EINVAL }, { "direct_io", "0", EBUSY },
		{ "read_only", "2", EINVAL }, { "read_only", "1", EBUSY },
		{ "backing_file", "\n", EBUSY }, { "params/load_referenced", "2", EINVAL },
		{ "low_watermark", "1", EINVAL }, { "high_watermark", "4", EINVAL },
		{ "page_buffer", "4", EINVAL }, { "colours", "3", EINVAL }, { "colours", "0", EINVAL },
		{ "colours", "512", EINVAL }, { "cluster", "0", EINVAL }, { "pool", "nonesuch", ENOENT },
	};
	struct lab *lab = mapped_device(8, 4, "clock");
	size_t i;

	write_pages(lab, 0, 4, 'x');
	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		char *before = strdup(get(lab->dir, cases[i].file));

		EXPECT_EQ(cases[i].error, try_put(lab->dir, cases[i].file, cases[i].value))
			TH_LOG("%s = %s", cases[i].file, cases[i].value);
		EXPECT_STREQ(before, get(lab->dir, cases[i].file));
	}
	EXPECT_EQ(EINVAL, try_put(lab->dir, "reset", "0"));
	EXPECT_EQ(EINVAL, try_put(lab->dir, "preload", "4-8"));
	EXPECT_EQ(EBUSY, try_put(CLASS, "remove", text("%d", lab->number)));
	EXPECT_EQ(4, counter(lab, "dirty"));
}

TEST(a_bad_backing_file_leaves_the_old_one)
{
	struct lab *lab = attached_device(new_file(test_dir(), PAGE), 4, "clock");
	struct lab *other = attached_device(new_file(test_dir(), PAGE), 4, "clock");

	must(!mkfifo(text("%s/fifo", test_dir()), 0600));
	EXPECT_EQ(ENOENT, try_put(lab->dir, "backing_file", "/no/such/file"));
	EXPECT_EQ(EISDIR, try_put(lab->dir, "backing_file", test_dir()));
	EXPECT_EQ(EINVAL, try_put(lab->dir, "backing_file", new_file(test_dir(), 0)));
	EXPECT_EQ(EINVAL, try_put(lab->dir, "backing_file", text("%s/fifo", test_dir())));
	EXPECT_EQ(EINVAL, try_put(lab->dir, "backing_file", other->node));
	EXPECT_EQ(EINVAL, try_put(lab->dir, "backing_file", text("%s/frames", lab->dir)));
	EXPECT_EQ(EBUSY, try_put(lab->dir, "backing_file", other->file));
	EXPECT_STREQ(lab->file, get(lab->dir, "backing_file"));
}

TEST(an_unattached_device_cannot_be_used)
{
	int fd = open(bare_device()->node, O_RDWR);
	char byte = 0;

	EXPECT_ERRNO(ENXIO, mmap(NULL, PAGE, PROT_READ, MAP_SHARED, fd, 0));
	EXPECT_ERRNO(ENXIO, read(fd, &byte, 1));
	EXPECT_ERRNO(ENXIO, write(fd, &byte, 1));
}

TEST(every_policy_is_listed_and_takes_over_the_pages)
{
	struct lab *lab = mapped_device(8, 4, "fifo");
	char *listed = strdup(get(lab->dir, "available_policies"));
	size_t i;

	read_pages(lab, 0, 4);
	for (i = 0; i < ARRAY_SIZE(all_policies); i++) {
		EXPECT_STREQ(all_policies[i], strsep(&listed, " ") ?: "");
		put(lab->dir, "policy", "%s\n", all_policies[i]);
		read_pages(lab, 0, 4);
	}
	/* The tests that try every policy would leave out one that all_policies lacks. */
	EXPECT_EQ(NULL, listed);
	EXPECT_EQ(4, counter(lab, "misses"));
	put(lab->dir, "policy", "lirs");
	EXPECT_STREQ("1", get(lab->dir, "params/hir_percent"));
	EXPECT_EQ(ENOENT, try_put(lab->dir, "params/bits", "1"));
}

TEST(lowering_frames_evicts_before_it_returns)
{
	struct lab *lab = mapped_device(200, 200, "lru");

	write_pages(lab, 0, 200, 'x');
	put(lab->dir, "frames", "3");
	EXPECT_EQ(3, counter(lab, "resident"));
	EXPECT_EQ(197, counter(lab, "writebacks"));
	EXPECT_TRUE(file_has(lab, 0, 197, 'x'));
}

TEST(reset_writes_back_and_starts_afresh)
{
	struct lab *lab = mapped_device(8, 4, "aging");

	put(lab->dir, "params/bits", "3");
	write_pages(lab, 0, 8, 'x');
	put(lab->dir, "reset", "1");
	EXPECT_TRUE(file_has(lab, 0, 8, 'x'));
	EXPECT_EQ(0, counter(lab, "resident") + counter(lab, "misses") + counter(lab, "writebacks"));
	EXPECT_STREQ("3", get(lab->dir, "params/bits"));
	read_pages(lab, 7, 1);
	EXPECT_EQ(1, counter(lab, "misses"));
}

TEST(a_terabyte_file_works_with_a_few_frames)
{
	char *path = sparse_file(test_dir(), 1L << 40);
	struct lab *lab = attached_device(path, 2, "clock");

	map_device(lab);
	poke(lab->map + lab->size - 1, 'z');
	put(lab->dir, "tick", "1");
	EXPECT_EQ(0, msync(lab->map, lab->size, MS_SYNC));
	EXPECT_EQ('z', file_byte(path, lab->size - 1));
}

static void become_nobody(void)
{
	must(!setgroups(0, NULL) && !setresgid(NOBODY, NOBODY, 0) && !setresuid(NOBODY, NOBODY, 0));
}

TEST(an_unprivileged_user_can_neither_configure_nor_open)
{
	struct lab *lab = attached_device(new_file(test_dir(), PAGE), 4, "clock");
	const char *dirs[] = {
		lab->dir, strdup(text("%s/params", lab->dir)), new_pool(4, "equal"), CLASS, POOLS
	};
	struct dirent *entry;
	size_t files = 0, i;
	DIR *dir;

	become_nobody();
	for (i = 0; i < ARRAY_SIZE(dirs); i++) {
		for (dir = opendir(dirs[i]); (entry = readdir(dir));) {
			if (entry->d_type != DT_REG)
				continue;
			files++;
			EXPECT_EQ(EACCES, try_put(dirs[i], entry->d_name, "1"))
				TH_LOG("%s", entry->d_name);
		}
	}
	EXPECT_GT(files, 40UL);
	EXPECT_ERRNO(EACCES, open(lab->node, O_RDONLY));
	EXPECT_ERRNO(EACCES, open("/dev/pagelab-control", O_RDONLY));
}

TEST(the_file_is_opened_with_the_writers_credentials)
{
	char *secret = new_file(test_dir(), PAGE), *readable = new_file(test_dir(), PAGE), *map;
	struct lab *lab = bare_device();
	int fd;

	must(!chmod(text("%s/backing_file", lab->dir), 0666) && !chmod(readable, 0644));
	become_nobody();
	EXPECT_EQ(EACCES, try_put(lab->dir, "backing_file", secret));
	ASSERT_EQ(0, try_put(lab->dir, "backing_file", readable));
	must(!setresuid(0, 0, 0));

	/* So the file is read-only, even for root. */
	fd = open(lab->node, O_RDWR);
	EXPECT_ERRNO(EACCES, mmap(NULL, PAGE, PROT_WRITE, MAP_SHARED, fd, 0));
	EXPECT_ERRNO(EROFS, write(fd, "x", 1));
	map = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, fd, 0);
	EXPECT_EQ(pattern(0), peek(map));
	EXPECT_ERRNO(EACCES, mprotect(map, PAGE, PROT_WRITE));
	map = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE, fd, 0);
	poke(map, 'x');
	EXPECT_EQ(0, counter(lab, "dirtied"));
}

TEST(a_read_only_descriptor_grants_no_write)
{
	struct lab *lab = mapped_device(1, 1, "clock");
	int fd = open(lab->node, O_RDONLY), mem = open("/proc/self/mem", O_RDWR);
	char *map = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, fd, 0);

	EXPECT_ERRNO(EACCES, mmap(NULL, PAGE, PROT_WRITE, MAP_SHARED, fd, 0));
	EXPECT_ERRNO(EACCES, mprotect(map, PAGE, PROT_WRITE));
	EXPECT_ERRNO(EIO, pwrite(mem, "x", 1, (off_t)map));
	EXPECT_EQ(pattern(0), peek(map));
}

TEST(no_kernel_address_is_shown)
{
	struct lab *lab = mapped_device(8, 4, "clock");
	size_t i;

	for (i = 0; i < ARRAY_SIZE(all_policies); i++) {
		put(lab->dir, "policy", "%s", all_policies[i]);
		read_pages(lab, 0, 8);
		EXPECT_EQ(NULL, strstr(debugfs(lab, "frames"), "ffff"));
		EXPECT_EQ(NULL, strstr(debugfs(lab, "frames"), "184466"));
	}
	/* Without -q, the files that cannot be read would make grep fail even after a match. */
	EXPECT_EQ(0, system(text("! grep -rqsE 'ffff[0-9a-f]{12}|184466' %s/ /sys/kernel/debug/pagelab",
				 lab->dir)));
	EXPECT_EQ(0, system("! grep -E '%p|field:.*\\*' /sys/kernel/tracing/events/pagelab/*/format"));
}

TEST(a_killed_commands_device_is_reclaimed)
{
	int channel[2];
	struct lab lab;
	pid_t child;

	must(!pipe(channel));
	child = fork();
	if (!child) {
		struct lab *own = mapped_device(4, 4, "clock");

		write_pages(own, 0, 4, 'x');
		must(write(channel[1], own, sizeof(*own)) > 0);
		pause();
	}
	must(read(channel[0], &lab, sizeof(lab)) > 0);
	ASSERT_TRUE(dies_when_killed(child));
	EXPECT_TRUE(vanishes(&lab));
	EXPECT_TRUE(file_has(&lab, 0, 4, 'x'));
}

TEST_HARNESS_MAIN
