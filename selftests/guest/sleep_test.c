// SPDX-License-Identifier: GPL-2.0
/* The freezer, with which the machine goes to sleep. Only guests run this. */
#include <sys/mount.h>

#include "../lib/disk.h"
#include "../lib/harness.h"

FIXTURE(sleep) {
};

/* The kernel freezes all tasks, waits a second, and thaws them again. */
FIXTURE_SETUP(sleep)
{
	put("/sys/power", "pm_test", "freezer");
	put("/sys/power", "sync_on_suspend", "0");
	put("/sys/module/suspend/parameters", "pm_test_delay", "1");
}

FIXTURE_TEARDOWN_PARENT(sleep)
{
	put("/sys/power", "pm_test", "none");
	put("/sys/power", "sync_on_suspend", "1");
	disk_destroy();
}

static int sleep_and_wake(void)
{
	return try_put("/sys/power", "state", "freeze");
}

static void fault(struct lab *lab)
{
	read_pages(lab, 0, 1);
}

static void call_read(struct lab *lab)
{
	char byte;

	must(pread(lab->fd, &byte, 1, PAGE) == 1);
}

static void preload(struct lab *lab)
{
	put(lab->dir, "preload", "2-2");
}

/* The second preload waits for the first, which holds the lock on the settings. */
static void check_waiters(struct __test_metadata *_metadata, struct lab *lab, size_t count,
			  void (*release)(struct lab *))
{
	void (*const actions[])(struct lab *) = { fault, fault, call_read, preload, preload };
	pid_t waiters[ARRAY_SIZE(actions)];
	size_t i;

	for (i = 0; i < count; i++)
		waiters[i] = start(actions[i], lab);
	for (i = 0; i < 3; i++)
		EXPECT_TRUE(gets_stuck(waiters[i]));
	EXPECT_EQ(0, sleep_and_wake());
	release(lab);
	for (i = 0; i < count; i++)
		EXPECT_EQ(0, exit_status_of(waiters[i]));
	EXPECT_EQ(2, counter(lab, "misses"));
}

static void resume(struct lab *lab)
{
	put(lab->dir, "suspended", "0");
}

TEST_F(sleep, is_not_stopped_by_tasks_that_are_held_back)
{
	struct lab *lab = mapped_device(4, 4, "clock");

	put(lab->dir, "suspended", "1");
	check_waiters(_metadata, lab, 3, resume);
}

static void heal(struct lab *lab)
{
	disk_heal();
}

TEST_F(sleep, is_not_stopped_by_tasks_that_wait_for_a_read)
{
	struct lab *lab = attached_device(disk_create(4 * PAGE), 4, "clock");

	map_device(lab);
	disk_stall();
	check_waiters(_metadata, lab, 5, heal);
}

/* The timer, the daemon and the write-back after the last close are all kept busy. */
TEST_F(sleep, stops_all_background_work)
{
	struct lab *busy = mapped_device(1, 1, "clock"), *closed = mapped_device(2, 2, "clock");

	write_pages(closed, 1, 1, 'x');
	must(!truncate(closed->file, PAGE));
	unmap_device(closed);
	write_pages(busy, 0, 1, 'x');
	pin_in_pipe(busy->map);
	put(busy->dir, "write_through", "1");
	put(busy->dir, "interval_ms", "1");

	shell("cd /sys/kernel/tracing && mkdir instances/sleep && cd instances/sleep && for event in pagelab power/suspend_resume; do echo 1 >events/$event/enable; done");
	EXPECT_EQ(0, sleep_and_wake());
	EXPECT_EQ(0, system("awk '/freeze_processes.*end/ { frozen = seen = 1 } /thaw_processes.*begin/ { frozen = 0 } /pagelab_/ { if (frozen) during++; else around++ } END { exit !(seen && around && !during) }' /sys/kernel/tracing/instances/sleep/trace"));
	shell("rmdir /sys/kernel/tracing/instances/sleep");
	must(!truncate(closed->file, 2 * PAGE));
}

static char *new_cgroup(const char *type, const char *options)
{
	char *root = text("%s/cgroups", test_dir()), *group = strdup(text("%s/held", root));

	must(!mkdir(root, 0700) && !mount("none", root, type, 0, options) && !mkdir(group, 0700));
	return group;
}

static void remove_cgroup(const char *group)
{
	char *root = text("%s/cgroups", test_dir());

	must(!rmdir(group) && !umount(root) && !rmdir(root));
}

static bool comes_to_say(const char *dir, const char *file, const char *line)
{
	return !system(text("timeout 30 sh -c 'until grep -qx \"%s\" %s/%s; do sleep 0.1; done'", line,
			    dir, file));
}

TEST(a_cgroup_can_freeze_a_task_that_is_held_back)
{
	struct lab *lab = mapped_device(1, 1, "clock");
	const char *group = new_cgroup("cgroup2", NULL);
	pid_t task;

	put(lab->dir, "suspended", "1");
	task = start(fault, lab);
	EXPECT_TRUE(gets_stuck(task));
	put(group, "cgroup.procs", "%d", task);
	put(group, "cgroup.freeze", "1");
	EXPECT_TRUE(comes_to_say(group, "cgroup.events", "frozen 1"));
	put(group, "cgroup.freeze", "0");
	resume(lab);
	EXPECT_EQ(0, exit_status_of(task));
	EXPECT_EQ(1, counter(lab, "misses"));
	remove_cgroup(group);
}

TEST_F(sleep, of_one_task_does_not_keep_the_page_that_it_missed_from_others)
{
	struct lab *lab = attached_device(disk_create(4 * PAGE), 4, "clock");
	const char *group = new_cgroup("cgroup", "freezer");
	pid_t task;

	map_device(lab);
	disk_stall();
	task = start(fault, lab);
	EXPECT_TRUE(gets_stuck(task));
	put(group, "cgroup.procs", "%d", task);
	put(group, "freezer.state", "FROZEN");
	EXPECT_TRUE(comes_to_say(group, "freezer.state", "FROZEN"));
	disk_heal();
	EXPECT_TRUE(counter_reaches(lab, "misses", 1, 1));
	put(group, "freezer.state", "THAWED");
	EXPECT_EQ(0, exit_status_of(task));
	EXPECT_EQ(0, counter(lab, "hits"));
	remove_cgroup(group);
}

static void call_write(struct lab *lab)
{
	must(pwrite(lab->fd, "x", 1, 0) == 1);
}

/* The second writer waits for the first, which holds the file's lock. */
TEST_F(sleep, writers_of_a_mounted_device_do_not_prevent_it)
{
	struct lab *lab = attached_device(new_backing_file(PAGE), 1, "clock");
	pid_t first, second;

	mount_device(lab, 0);
	map_device(lab);
	put(lab->dir, "suspended", "1");
	first = start(call_write, lab);
	EXPECT_TRUE(gets_stuck(first));
	second = start(call_write, lab);
	EXPECT_TRUE(falls_asleep(second));
	EXPECT_EQ(0, sleep_and_wake());
	put(lab->dir, "suspended", "0");
	EXPECT_EQ(0, exit_status_of(first));
	EXPECT_EQ(0, exit_status_of(second));
}

TEST_HARNESS_MAIN
