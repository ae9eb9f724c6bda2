// SPDX-License-Identifier: GPL-2.0
/*
 * Runs four policies as shadows, and follows the one that has lately missed least. A reference
 * on which they all agree says nothing about which is best, so it does not age the scores either.
 */
#include "builtin.h"

enum { MEMORY_PERCENT, LEAD_PERCENT, STAKE };

#define SHADOWS	4
#define LIRS	0			/* its place among them */
#define ONE	BIT_ULL(24)		/* a miss, in a score */

struct scores {
	u64 misses[SHADOWS];
};

static void keep_score(struct pagelab_policy *p)
{
	unsigned int missed = pagelab_shadows_missed(p), leader, best, i;
	struct scores *scores = p->state;
	u64 *misses = scores->misses, lead;
	u32 steps;

	if (!missed || missed == BIT(SHADOWS) - 1)
		return;

	/* Taking away a share of ln 2 / h at each step halves a score in h steps. */
	steps = div_u64((u64)pagelab_percent(p, p->param[MEMORY_PERCENT]) * 1443, 1000) + 1;
	for (i = 0; i < SHADOWS; i++)
		misses[i] += (missed & BIT(i) ? ONE : 0) - div_u64(misses[i], steps);

	leader = pagelab_leader(p);
	best = leader;
	for (i = 0; i < SHADOWS; i++)
		if (misses[i] < misses[best])
			best = i;
	lead = div_u64(ONE * p->limit * p->param[LEAD_PERCENT], 100);
	if (misses[best] + lead < misses[leader])
		pagelab_follow(p, best);
}

static void auto_miss(struct pagelab_policy *p, struct pagelab_arrival *page)
{
	keep_score(p);
}

static void auto_reference(struct pagelab_policy *p, u32 frame)
{
	keep_score(p);
}

/*
 * A scan tells the shadows apart only afterwards, and by then most have lost the pages that LIRS
 * kept. So a leader may replace only a few of those for each miss by which it is ahead.
 */
static u32 auto_victim(struct pagelab_policy *p, const struct pagelab_arrival *page)
{
	const struct scores *scores = p->state;
	unsigned int leader = pagelab_leader(p);
	u64 ahead = scores->misses[LIRS] - min(scores->misses[leader], scores->misses[LIRS]);

	if (pagelab_shadow_lacks(p, LIRS) * ONE > ahead * p->param[STAKE])
		return pagelab_shadow_victim(p, LIRS);
	return pagelab_shadow_victim(p, leader);
}

static int auto_show(struct pagelab_policy *p, u32 frame, char *buf, size_t size)
{
	return scnprintf(buf, size, "%s", pagelab_auto_policy.shadows[pagelab_leader(p)]->name);
}

const struct pagelab_policy_ops pagelab_auto_policy = {
	.name		= "auto",
	.flags		= PAGELAB_USES_RECHECK,
	.params		= {
		[MEMORY_PERCENT]	= { "memory_percent", 200, 1, 10000 },
		[LEAD_PERCENT]		= { "lead_percent", 1, 0, 100 },
		[STAKE]			= { "stake", 2, 0, 100 },
	},
	.state_size	= sizeof(struct scores),
	.miss		= auto_miss,
	.reference	= auto_reference,
	.victim		= auto_victim,
	.show		= auto_show,
	.shadows	= {
		&pagelab_lirs_policy, &pagelab_s3fifo_policy, &pagelab_arc_policy, &pagelab_lru_policy
	},
};
EXPORT_SYMBOL_GPL(pagelab_auto_policy);
