// SPDX-License-Identifier: GPL-2.0
/* Getting dirty pages to the disk on request: for msync, a close, a reset or a detach. */
#include "device.h"

#define WRITES_AT_ONCE	64
#define DRAIN_PASSES	3

/* A walk over the dirty pages of a range, which survives the lock being dropped. */
struct cursor {
	pgoff_t first, last;
	bool by_page;		/* looking each page up is quicker than a walk over the frames */
	u32 moves;
	u64 at;			/* pages from the first, or a frame */
};

static struct cursor start_walk(const struct pl_pager *pager, pgoff_t first, pgoff_t last)
{
	return (struct cursor){
		.first = first,
		.last = last,
		.by_page = last - first < pager->count[PL_DIRTY],
		.moves = pager->moves,
	};
}

/* The frame at or after the cursor that is dirty or being written. */
static u32 seek(struct pl_pager *pager, struct cursor *c)
{
	u32 frame;

	if (c->by_page) {
		for (; c->at <= c->last - c->first; c->at++) {
			frame = pl_find(pager, c->first + c->at);
			if (frame != PAGELAB_NO_FRAME &&
			    (pl_frame(pager->table, frame)->flags & (PL_F_DIRTY | PL_F_WRITING)))
				return frame;
		}
		return PAGELAB_NO_FRAME;
	}

	if (c->moves != pager->moves) {
		c->moves = pager->moves;
		c->at = 0;
	}
	while ((frame = pl_next_owned(pager, &pager->table->store.dirty, c->at)) != PL_SET_END) {
		c->at = frame;
		if (pl_page_of(pl_frame(pager->table, frame)) - c->first <= c->last - c->first)
			break;
		c->at++;
	}
	return frame;
}

static int start_writes(struct pl_device *dev, pgoff_t first, pgoff_t last)
{
	struct pl_pager *pager = &dev->pager;
	struct cursor cursor = start_walk(pager, first, last);
	int err = 0;
	u32 frame;

	while (!err && (frame = seek(pager, &cursor)) != PAGELAB_NO_FRAME) {
		u16 flags = pl_frame(pager->table, frame)->flags;

		if (flags & PL_F_WRITING) {
			/* A write under way will do, unless it is stale or a mere retry. */
			if (flags & (PL_F_DIRTY | PL_F_FAILED))
				err = pl_wait(dev, MAX_SCHEDULE_TIMEOUT);
			else
				cursor.at++;
		} else if (dev->writes_started - dev->writes_ended >= WRITES_AT_ONCE) {
			err = pl_wait(dev, MAX_SCHEDULE_TIMEOUT);
		} else if (pl_write(pager, frame, false)) {
			cursor.at++;
		} else {
			/* A fault has the page locked, or memory is short. */
			err = pl_wait(dev, 1);
		}
	}
	return err;
}

static int wait_for_writes(struct pl_device *dev)
{
	u64 started = dev->writes_started;

	return pl_wait_until(dev, pl_writes_ended(dev, started));
}

/* Writes back what is dirty in the range now. */
int pl_write_range(struct pl_device *dev, pgoff_t first, pgoff_t last)
{
	struct pl_pager *pager = &dev->pager;
	int err = start_writes(dev, first, last) ?: wait_for_writes(dev);
	struct cursor cursor = start_walk(pager, first, last);
	u32 frame;

	for (; !err && pager->failed && (frame = seek(pager, &cursor)) != PAGELAB_NO_FRAME;
	     cursor.at++)
		if (pl_frame(pager->table, frame)->flags & PL_F_FAILED)
			err = dev->write_error;
	return err;
}

bool pl_unsaved(const struct pl_device *dev)
{
	return dev->pager.count[PL_DIRTY] || dev->flushed != dev->written;
}

