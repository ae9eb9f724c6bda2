// SPDX-License-Identifier: GPL-2.0
/* Changes that can be made while programs are faulting. All run under the config lock. */
#include "device.h"

static int apply(struct pl_device *dev, enum pl_setting which, u64 value, struct pl_why *why)
{
	int err = pl_pager_set(&dev->pager, which, value, why);

	if (err)
		return err;
	/* Spares are filed by colour. */
	if (which == PL_SET_COLOURS)
		pl_free_spares(dev);
	pl_domain_wake(dev->domain);
	pl_kick_pool(dev);
	return 0;
}

/* A lower limit holds if what cannot be evicted fits among the borrowed frames. */
static int meet_limit(struct pl_device *dev, struct pl_why *why)
{
	const struct pagelab_policy *p;
	int err;

	pl_expire_claims(dev, true);
	err = pl_trim(dev, true);
	pl_free_spares(dev);
	p = &dev->pager.table->policy;
	if (err || p->resident <= p->limit + PL_MAX_BORROWED)
		return err;
	return pl_refuse(why, dev->pager.failed ? dev->write_error : -EBUSY,
			 "%u pages are pinned or cannot be written", p->resident);
}

static int reserve(struct pl_device *dev, u64 frames, struct pl_why *why)
{
	return pl_reserve_frames(dev->backing ? &dev->reserved : NULL, frames, why);
}

int pl_configure(struct pl_device *dev, enum pl_setting which, u64 value, struct pl_why *why)
{
	bool resizes = which == PL_SET_FRAMES || which == PL_SET_PAGE_BUFFER;
	u32 old = dev->pager.setting[which];
	struct pl_why unused;
	int err = 0;

	lockdep_assert_held(&dev->config);
	if (which == PL_SET_FRAMES && value > old)
		err = reserve(dev, value, why);
	if (err)
		return err;

	pl_lock(dev);
	err = apply(dev, which, value, why);
	if (!err && resizes) {
		err = meet_limit(dev, why);
		if (err)
			apply(dev, which, old, &unused);
	}
	pl_kick_daemon(dev, true);
	pl_unlock(dev);
	reserve(dev, dev->pager.setting[PL_SET_FRAMES], &unused);
	return err;
}

int pl_switch_policy(struct pl_device *dev, const char *name, struct pl_why *why)
{
	const struct pagelab_policy_ops *ops = pl_policy_get(name, why);
	const struct pagelab_policy_ops *old = dev->pager.own_table.ops;
	int err;

	lockdep_assert_held(&dev->config);
	if (IS_ERR(ops))
		return PTR_ERR(ops);

	pl_lock(dev);
	err = pl_table_start(&dev->pager.own_table, ops);
	if (!err && (ops->flags & PAGELAB_NEEDS_FUTURE) && !dev->lease)
		dev_warn_ratelimited(&dev->node,
				     "%s needs a trace; outside a replay its victims are fallbacks\n",
				     ops->name);
	pl_unlock(dev);

	if (!err) {
		pl_remove_param_files(dev);
		pl_add_param_files(dev);
	}
	pl_policy_put(err ? ops : old);
	return err;
}

/* Under the domain's lock. */
int pl_forget(struct pl_device *dev)
{
	int err = pl_pager_forget(&dev->pager);

	if (!err)
		dev->step = (struct pagelab_step){};
	return err;
}

int pl_reset(struct pl_device *dev, struct pl_why *why)
{
	int err;

	pl_lock(dev);
	err = pl_drain(dev);
	if (err && err != -EINTR)
		pl_refuse(why, err, "cannot write back; keeping the pages and the counters");
	err = err ?: pl_forget(dev);
	pl_unlock(dev);
	return err;
}

int pl_suspend(struct pl_device *dev, bool suspend)
{
	int err;

	pl_lock(dev);
	/* The working set to bring back is the one of this moment. */
	if (suspend)
		pl_sample_all(dev);
	pl_set_suspended(&dev->pager, PL_BY_USER, suspend);
	pl_pager_reshare(&dev->pager);
	pl_kick_pool(dev);
	pl_expire_claims(dev, true);
	pl_prepage(dev);
	pl_domain_wake(dev->domain);
	err = suspend ? pl_trim(dev, true) : 0;
	pl_unlock(dev);
	return err;
}
