// SPDX-License-Identifier: GPL-2.0
/*
 * Moving bytes between frames and the backing file. This calls the file's own operations, as
 * the loop driver does: permission was settled when the file was opened, and must not depend
 * on whose fault it is.
 *
 * A read must not wait for the file's i_rwsem. A program that writes from its mapping to the
 * backing file holds that lock when it faults, and then waits for the read.
 */
#include <linux/cred.h>
#include <linux/highmem.h>
#include <linux/magic.h>
#include <linux/pagemap.h>
#include <linux/uio.h>

#include "backing_io.h"
#include "compat.h"
#include "pins.h"

static loff_t start_of(const struct pl_extent *extent)
{
	return (loff_t)extent->first << PAGE_SHIFT;
}

static void prepare(struct pl_backing *backing, const struct pl_extent *extent,
		    struct kiocb *iocb, struct iov_iter *iter, unsigned int direction, bool direct)
{
	/* Direct I/O wants whole blocks; a read past the end comes back short. */
	size_t bytes = direct ? PAGE_ALIGN(extent->bytes) : extent->bytes;

	init_sync_kiocb(iocb, direct ? backing->direct_file : backing->file);
	iocb->ki_pos = start_of(extent);
	iov_iter_bvec(iter, direction, extent->pages, extent->count, bytes);
}

/*
 * filemap_read() reads as a mapping's fault does, without i_rwsem. These filesystems are known
 * to need nothing else, and to ignore the struct file, which may be that of overlayfs.
 */
static bool has_plain_page_cache(const struct pl_backing *backing)
{
	return backing->home != PL_TMPFS && backing->home != PL_OTHER_FS &&
	       backing->file->f_mapping->a_ops->read_folio;
}

static bool is_stacked(const struct pl_backing *backing)
{
	return backing->home != PL_BLOCK_DEVICE &&
	       pl_data_inode(backing) != file_inode(backing->file);
}

/* tmpfs leaves a value, in place of a folio, for a page that it has swapped out. */
static bool is_swapped_out(struct address_space *mapping, const struct pl_extent *extent)
{
	u32 i;

	for (i = 0; i < extent->count; i++)
		if (xa_is_value(xa_load(&mapping->i_pages, extent->first + i)))
			return true;
	return false;
}

static bool is_plain_tmpfs(const struct pl_backing *backing)
{
	return backing->home == PL_TMPFS && !is_stacked(backing);
}

bool pl_backing_copy_page(struct pl_backing *backing, pgoff_t index, struct folio *into)
{
	struct address_space *mapping = backing->file->f_mapping;
	loff_t end = ((loff_t)index + 1) << PAGE_SHIFT;
	struct folio *cached;
	struct page *page;
	void *from, *to;
	bool usable;

	if (READ_ONCE(backing->direct) || !(has_plain_page_cache(backing) || is_plain_tmpfs(backing)))
		return false;
	cached = __filemap_get_folio(mapping, index, FGP_ACCESSED, 0);
	if (IS_ERR_OR_NULL(cached))
		return false;
	page = folio_file_page(cached, index);

	/* A page that is marked for read-ahead needs a real read, which starts the next one. */
	usable = folio_test_uptodate(cached) && !folio_test_readahead(cached) && !PageHWPoison(page) &&
		 end <= backing->size && end <= i_size_read(mapping->host);
	if (usable) {
		if (mapping_writably_mapped(mapping))
			flush_dcache_folio(cached);
		from = kmap_local_page(page);
		to = kmap_local_folio(into, 0);
		copy_page(to, from);
		kunmap_local(to);
		kunmap_local(from);
	}
	folio_put(cached);
	return usable;
}

