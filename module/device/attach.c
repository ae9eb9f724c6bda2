// SPDX-License-Identifier: GPL-2.0
/* Attaching and detaching a backing file. All of it runs under the config lock. */
#include <linux/pagemap.h>

#include "device.h"

/* Keeps opens out until open_gate(), or fails if the device is open. */
static int close_gate(struct pl_device *dev, struct pl_why *why)
{
	bool open;

	lockdep_assert_held(&dev->config);
	mutex_lock(&dev->gate);
	pl_lock(dev);
	open = dev->opens;
	pl_unlock(dev);
	if (!open)
		return 0;
	mutex_unlock(&dev->gate);
	return pl_refuse(why, -EBUSY, "the device is open or mapped");
}

static void open_gate(struct pl_device *dev)
{
	mutex_unlock(&dev->gate);
}

static int save_everything(struct pl_device *dev, struct pl_why *why)
{
	int err = pl_sync(dev, 0, ULONG_MAX) ?: pl_drain(dev) ?: pl_sync(dev, 0, ULONG_MAX) ?:
		  pl_wait_until(dev, pl_quiet(dev));
	errseq_t *errors = &dev->inode->i_mapping->wb_err, since;

	if (err && err != -EINTR)
		return pl_refuse(why, err, "cannot write back; keeping %llu dirty pages",
				 dev->pager.count[PL_DIRTY]);
	if (!err && pl_unsaved(dev))
		return pl_refuse(why, -EBUSY, "dirty pages are still pinned for I/O");
	if (err)
		return err;

	/* A failed flush that no program has heard of may have lost pages that had left. */
	since = errseq_sample(errors);
	err = errseq_check_and_advance(errors, &since);
	return err ? pl_refuse(why, err, "a flush failed earlier, so check the file; try again") : 0;
}

static void set_backing(struct pl_device *dev, struct pl_backing *backing)
{
	loff_t size = backing ? backing->size : 0;

	dev->backing = backing;
	i_size_write(dev->inode, size);
	dev->pager.pages = DIV_ROUND_UP_ULL(size, PAGE_SIZE);
	dev->pager.last_page = dev->pager.pages - !!size;
	pl_pager_reshare(&dev->pager);
	pl_kick_pool(dev);
}

/* Takes the file from a quiet device, and drops every page, dirty or not. */
static struct pl_backing *take_backing(struct pl_device *dev)
{
	struct pl_backing *backing = dev->backing;
	struct pl_pager *pager = &dev->pager;
	u32 frame;

	pl_for_each_owned(pager, used, frame)
		pl_discard(pager, frame);
	pl_empty_buffer(pager);
	pl_free_spares(dev);
	pager->saved_pages = 0;
	dev->nr_exposed = 0;
	dev->flushed = dev->written;
	dev->inode->i_mapping->wb_err = 0;
	set_backing(dev, NULL);
	pl_update_pin(dev);
	pl_domain_wake(dev->domain);
	return backing;
}

static int detach(struct pl_device *dev, bool discard, struct pl_why *why)
{
	struct pl_backing *backing = NULL;
	int err;

	if (!dev->backing)
		return 0;
	pl_lock(dev);
	if (discard || pl_is_scratch(dev))
		err = pl_wait_until(dev, pl_quiet(dev));
	else
		err = save_everything(dev, why);
	if (!err)
		backing = take_backing(dev);
	pl_unlock(dev);
	if (backing)
		pl_backing_close(backing);
	return err;
}

/* Fails, and keeps the data, unless all of it is on the disk or @discard is set. */
int pl_detach(struct pl_device *dev, bool discard, struct pl_why *why)
{
	int err = close_gate(dev, why);

	if (err)
		return err;
	err = detach(dev, discard, why);
	if (!err)
		pl_reserve_frames(&dev->reserved, 0, why);
	open_gate(dev);
	return err;
}

/* A direct read does not go ahead while its range is dirty in the page cache. */
static void empty_page_cache(struct pl_device *dev)
{
	struct address_space *mapping = dev->backing->file->f_mapping;

	if (mapping_tagged(mapping, PAGECACHE_TAG_DIRTY) ||
	    mapping_tagged(mapping, PAGECACHE_TAG_WRITEBACK)) {
		pl_lock(dev);
		/* Taken for a write of ours, it is flushed by a worker, and the wait is killable. */
		dev->written++;
		pl_update_pin(dev);
		pl_sync(dev, 0, ULONG_MAX);
		pl_unlock(dev);
	}
	invalidate_mapping_pages(mapping, 0, ULONG_MAX);
}

static int replace_backing(struct pl_device *dev, struct pl_backing *backing, struct pl_why *why)
{
	int err = pl_reserve_frames(&dev->reserved, dev->pager.setting[PL_SET_FRAMES], why) ?:
		  detach(dev, false, why);

	if (err)
		return err;
	pl_backing_set_direct(backing, dev->direct_io);
	pl_lock(dev);
	/* With no pages, this cannot fail. */
	pl_forget(dev);
	set_backing(dev, backing);
	pl_unlock(dev);
	if (backing->direct)
		empty_page_cache(dev);
	return 0;
}

int pl_attach(struct pl_device *dev, const char *name, struct pl_why *why)
{
	struct pl_backing *backing;
	int err = close_gate(dev, why);

	if (err)
		return err;
	backing = pl_backing_open(name, why);
	err = IS_ERR(backing) ? PTR_ERR(backing) : replace_backing(dev, backing, why);
	if (err && !IS_ERR(backing))
		pl_backing_close(backing);
	open_gate(dev);
	return err;
}

int pl_set_direct_io(struct pl_device *dev, bool direct, struct pl_why *why)
{
	int err = close_gate(dev, why);

	if (err)
		return err;
	dev->direct_io = direct;
	if (dev->backing)
		pl_backing_set_direct(dev->backing, direct);
	if (dev->backing && dev->backing->direct)
		empty_page_cache(dev);
	open_gate(dev);
	return 0;
}

/* Detaches, leaves the pool, and refuses all further use. */
int pl_retire(struct pl_device *dev, struct pl_why *why)
{
	int err = close_gate(dev, why);

	if (err)
		return err;
	err = detach(dev, false, why);
	if (!err) {
		pl_reserve_frames(&dev->reserved, 0, why);
		/* With no pages to move, this cannot fail. */
		pl_leave_pool(dev, why);
		dev->dead = true;
	}
	open_gate(dev);
	return err;
}

/* For the module's exit, which cannot fail or be killed. The pin says that all is saved. */
void pl_drop_backing(struct pl_device *dev)
{
	struct pl_backing *backing;
	struct pl_why why;

	pl_lock(dev);
	dev->pager.saved_pages = 0;
	while (!pl_quiet(dev)) {
		pl_unlock(dev);
		schedule_timeout_idle(HZ / 10);
		pl_lock(dev);
	}
	backing = take_backing(dev);
	pl_unlock(dev);
	if (backing)
		pl_backing_close(backing);
	pl_reserve_frames(&dev->reserved, 0, &why);
	pl_leave_pool(dev, &why);
	dev->dead = true;
}
