// SPDX-License-Identifier: GPL-2.0
/* Changing the settings and the policy of a device that programs may be using. */
#include "configure.h"
#include "core/working_set.h"
#include "paging/pool.h"
#include "registry.h"
#include "reserve.h"

static int apply(struct pl_paging *paging, enum pl_setting which, u64 value, struct pl_why *why)
{
	int err = pl_pager_set(&paging->pager, which, value, why);

	if (err)
		return err;
	/* The spare frames are sorted by the old number of colours. */
	if (which == PL_SET_COLOURS)
		pl_free_spares(paging);
	pl_wake(paging);
	pl_wake_pool(paging);
	return 0;
}

/* A lower limit is accepted if the pages that cannot be evicted fit among the borrowed frames. */
static int meet_limit(struct pl_paging *paging, struct pl_why *why)
{
	const struct pagelab_policy *p;
	int err;

	pl_unpin_tasks(paging, true);
	err = pl_shrink_to_limit(paging);
	pl_free_spares(paging);
	p = &paging->pager.table->policy;
	if (err || p->resident <= p->limit + PL_MAX_BORROWED)
		return err;
	return pl_refuse(why, paging->pager.failed ? paging->writes.last_error : -EBUSY,
			 "%u pages are pinned or cannot be written", p->resident);
}

/* A device with no file uses no frames, so its limit only has to be possible. */
static int reserve(struct pl_device *dev, u64 frames, struct pl_why *why)
{
	return pl_reserve_frames(dev->paging.backing ? &dev->reserved : NULL, frames, why);
}

int pl_configure(struct pl_device *dev, enum pl_setting which, u64 value, struct pl_why *why)
{
	bool resizes = which == PL_SET_FRAMES || which == PL_SET_PAGE_BUFFER;
	struct pl_paging *paging = &dev->paging;
	u32 old = paging->pager.setting[which];
	struct pl_why unused;
	int err = 0;

	lockdep_assert_held(&dev->config_lock);
	if (which == PL_SET_FRAMES && value > old)
		err = reserve(dev, value, why);
	if (err)
		return err;

	pl_lock(paging);
	err = apply(paging, which, value, why);
	if (!err && resizes) {
		err = meet_limit(paging, why);
		if (err)
			apply(paging, which, old, &unused);
	}
	pl_wake_daemon(paging, true);
	pl_unlock(paging);
	reserve(dev, paging->pager.setting[PL_SET_FRAMES], &unused);
	return err;
}

int pl_switch_policy(struct pl_device *dev, const char *name, struct pl_why *why)
{
	struct pl_paging *paging = &dev->paging;
	const struct pagelab_policy_ops *ops = pl_policy_get(name, why);
	const struct pagelab_policy_ops *old = paging->pager.own_table.ops;
	int err;

	lockdep_assert_held(&dev->config_lock);
	if (IS_ERR(ops))
		return PTR_ERR(ops);

	pl_lock(paging);
	err = pl_table_start(&paging->pager.own_table, ops);
	if (!err && (ops->flags & PAGELAB_NEEDS_FUTURE) && !dev->lease)
		dev_warn_ratelimited(paging->log,
				     "%s needs a trace; outside a replay its victims are fallbacks\n",
				     ops->name);
	pl_unlock(paging);

	pl_policy_put(err ? ops : old);
	return err;
}

int pl_reset(struct pl_device *dev, struct pl_why *why)
{
	struct pl_paging *paging = &dev->paging;
	int err;

	pl_lock(paging);
	err = pl_write_and_evict_all(paging);
	if (err && err != -EINTR)
		pl_refuse(why, err, "cannot write back; keeping the pages and the counters");
	err = err ?: pl_reset_counters(paging);
	pl_unlock(paging);
	return err;
}

int pl_suspend(struct pl_device *dev, bool suspend)
{
	struct pl_paging *paging = &dev->paging;
	int err;

	pl_lock(paging);
	/* Prepaging will bring back the working set of this moment, so that has to be current. */
	if (suspend)
		pl_sample_all(paging);
	pl_set_suspended(&paging->pager, PL_BY_USER, suspend);
	pl_pager_reshare(&paging->pager);
	pl_wake_pool(paging);
	pl_unpin_tasks(paging, true);
	pl_prepage(paging);
	pl_wake(paging);
	err = suspend ? pl_shrink_to_limit(paging) : 0;
	pl_unlock(paging);
	return err;
}
