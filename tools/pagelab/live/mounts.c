// SPDX-License-Identifier: GPL-2.0
/*
 * Mounting devices over their own backing files.
 *
 * The mounts are for everyone to see, so a later opener gets the device, with its bytes and its
 * locks. One that comes by another way, such as a hard link, waits for the end of the run.
 */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "lib/message.h"
#include "lib/sysfs.h"
#include "mounts.h"
#include "sweeper.h"

#define PATIENCE_MS 1000

/* What the sweeper knows of each file. */
struct cover {
	char *place;			/* by way of its open folder, which may be renamed */
	bool mounted;
	dev_t id;			/* of the mount */
	int error;			/* of a detach; some are reported only once */
};

/* It is in memory that the sweeper shares with the command. */
struct mounts {
	const struct file_list *files;
	struct sweeper sweeper;
	struct cover at[MAX_FILES];
};

static void attach(const struct listed_file *file)
{
	char *line = xsprintf("%s\n", file->path);
	int error;

	sysfs_write(file->dev.dir, "exclusive", "1");
	sysfs_write(file->dev.dir, "allow_empty", "1");
	error = try_sysfs_write(file->dev.dir, "backing_file", line);
	if (error == EBUSY)
		die("%s is open in %s, which would use it behind the device's back", file->name,
		    user_of(&file->status) ?: "another device, or where we cannot see");
	if (error == EOPNOTSUPP)
		die("the filesystem of %s cannot keep others from opening it; copy it to a local disk",
		    file->name);
	if (error)
		die("cannot page %s: %s%s", file->name, strerror(error), errno_advice(error));
	free(line);
}

/* The mount allows no more than the one that it covers. */
static int cover_file(const struct listed_file *file, struct cover *cover)
{
	unsigned long flags = MS_NODEV;
	struct statvfs home;
	struct stat status;

	if (statvfs(cover->place, &home) || lstat(cover->place, &status))
		return errno;
	if (!same_file(&status, &file->status))
		return ESTALE;
	flags |= (home.f_flag & ST_RDONLY ? MS_RDONLY : 0) | (home.f_flag & ST_NOSUID ? MS_NOSUID : 0) |
		 (home.f_flag & ST_NOEXEC ? MS_NOEXEC : 0);
	if (mount(basename(strdupa(file->dev.node)), cover->place, "pagelab", flags, NULL) ||
	    lstat(cover->place, &status))
		return errno;
	cover->mounted = true;
	cover->id = status.st_dev;
	return 0;
}

static int cover_all(void *data)
{
	struct mounts *mounts = data;
	int error = chdir("/") ? errno : 0;
	size_t i;

	for (i = 0; i < mounts->files->length && !error; i++)
		error = cover_file(&mounts->files->at[i], &mounts->at[i]);
	return error;
}

static int detach(const struct listed_file *file, struct cover *cover)
{
	int error = try_sysfs_write(file->dev.dir, "backing_file", "\n");

	if (error != EBUSY)
		cover->error = cover->error ?: error;
	return error;
}

/*
 * A file that is open keeps its mount, and one whose device is still in use by another way gets
 * it back. Otherwise whoever opened it would have to wait, perhaps for itself.
 */
static bool uncover_all(void *data)
{
	struct mounts *mounts = data;
	const struct file_list *files = mounts->files;
	struct stat status;
	bool all = true;
	size_t i;

	for (i = 0; i < files->length; i++) {
		struct cover *cover = &mounts->at[i];

		if (cover->mounted && !lstat(cover->place, &status) && status.st_dev == cover->id)
			cover->mounted = umount2(cover->place, UMOUNT_NOFOLLOW);
	}
	for (i = 0; i < files->length; i++) {
		if (detach(&files->at[i], &mounts->at[i]) != EBUSY)
			continue;
		all = false;
		if (!mounts->at[i].mounted)
			cover_file(&files->at[i], &mounts->at[i]);
	}
	return all;
}

static char *lasting_name(const char *path)
{
	int folder = open(dirname(strdupa(path)), O_PATH | O_DIRECTORY | O_CLOEXEC);

	if (folder < 0)
		die("cannot open the folder of %s: %m", path);
	return xsprintf("/proc/self/fd/%d%s", folder, strrchr(path, '/'));
}

struct mounts *mount_files(const struct file_list *files)
{
	struct mounts *mounts = mmap(NULL, sizeof(*mounts), PROT_READ | PROT_WRITE,
				     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	int error;
	size_t i;

	if (mounts == MAP_FAILED)
		die("cannot get memory: %m");
	mounts->files = files;
	for (i = 0; i < files->length; i++) {
		mounts->at[i].place = lasting_name(files->at[i].path);
		if (!files->at[i].is_link)
			attach(&files->at[i]);
	}
	error = start_sweeper(&mounts->sweeper, &(struct sweeper_job){
		"mount-sweeper", cover_all, uncover_all, mounts, PATIENCE_MS
	});
	if (error) {
		finish_sweeper(&mounts->sweeper);
		die("cannot mount a device over its file: %s%s", strerror(error), errno_advice(error));
	}
	return mounts;
}

/* Returns false if data has not reached the file. */
static bool finish_file(const struct listed_file *file, struct cover *cover, bool swept)
{
	int error = detach(file, cover);

	if (error == EBUSY)
		notice("%s stays paged for as long as it is open in %s", file->name,
		       user_of(&(struct stat){ .st_dev = cover->id, .st_ino = file->status.st_ino }) ?:
		       "another mount namespace, or through its device");
	else if (error)
		notice("cannot write %s back: %s; %s keeps the data, and goes on trying", file->name,
		       strerror(error), file->dev.node);
	else if (cover->error)
		notice("some changes to %s may have been lost: %s; dmesg says more", file->name,
		       strerror(cover->error));
	/* The sweeper names the devices by number, so they have to last as long as it does. */
	if (!error && swept)
		remove_device(&file->dev);
	return !cover->error;
}

bool unmount_files(struct mounts *mounts)
{
	bool swept = finish_sweeper(&mounts->sweeper), saved = true;
	size_t i;

	for (i = 0; i < mounts->files->length; i++)
		if (!mounts->files->at[i].is_link)
			saved &= finish_file(&mounts->files->at[i], &mounts->at[i], swept);
	return saved;
}