/* The module's exit cannot refuse or be killed, so unsaved data and reads keep it loaded. */
void pl_update_pin(struct pl_device *dev)
{
	bool pin = dev->opens || dev->reads || pl_unsaved(dev);

	pl_assert_locked(dev);
	if (pin && !dev->pinned)
		dev->pinned = try_module_get(THIS_MODULE);
	if (!pin && dev->pinned) {
		dev->pinned = false;
		module_put(THIS_MODULE);
	}
}

/* One flush at a time, since a file reports each error to one fsync only. */
void pl_flusher_work(struct work_struct *work)
{
	struct pl_device *dev = container_of(work, struct pl_device, flusher);
	u64 written;
	int err;

	pl_lock(dev);
	written = dev->written;
	pl_unlock(dev);

	err = pl_backing_flush(dev->backing);

	pl_lock(dev);
	if (err) {
		dev->write_error = err;
		dev->flush_errors++;
		errseq_set(&dev->inode->i_mapping->wb_err, err);
		dev_warn_ratelimited(&dev->node, "cannot flush the backing file (%pe)\n",
				     ERR_PTR(err));
		pl_redirty_written(&dev->pager);
	} else {
		dev->flushed = written;
	}
	dev->flushing = false;
	pl_update_pin(dev);
	pl_domain_wake(dev->domain);
	pl_unlock(dev);
}

/* pl_write_range(), and then makes durable whatever could be written. */
int pl_sync(struct pl_device *dev, pgoff_t first, pgoff_t last)
{
	u32 flush_errors = dev->flush_errors;
	int unwritten = pl_write_range(dev, first, last);
	int err = unwritten == -EINTR ? -EINTR : 0;
	u64 written = dev->written;

	while (!err && dev->flush_errors == flush_errors && dev->flushed < written) {
		if (!dev->flushing) {
			dev->flushing = true;
			queue_work(dev->writers, &dev->flusher);
		}
		err = pl_wait(dev, MAX_SCHEDULE_TIMEOUT);
	}
	return err ?: dev->flush_errors == flush_errors ? unwritten : dev->write_error;
}

/* Writes back and evicts every page, but for those in use right now. */
int pl_drain(struct pl_device *dev)
{
	struct pl_pager *pager = &dev->pager;
	int pass, err = pl_write_range(dev, 0, ULONG_MAX);

	for (pass = 0; !err && pass < DRAIN_PASSES; pass++) {
		pl_expire_claims(dev, true);
		pl_evict_all(pager);
		err = wait_for_writes(dev);
		if (!err && !pager->count[PL_RESIDENT] && !dev->reads)
			break;
		err = err ?: pl_wait(dev, 1);
	}
	pl_free_spares(dev);
	return err;
}

/* Goes on trying for as long as the device stays closed. */
void pl_closer_work(struct work_struct *work)
{
	struct pl_device *dev = container_of(work, struct pl_device, closer.work);
	u32 closes;

	pl_lock(dev);
	closes = dev->closes;
	if (pl_unsaved(dev))
		pl_sync(dev, 0, ULONG_MAX);
	dev->closes_synced = closes;
	pl_update_pin(dev);
	pl_domain_wake(dev->domain);
	if (!dev->opens && pl_unsaved(dev))
		queue_delayed_work(pl_wq, &dev->closer, HZ);
	pl_unlock(dev);
}

/*
 * A worker does the writing, because an exiting task cannot be killed out of a
 * wait. This one ends after @patience, or when no write has ended for @stall.
 */
void pl_sync_at_close(struct pl_device *dev, unsigned long patience, unsigned long stall)
{
	unsigned long began = jiffies, advanced = began;
	u64 ended = dev->writes_ended;
	u32 closes;

	if (!pl_unsaved(dev))
		return;
	closes = ++dev->closes;
	mod_delayed_work(pl_wq, &dev->closer, 0);
	while ((s32)(dev->closes_synced - closes) < 0 && jiffies - began < patience &&
	       jiffies - advanced < stall && !pl_wait(dev, HZ / 10)) {
		if (ended != dev->writes_ended)
			advanced = jiffies;
		ended = dev->writes_ended;
	}
}
