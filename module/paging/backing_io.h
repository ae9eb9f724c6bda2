/* SPDX-License-Identifier: GPL-2.0 */
/* Moving bytes between frames and the backing file. */
#ifndef PAGELAB_PAGING_BACKING_IO_H
#define PAGELAB_PAGING_BACKING_IO_H

#include <linux/bvec.h>

#include "backing.h"

/* Whole pages, of which the last may reach past the end of the file. */
struct pl_extent {
	pgoff_t first;
	u32 count;
	u32 bytes;		/* those that lay within the file when the I/O was planned */
	struct bio_vec *pages;
};

/*
 * Copies one whole page, if the page cache has it ready. It waits for no I/O, and is the only
 * function here that is called with the domain's lock.
 */
bool pl_backing_copy_page(struct pl_backing *backing, pgoff_t index, struct folio *into);

/*
 * These two only try. Each gives the bytes read or an error, and whatever falls short of
 * the extent's bytes calls for pl_backing_read().
 */

/* Copies what the page cache has. It never waits for a disk, so any task may call it. */
ssize_t pl_backing_read_cached(struct pl_backing *backing, const struct pl_extent *extent);
/*
 * Starts a direct read, and returns -EIOCBQUEUED if @complete will get the result. It can wait
 * for room in the disk's queue, whatever IOCB_NOWAIT says, so only a worker may call it.
 */
ssize_t pl_backing_start_read(struct pl_backing *backing, const struct pl_extent *extent,
			      struct kiocb *iocb, void (*complete)(struct kiocb *, long));

/* Empties the file's page cache, but for pages that are dirty or in use. It waits for no disk. */
void pl_backing_drop_clean_pages(struct pl_backing *backing);

/* These can block for good, so only a worker may call them. */
int pl_backing_read(struct pl_backing *backing, const struct pl_extent *extent);
int pl_backing_write(struct pl_backing *backing, const struct pl_extent *extent);
int pl_backing_flush(struct pl_backing *backing);
int pl_backing_truncate(struct pl_backing *backing, loff_t size);
/* @mode is that of fallocate(2). */
int pl_backing_allocate(struct pl_backing *backing, const struct cred *cred, int mode, loff_t start,
			loff_t end);

#endif
