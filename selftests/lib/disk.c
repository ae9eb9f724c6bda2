// SPDX-License-Identifier: GPL-2.0
#include "disk.h"

#define SECTORS_PER_PAGE (PAGE / 512)

static char loop[64];
static long sectors;

static const char *name(void)
{
	return basename(test_dir());
}

static const char *use_image(void)
{
	const char *dir = test_dir();
	struct stat status;

	must(!stat(text("%s/image", dir), &status));
	sectors = status.st_size / 512;
	shell("(modprobe -qa loop dm-flakey; losetup -f --show %1$s/image >%1$s/loop) && dmsetup create %2$s --table \"0 %3$ld linear $(cat %1$s/loop) 0\" && dmsetup mknodes %2$s",
	      dir, name(), sectors);
	snprintf(loop, sizeof(loop), "%s", get(dir, "loop"));
	return strdup(text("/dev/mapper/%s", name()));
}

const char *disk_create(size_t size)
{
	fill_file(text("%s/image", test_dir()), size);
	return use_image();
}

/* A stall of the device-mapper disk takes any number of requests, but a loop device on it fills up. */
static const char *add_request_queue(const char *node)
{
	shell("losetup -f --show --direct-io=on %s >%s/queue", node, test_dir());
	return strdup(get(test_dir(), "queue"));
}

const char *disk_mount(bool with_queue)
{
	const char *node, *dir = strdup(text("%s/mnt", test_dir()));

	shell("mkdir -p %s && truncate -s 16M %s/image", dir, test_dir());
	if (strstr(home(), "xfs"))
		must(!truncate(text("%s/image", test_dir()), 300 << 20));
	node = use_image();
	if (with_queue)
		node = add_request_queue(node);
	shell("lib/make_home.sh %s %s %s", home(), node, dir);
	return strdup(text("%s/files", dir));
}

static void switch_table(const char *table)
{
	shell("printf '%2$s' | dmsetup load %1$s && dmsetup resume --nolockfs --noflush %1$s", name(),
	      table);
}

void disk_fail_writes(void)
{
	switch_table(text("0 %ld flakey %s 0 0 3600 1 error_writes\n", sectors, loop));
}

void disk_fail_page(long page)
{
	long from = page * SECTORS_PER_PAGE, to = from + SECTORS_PER_PAGE;

	switch_table(text("0 %2$ld linear %1$s 0\n%2$ld %3$ld error\n%4$ld %5$ld linear %1$s %4$ld\n", loop,
		  from, to - from, to, sectors - to));
}

void disk_stall(void)
{
	shell("dmsetup suspend --nolockfs --noflush %s", name());
}

void disk_heal(void)
{
	switch_table(text("0 %ld linear %s 0\n", sectors, loop));
}

void disk_destroy(void)
{
	if (access(text("%s/loop", test_dir()), F_OK))
		return;
	snprintf(loop, sizeof(loop), "%s", get(test_dir(), "loop"));
	shell("cd %1$s && echo \"0 $(blockdev --getsz %3$s) linear %3$s 0\" | dmsetup load %2$s && dmsetup resume --nolockfs %2$s && { umount -lR mnt 2>/dev/null; [ ! -e queue ] || losetup -d $(cat queue); dmsetup remove --deferred %2$s; } && losetup -d %3$s && rm -f loop queue image /dev/mapper/%2$s",
	      test_dir(), name(), loop);
	/* The leased devices let go of it in the background. */
	shell("while dmsetup info %s >/dev/null 2>&1; do sleep 0.1; done", name());
}
