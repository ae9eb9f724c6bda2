// SPDX-License-Identifier: GPL-2.0
/* The ioctls of a device's node, which include/pagelab/ioctl.h describes. */
#include <linux/highmem.h>
#include <linux/uaccess.h>
#include <pagelab/ioctl.h>

#include "ioctl.h"
#include "open_file.h"

static int step(struct pl_paging *paging, struct pagelab_step __user *user)
{
	struct pagelab_step step;
	u64 next_use;
	int err;

	if (get_user(next_use, &user->next_use))
		return -EFAULT;
	pl_lock(paging);
	err = pl_replay_step(paging, next_use, &step);
	pl_unlock(paging);
	if (err)
		return err;
	return copy_to_user(user, &step, sizeof(step)) ? -EFAULT : 0;
}

static int announce(struct pl_paging *paging, const struct pagelab_reference __user *user)
{
	struct pagelab_reference reference;
	int err;

	if (copy_from_user(&reference, user, sizeof(reference)))
		return -EFAULT;
	if (reference.page >= pl_pages(paging) || reference.write > 1)
		return -EINVAL;
	pl_lock(paging);
	err = pl_replay_announce(paging, &reference);
	pl_unlock(paging);
	return err;
}

static int confine(struct pl_open_file *open, const struct pagelab_range __user *user)
{
	struct pl_paging *paging = &open->dev->paging;
	struct pagelab_range range;
	int err = -EINVAL;

	if (copy_from_user(&range, user, sizeof(range)))
		return -EFAULT;
	pl_lock(paging);
	if (pl_device_is_scratch(open->dev))
		err = pl_confine(paging, &open->window, range.first, range.count);
	pl_unlock(paging);
	return err;
}

static int next_dirty(struct pl_paging *paging, struct pagelab_dirty_page __user *user)
{
	struct pagelab_dirty_page search;
	struct folio *folio;
	bool failed;
	void *data;

	if (copy_from_user(&search, user, sizeof(search)))
		return -EFAULT;
	pl_lock(paging);
	folio = pl_next_dirty(paging, search.range.first, search.range.count, &search.cursor);
	pl_unlock(paging);
	if (IS_ERR_OR_NULL(folio))
		return folio ? PTR_ERR(folio) : -ENOENT;

	search.page = folio->index;
	data = kmap_local_folio(folio, 0);
	failed = copy_to_user(u64_to_user_ptr(search.buffer), data, PAGE_SIZE);
	kunmap_local(data);
	folio_put(folio);
	return failed || copy_to_user(user, &search, sizeof(search)) ? -EFAULT : 0;
}

long pl_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	void __user *user = (void __user *)argument;

	switch (command) {
	case PAGELAB_STEP:
		return capable(CAP_SYS_ADMIN) ? step(pl_file_paging(file), user) : -EPERM;
	case PAGELAB_ANNOUNCE:
		return capable(CAP_SYS_ADMIN) ? announce(pl_file_paging(file), user) : -EPERM;
	case PAGELAB_CONFINE:
		return capable(CAP_SYS_ADMIN) ? confine(pl_open_file_of(file), user) : -EPERM;
	case PAGELAB_NEXT_DIRTY:
		return capable(CAP_SYS_ADMIN) ? next_dirty(pl_file_paging(file), user) : -EPERM;
	}
	return -ENOTTY;
}
