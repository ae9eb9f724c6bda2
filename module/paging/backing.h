/* SPDX-License-Identifier: GPL-2.0 */
/* The backing file: opening it, and moving bytes. */
#ifndef PAGELAB_BACKING_H
#define PAGELAB_BACKING_H

#include <linux/bvec.h>
#include <linux/fs.h>

#include "core/settings.h"

struct pl_backing {
	struct file *file;
	loff_t size;
	bool writable;
	bool can_direct;
	bool direct;
	struct list_head node;
};

/* Whole pages, of which the last may reach past the end of the file. */
struct pl_extent {
	pgoff_t first;
	u32 count;
	struct bio_vec *pages;
};

struct pl_backing *pl_backing_open(const char *name, struct pl_why *why);
void pl_backing_close(struct pl_backing *backing);
void pl_backing_set_direct(struct pl_backing *backing, bool direct);
size_t pl_backing_bytes(const struct pl_backing *backing, const struct pl_extent *extent);
ssize_t pl_backing_try_read(struct pl_backing *backing, const struct pl_extent *extent,
			    struct kiocb *iocb, void (*complete)(struct kiocb *, long));
int pl_backing_read(struct pl_backing *backing, const struct pl_extent *extent);
int pl_backing_write(struct pl_backing *backing, const struct pl_extent *extent);
int pl_backing_flush(struct pl_backing *backing);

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