ssize_t pl_backing_read_cached(struct pl_backing *backing, const struct pl_extent *extent)
{
	struct file *file = backing->file;
	struct iov_iter iter;
	struct kiocb iocb;

	if (READ_ONCE(backing->direct))
		return -EAGAIN;
	prepare(backing, extent, &iocb, &iter, ITER_DEST, false);
	if (has_plain_page_cache(backing)) {
		iocb.ki_flags |= IOCB_NOWAIT | IOCB_NOIO;
		return filemap_read(&iocb, &iter, 0);
	}
	if (is_plain_tmpfs(backing) && !is_swapped_out(file->f_mapping, extent))
		return file->f_op->read_iter(&iocb, &iter);
	return -EAGAIN;
}

/* With IOCB_NOWAIT, ext4 and XFS only try i_rwsem. btrfs ignores the flag, and others may too. */
ssize_t pl_backing_start_read(struct pl_backing *backing, const struct pl_extent *extent,
			      struct kiocb *iocb, void (*complete)(struct kiocb *, long))
{
	bool only_tries_lock = backing->home == PL_EXT4 || backing->home == PL_XFS;
	const struct cred *saved;
	struct iov_iter iter;
	ssize_t result;

	if (!READ_ONCE(backing->direct) || !(only_tries_lock || backing->home == PL_BLOCK_DEVICE))
		return -EAGAIN;
	prepare(backing, extent, iocb, &iter, ITER_DEST, true);
	iocb->ki_complete = complete;
	if (only_tries_lock)
		iocb->ki_flags |= IOCB_NOWAIT;
	saved = override_creds(backing->file->f_cred);
	result = backing->direct_file->f_op->read_iter(iocb, &iter);
	revert_creds(saved);
	return result;
}

/* Unlike invalidate_mapping_pages(), this also drops a page that was read a moment ago. */
static void drop_cached(struct pl_backing *backing, const struct pl_extent *extent)
{
	invalidate_inode_pages2_range(backing->file->f_mapping, extent->first,
				      extent->first + extent->count - 1);
}

/*
 * Any other filesystem's read_iter() is the only way that is sure to give current data. But
 * that of NFS, for one, takes i_rwsem, so it is passed by while someone holds the lock.
 * That of FUSE takes none, and its daemon may not be able to fill the page cache at all.
 */
static bool must_avoid_read_iter(const struct pl_backing *backing)
{
	return backing->home == PL_OTHER_FS && !is_stacked(backing) &&
	       pl_data_inode(backing)->i_sb->s_magic != FUSE_SUPER_MAGIC &&
	       backing->file->f_mapping->a_ops->read_folio && pl_backing_locked(backing);
}

typedef ssize_t (*transfer_t)(struct kiocb *iocb, struct iov_iter *iter);

/*
 * Calls @transfer until all bytes have moved. Only its result counts, since 9p and others do
 * not advance the iterator. No bytes at all mean that someone else has truncated the file.
 */
static int transfer_all(struct pl_backing *backing, const struct pl_extent *extent,
			unsigned int direction, bool direct, transfer_t transfer)
{
	size_t moved = 0;

	while (moved < extent->bytes) {
		struct iov_iter iter;
		struct kiocb iocb;
		ssize_t result;

		prepare(backing, extent, &iocb, &iter, direction, direct);
		iocb.ki_pos += moved;
		iov_iter_advance(&iter, moved);
		result = transfer(&iocb, &iter);
		if (result <= 0)
			return result ?: -EIO;
		moved += result;
	}
	return 0;
}

static ssize_t read_page_cache(struct kiocb *iocb, struct iov_iter *iter)
{
	return filemap_read(iocb, iter, 0);
}

/* A file is read through the page cache even under direct_io, since a direct read would lock it. */
int pl_backing_read(struct pl_backing *backing, const struct pl_extent *extent)
{
	const struct cred *saved = override_creds(backing->file->f_cred);
	bool direct = READ_ONCE(backing->direct), avoid = must_avoid_read_iter(backing);
	bool bypass = direct && backing->home == PL_BLOCK_DEVICE;
	int err;

	err = transfer_all(backing, extent, ITER_DEST, bypass,
			   avoid || (!bypass && has_plain_page_cache(backing)) ?
			   read_page_cache : backing->file->f_op->read_iter);
	if (direct || avoid)
		drop_cached(backing, extent);
	revert_creds(saved);
	return err;
}

