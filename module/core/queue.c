// SPDX-License-Identifier: GPL-2.0
/* The policy API's queues. */
#include "queue.h"

/* A link minus 1 is a frame, and "none" becomes PAGELAB_NO_FRAME. */

static struct pl_list *queue_at(struct pagelab_policy *p, unsigned int queue)
{
	return &pl_table_of(p)->order.queues[queue % PAGELAB_QUEUES];
}

void pagelab_enqueue(struct pagelab_policy *p, unsigned int queue, u32 frame)
{
	struct pl_table *table = pl_table_of(p);

	if (pl_in_use(table, frame))
		pl_relink(table->store.links, table->order.queues, queue % PAGELAB_QUEUES, frame);
}
EXPORT_SYMBOL_GPL(pagelab_enqueue);

/* An empty frame's link is zeroed, as is that of one in no queue. */
static struct pl_link link_of(struct pagelab_policy *p, u32 frame)
{
	return frame < p->span ? pl_table_of(p)->store.links[frame] : (struct pl_link){};
}

unsigned int pagelab_queue_of(struct pagelab_policy *p, u32 frame)
{
	u32 queue = link_of(p, frame).queue;

	return queue ? queue - 1 : PAGELAB_NO_QUEUE;
}
EXPORT_SYMBOL_GPL(pagelab_queue_of);

u32 pagelab_queue_length(struct pagelab_policy *p, unsigned int queue)
{
	return queue_at(p, queue)->length;
}
EXPORT_SYMBOL_GPL(pagelab_queue_length);

u32 pagelab_oldest(struct pagelab_policy *p, unsigned int queue)
{
	return queue_at(p, queue)->oldest - 1;
}
EXPORT_SYMBOL_GPL(pagelab_oldest);

u32 pagelab_newer(struct pagelab_policy *p, u32 frame)
{
	return link_of(p, frame).newer - 1;
}
EXPORT_SYMBOL_GPL(pagelab_newer);

u32 pagelab_oldest_evictable(struct pagelab_policy *p, unsigned int queue)
{
	u32 frame = pagelab_oldest(p, queue);

	while (frame != PAGELAB_NO_FRAME && !pagelab_evictable(p, frame))
		frame = pagelab_newer(p, frame);
	return frame;
}
EXPORT_SYMBOL_GPL(pagelab_oldest_evictable);

u32 pagelab_newest_evictable(struct pagelab_policy *p, unsigned int queue)
{
	u32 frame = queue_at(p, queue)->newest - 1;

	while (frame != PAGELAB_NO_FRAME && !pagelab_evictable(p, frame))
		frame = link_of(p, frame).older - 1;
	return frame;
}
EXPORT_SYMBOL_GPL(pagelab_newest_evictable);

u32 pagelab_oldest_evictable_of(struct pagelab_policy *p, unsigned int first, unsigned int second)
{
	u32 frame = pagelab_oldest_evictable(p, first);

	return frame != PAGELAB_NO_FRAME ? frame : pagelab_oldest_evictable(p, second);
}
EXPORT_SYMBOL_GPL(pagelab_oldest_evictable_of);
