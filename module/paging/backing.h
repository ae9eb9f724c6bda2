/* SPDX-License-Identifier: GPL-2.0 */
/* The backing file: opening it, and moving bytes. */
#ifndef PAGELAB_PAGING_BACKING_H
#define PAGELAB_PAGING_BACKING_H

#include <linux/bvec.h>
#include <linux/fs.h>

#include "core/settings.h"

struct pl_backing {
	struct file *file;
	loff_t size;			/* when it was opened */
	bool writable;
	bool can_direct;		/* the filesystem can bypass the page cache */
	bool direct;
	struct list_head node;		/* among all attached files */
};

/* Whole pages, of which the last may reach past the end of the file. */
struct pl_extent {
	pgoff_t first;
	u32 count;
	struct bio_vec *pages;
};

/* Opens it with the caller's credentials, and read-only if they allow no more. */
struct pl_backing *pl_backing_open(const char *name, struct pl_why *why);
void pl_backing_close(struct pl_backing *backing);
/* Bypasses the page cache from now on, if @direct is set and the file allows it. */
void pl_backing_set_direct(struct pl_backing *backing, bool direct);
/* How many of the extent's bytes lie within the file. */
size_t pl_backing_bytes(const struct pl_backing *backing, const struct pl_extent *extent);
/*
 * Reads without waiting for the disk or for a lock. Returns the bytes read, an
 * error, or -EIOCBQUEUED if @complete will get that result. Whatever falls short
 * of pl_backing_bytes() calls for pl_backing_read().
 */
ssize_t pl_backing_try_read(struct pl_backing *backing, const struct pl_extent *extent,
			    struct kiocb *iocb, void (*complete)(struct kiocb *, long));
/* These three can block for good, so only a worker that holds no lock may call them. */
int pl_backing_read(struct pl_backing *backing, const struct pl_extent *extent);
int pl_backing_write(struct pl_backing *backing, const struct pl_extent *extent);
int pl_backing_flush(struct pl_backing *backing);

/* Whether any task holds the file's i_rwsem just now. */
static inline bool pl_backing_locked(const struct pl_backing *backing)
{
	return rwsem_is_locked(&file_inode(backing->file)->i_rwsem);
}

/* A freeze is waiting for the filesystem's writers, and lets no new one in. */
static inline bool pl_backing_freezing(const struct pl_backing *backing)
{
	return READ_ONCE(file_inode(backing->file)->i_sb->s_writers.frozen) == SB_FREEZE_WRITE;
}

#endif
