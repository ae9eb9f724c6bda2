// SPDX-License-Identifier: GPL-2.0
/*
 * Hearing of memory errors as soon as the kernel does. A poisoned frame stays mapped until we
 * retire it, and a program that touches it meanwhile is killed even if the page was clean.
 *
 * The kernel tells a page's owner nothing, but it has a tracepoint. Without that, a frame is
 * retired only when it next faults or is written.
 */
#include <linux/tracepoint.h>

#include "devices.h"
#include "memory_errors.h"

#define RETRY_DELAY (HZ / 20)

static struct tracepoint *failure_event;

static void retire_everywhere(struct work_struct *work);

static DECLARE_DELAYED_WORK(retirement, retire_everywhere);

static void retire(struct pl_device *dev, void *unused)
{
	struct pl_paging *paging = &dev->paging;

	pl_lock(paging);
	/* A device with no file may have been removed, and then has no frame table. */
	if (paging->backing && !pl_retire_poisoned_frames(paging))
		queue_delayed_work(system_highpri_wq, &retirement, RETRY_DELAY);
	pl_unlock(paging);
}

/* Errors are rare, so it is cheaper to search all frames than to keep an index of them. */
static void retire_everywhere(struct work_struct *work)
{
	pl_visit_devices(retire, NULL);
}

/* A probe cannot sleep, and so cannot take a device's lock. */
static void on_failure(void *unused, unsigned long pfn, int type, int result)
{
	mod_delayed_work(system_highpri_wq, &retirement, 0);
}

static void find_event(struct tracepoint *event, void *unused)
{
	if (!strcmp(event->name, "memory_failure_event"))
		failure_event = event;
}

int pl_memory_errors_init(void)
{
	if (!IS_ENABLED(CONFIG_TRACEPOINTS))
		return 0;
	for_each_kernel_tracepoint(find_event, NULL);
	return failure_event ? tracepoint_probe_register(failure_event, on_failure, NULL) : 0;
}

void pl_memory_errors_exit(void)
{
	if (!IS_ENABLED(CONFIG_TRACEPOINTS) || !failure_event)
		return;
	tracepoint_probe_unregister(failure_event, on_failure, NULL);
	tracepoint_synchronize_unregister();
	cancel_delayed_work_sync(&retirement);
}
