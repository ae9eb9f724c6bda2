// SPDX-License-Identifier: GPL-2.0
/*
 * Forward progress, and one count for one access. Both need a memory of each
 * task's last faults.
 *
 * One instruction can need several pages at once, and with few frames each
 * fault can take away what the last one brought. A task that faults again on a
 * recent page with its registers unchanged is stuck: it claims its recent pages,
 * which keeps them resident and mapped until it faults with other registers.
 *
 * A fault that drops mmap_lock is retried. The task claims its page meanwhile,
 * and the retry finds the outcome here rather than count a second time.
 */
#include <linux/ptrace.h>
#include <linux/sched/task_stack.h>
#include <linux/slab.h>

#include "device.h"

/* The instruction, its source and its destination can each cross a boundary. */
#define RECENT_PAGES	6
/* A task that has got on may never fault again to say so. */
#define CLAIM_TIME	(HZ / 10)
#define FORGET_TIME	HZ

struct pl_recent {
	pgoff_t page;
	bool claimed;
};

struct pl_task {
	struct hlist_node hash;
	struct list_head by_age;
	pid_t pid;
	bool faulting;
	bool stuck;			/* its claims are for more than a retry */
	bool will_retry;
	int result;			/* for the retry */
	unsigned long last_fault;
	u64 registers;
	unsigned int nr_recent;
	struct pl_recent recent[RECENT_PAGES];	/* the latest last */
};

static u64 digest_registers(void)
{
	const unsigned long *word = (const unsigned long *)task_pt_regs(current);
	u64 digest = pl_io_calls();
	unsigned int i;

	for (i = 0; i < sizeof(struct pt_regs) / sizeof(*word); i++)
		digest = (digest + word[i]) * GOLDEN_RATIO_64;
	return digest;
}

static void claim(struct pl_device *dev, struct pl_recent *recent)
{
	struct pl_frame *f = pl_find_frame(&dev->pager, recent->page);

	/* A loading page can still vanish, if its read fails. */
	if (recent->claimed || !f || (f->flags & PL_F_LOADING) || f->task_pins == U8_MAX)
		return;
	recent->claimed = true;
	f->task_pins++;
	dev->claims++;
}

static void release(struct pl_device *dev, struct pl_recent *recent)
{
	if (!recent->claimed)
		return;
	recent->claimed = false;
	pl_find_frame(&dev->pager, recent->page)->task_pins--;
	dev->claims--;
}

static void release_all(struct pl_device *dev, struct pl_task *task)
{
	unsigned int i;

	for (i = 0; i < task->nr_recent; i++)
		release(dev, &task->recent[i]);
}

static void forget(struct pl_device *dev, struct pl_task *task)
{
	release_all(dev, task);
	hash_del(&task->hash);
	list_del(&task->by_age);
	kfree(task);
}

static struct pl_task *meet_task(struct pl_device *dev)
{
	struct pl_task *task, *next;

	list_for_each_entry_safe(task, next, &dev->tasks_by_age, by_age) {
		if (time_before(jiffies, task->last_fault + FORGET_TIME))
			break;
		if (!task->faulting)
			forget(dev, task);
	}

	task = kzalloc(sizeof(*task), GFP_KERNEL | __GFP_NOWARN);
	if (task) {
		task->pid = current->pid;
		hash_add(dev->tasks, &task->hash, task->pid);
		list_add_tail(&task->by_age, &dev->tasks_by_age);
	}
	return task;
}

/* The current task's record, which lasts until pl_task_leave(); NULL without memory. */
struct pl_task *pl_task_enter(struct pl_device *dev)
{
	struct pl_task *task;

	pl_assert_locked(dev);
	hash_for_each_possible(dev->tasks, task, hash, current->pid)
		if (task->pid == current->pid)
			break;
	if (!task)
		task = meet_task(dev);
	if (task)
		task->faulting = true;
	return task;
}

static struct pl_recent *latest(struct pl_task *task)
{
	return &task->recent[task->nr_recent - 1];
}

/* Whether this is a retry whose outcome still stands: a frame, or an error. */
bool pl_task_resumes(struct pl_device *dev, struct pl_task *task, pgoff_t page, int *result)
{
	const struct pl_frame *f;

	if (!task->will_retry || latest(task)->page != page)
		return false;
	if (task->result < 0) {
		*result = task->result;
		return time_before(jiffies, task->last_fault + FORGET_TIME);
	}
	f = pl_find_frame(&dev->pager, page);
	*result = pl_find(&dev->pager, page);
	return f && !(f->flags & (PL_F_LOADING | PL_F_UNTOUCHED));
}

void pl_task_faults(struct pl_device *dev, struct pl_task *task, pgoff_t page)
{
	struct pl_recent now = { .page = page };
	u64 registers = digest_registers();
	unsigned int at, i;

	if (registers != task->registers) {
		release_all(dev, task);
		task->registers = registers;
		task->nr_recent = 0;
	}

	/* Registers stay the same through a whole system call: only a repeat tells. */
	for (at = 0; at < task->nr_recent && task->recent[at].page != page; at++)
		;
	task->stuck = at < task->nr_recent;
	if (task->stuck) {
		for (i = 0; i < task->nr_recent; i++)
			claim(dev, &task->recent[i]);
		now = task->recent[at];
	} else if (at == RECENT_PAGES) {
		at = 0;
		release(dev, &task->recent[at]);
	} else {
		task->nr_recent++;
	}
	memmove(&task->recent[at], &task->recent[at + 1], (task->nr_recent - at - 1) * sizeof(now));
	*latest(task) = now;
}

void pl_task_leave(struct pl_device *dev, struct pl_task *task, int result, bool retries)
{
	task->faulting = false;
	task->will_retry = retries;
	task->result = result;
	task->last_fault = jiffies;
	list_move_tail(&task->by_age, &dev->tasks_by_age);

	if (result >= 0 && (retries || task->stuck))
		claim(dev, latest(task));
	else
		release(dev, latest(task));
}

void pl_expire_claims(struct pl_device *dev, bool all)
{
	struct pl_task *task;

	pl_assert_locked(dev);
	list_for_each_entry(task, &dev->tasks_by_age, by_age) {
		if (!dev->claims)
			break;
		if (all || (!task->faulting && time_after(jiffies, task->last_fault + CLAIM_TIME)))
			release_all(dev, task);
	}
}

/* At the last close, when no task can be faulting. */
void pl_forget_tasks(struct pl_device *dev)
{
	struct pl_task *task, *next;

	list_for_each_entry_safe(task, next, &dev->tasks_by_age, by_age)
		forget(dev, task);
}
