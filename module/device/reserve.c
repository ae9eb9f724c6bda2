// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel cannot reclaim our frames, so together they must leave it enough memory.
 * Each attached device and each pool reserves its frame limit here before it can use it.
 */
#include <linux/mm.h>

#include "reserve.h"

/* Guards total_reserved. */
static DEFINE_SPINLOCK(reserve_lock);
static unsigned long total_reserved;

int pl_reserve_frames(u32 *reserved, u64 frames, struct pl_why *why)
{
	unsigned long most = totalram_pages() / 4 * 3, others = 0;
	bool fits;

	spin_lock(&reserve_lock);
	if (reserved)
		others = total_reserved - *reserved;
	fits = frames <= most - min(others, most) || (reserved && frames <= *reserved);
	if (fits && reserved) {
		total_reserved = others + frames;
		*reserved = frames;
	}
	spin_unlock(&reserve_lock);

	if (fits)
		return 0;
	return pl_refuse(why, -ENOMEM,
			 "no room for %llu frames: the limit is %lu, 3/4 of memory, and %lu are taken",
			 frames, most, others);
}

void pl_unreserve_frames(u32 *reserved)
{
	spin_lock(&reserve_lock);
	total_reserved -= *reserved;
	*reserved = 0;
	spin_unlock(&reserve_lock);
}
