// SPDX-License-Identifier: GPL-2.0
#include <linux/loop.h>
#include <sys/ioctl.h>

#include "lab.h"

const char *home(void)
{
	return getenv("PAGELAB_HOME") ?: "ext4";
}

bool home_is(const char *name)
{
	return !strcmp(home(), name);
}

/* The descriptor stays open, and the loop device goes when its last user does. */
static char *new_loop_device(const char *image)
{
	struct loop_config config = { open(image, O_RDWR), .info.lo_flags = LO_FLAGS_AUTOCLEAR };
	int control = open("/dev/loop-control", O_RDWR);
	char *node = strdup(text("/dev/loop%d", ioctl(control, LOOP_CTL_GET_FREE)));

	must(!ioctl(open(node, O_RDWR), LOOP_CONFIGURE, &config));
	close(config.fd);
	close(control);
	return node;
}

const char *home_dir(void)
{
	return getenv("PAGELAB_HOME_DIR") ?: test_dir();
}

char *new_backing_file(size_t size)
{
	char *path = new_file(home_dir(), size);

	return home_is("block") ? new_loop_device(path) : path;
}
