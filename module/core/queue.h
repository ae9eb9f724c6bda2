/* SPDX-License-Identifier: GPL-2.0 */
/* The policy API's queues. What policies call is in <pagelab/policy.h>. */
#ifndef PAGELAB_QUEUE_H
#define PAGELAB_QUEUE_H

#include "table.h"

/* Takes the frame out of whichever of the @queues it is in, if any. */
static inline void pl_unlink(struct pl_link *links, struct pl_list *queues, u32 frame)
{
	struct pl_link link = links[frame];
	struct pl_list *queue;

	if (!link.queue)
		return;
	queue = &queues[link.queue - 1];
	*(link.older ? &links[link.older - 1].newer : &queue->oldest) = link.newer;
	*(link.newer ? &links[link.newer - 1].older : &queue->newest) = link.older;
	queue->length--;
	links[frame] = (struct pl_link){};
}

/* Makes it the newest of one of them. */
static inline void pl_relink(struct pl_link *links, struct pl_list *queues, unsigned int queue,
			     u32 frame)
{
	struct pl_list *into = &queues[queue];
	u32 older;

	pl_unlink(links, queues, frame);
	older = into->newest;
	links[frame] = (struct pl_link){ .older = older, .queue = queue + 1 };
	*(older ? &links[older - 1].newer : &into->oldest) = frame + 1;
	into->newest = frame + 1;
	into->length++;
}

#endif