/*
 * btrfs can return from a write before it has recorded that the write failed. It exports no
 * way to wait for that, but a read of the same pages does wait.
 */
static int read_back(struct pl_backing *backing, const struct pl_extent *extent)
{
	int err = 0;
	u32 i;

	for (i = 0; !err && i < extent->count; i++) {
		struct folio *folio = read_mapping_folio(backing->file->f_mapping, extent->first + i,
							 NULL);

		err = PTR_ERR_OR_ZERO(folio);
		if (!err)
			folio_put(folio);
	}
	drop_cached(backing, extent);
	return err;
}

int pl_backing_write(struct pl_backing *backing, const struct pl_extent *extent)
{
	loff_t start = start_of(extent), end = start + extent->bytes;
	bool direct = READ_ONCE(backing->direct);
	struct file *file = backing->file;
	const struct cred *saved;
	errseq_t since = 0;
	int err;

	/* Someone else has truncated the file, and our write must not make it grow again. */
	if (end > i_size_read(pl_data_inode(backing)))
		return -EIO;

	saved = override_creds(file->f_cred);
	if (direct)
		errseq_check_and_advance(&file->f_mapping->wb_err, &since);
	file_start_write(file);
	/* Direct I/O cannot write part of a page, so the file's tail goes through the cache. */
	err = transfer_all(backing, extent, ITER_SOURCE, direct && !offset_in_page(end),
			   file->f_op->write_iter);
	file_end_write(file);

	/* The tail is in the cache now, and so is a write that the filesystem did not do directly. */
	if (!err && direct && file->f_mapping->nrpages) {
		err = filemap_write_and_wait_range(file->f_mapping, start, end - 1);
		drop_cached(backing, extent);
	}
	if (!err && direct && backing->home == PL_BTRFS)
		err = read_back(backing, extent);
	/*
	 * Of two such writes at once, one can get the other's error, and the other none. So any
	 * error of the file since we began counts as ours, which at worst costs a retry.
	 */
	if (!err && direct)
		err = errseq_check(&file->f_mapping->wb_err, since);
	revert_creds(saved);
	return err;
}

void pl_backing_drop_clean_pages(struct pl_backing *backing)
{
	struct address_space *mapping = backing->file->f_mapping;

	invalidate_mapping_pages(mapping, 0, ULONG_MAX);
	if (!mapping->nrpages)
		return;
	/* The newest pages may still be held by the CPU that added them. */
	pl_drain_all_cpus(NULL);
	invalidate_mapping_pages(mapping, 0, ULONG_MAX);
}

int pl_backing_flush(struct pl_backing *backing)
{
	int err, direct_err = 0;

	if (!backing->file->f_op->fsync)
		return 0;
	err = vfs_fsync(backing->file, 0);
	/* A FUSE daemon may keep data, or an error, with the open file that was written. */
	if (backing->home == PL_OTHER_FS && backing->direct_file)
		direct_err = vfs_fsync(backing->direct_file, 0);
	/* btrfs keeps a page that it has just written until its checksum is recorded. */
	if (READ_ONCE(backing->direct))
		pl_backing_drop_clean_pages(backing);
	return err ?: direct_err;
}

int pl_backing_truncate(struct pl_backing *backing, loff_t size)
{
	const struct cred *saved = override_creds(backing->file->f_cred);
	struct iattr change = {
		.ia_valid = ATTR_SIZE | ATTR_MTIME | ATTR_CTIME | ATTR_FILE,
		.ia_size = size,
		.ia_file = backing->file,
	};
	int err = pl_backing_change(backing, &change);

	revert_creds(saved);
	return err;
}

int pl_backing_allocate(struct pl_backing *backing, const struct cred *cred, int mode, loff_t start,
			loff_t end)
{
	const struct cred *saved = override_creds(cred);
	int err = vfs_fallocate(backing->file, mode, start, end - start);

	revert_creds(saved);
	return err;
}
