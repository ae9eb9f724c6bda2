/* SPDX-License-Identifier: GPL-2.0 */
/* A memory of each task's last faults, and the pages that a task has pinned. */
#ifndef PAGELAB_PAGING_TASKS_H
#define PAGELAB_PAGING_TASKS_H

#include <linux/hashtable.h>

struct pl_access;
struct pl_paging;
struct pl_task;

struct pl_tasks {
	DECLARE_HASHTABLE(by_pid, 6);
	struct list_head by_age;	/* the task that faulted longest ago comes first */
	unsigned int pins;		/* of all tasks together */
};

void pl_tasks_init(struct pl_tasks *tasks);
void pl_tasks_exit(struct pl_tasks *tasks);

/* The current task's record, which lasts until pl_task_end_fault(); NULL without memory. */
struct pl_task *pl_task_begin_fault(struct pl_paging *paging);
/* Whether this is the retry of a fault whose @result, a frame or an error, still stands. */
bool pl_task_is_retry(struct pl_paging *paging, struct pl_task *task, struct pl_access *access,
		      int *result);
/* For a fault that is no retry. If the task is stuck, this pins its recent pages. */
void pl_task_note_page(struct pl_paging *paging, struct pl_task *task, pgoff_t page);
/* If the kernel will retry the fault, this keeps its @result and pins its page until then. */
void pl_task_end_fault(struct pl_paging *paging, struct pl_task *task,
		       const struct pl_access *access, int result);

/* Unpins the pages of @all tasks, or else of those that have not faulted for a while. */
void pl_unpin_tasks(struct pl_paging *paging, bool all);
/* For the last close, when no task can be faulting. */
void pl_forget_tasks(struct pl_paging *paging);

#endif
