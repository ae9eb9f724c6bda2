// SPDX-License-Identifier: GPL-2.0
/*
 * Making sure that every task makes progress, and that one access counts once.
 * Both need a memory of each task's last faults.
 *
 * One instruction can need several pages at once, and with few frames each fault
 * can evict what the last one brought. A task that faults again on a recent page,
 * with its registers unchanged, is stuck in that way. It pins its recent pages,
 * which keeps them resident and mapped until it faults with other registers.
 *
 * A fault that drops mmap_lock is retried by the kernel. The task pins its page
 * meanwhile, and the retry finds the result here instead of counting a second time.
 */
#include <linux/ptrace.h>
#include <linux/sched/task_stack.h>
#include <linux/slab.h>

#include "access.h"
#include "compat.h"
#include "paging.h"

/* The instruction, its source and its destination can each cross a page boundary. */
#define RECENT_PAGES	6
/* A task that has made progress may never fault again, so its pins also end with time. */
#define PIN_TIME	(HZ / 10)
#define FORGET_TIME	HZ

struct recent_page {
	pgoff_t page;
	bool pinned;
};

struct pl_task {
	struct hlist_node by_pid;
	struct list_head by_age;
	pid_t pid;
	bool faulting;
	bool stuck;			/* its pins have to outlast a retry */
	bool will_retry;
	bool missed;			/* this and the result are for the retry */
	int result;
	unsigned long last_fault;
	u64 registers;			/* a digest of them, at the last fault */
	unsigned int nr_recent;
	struct recent_page recent[RECENT_PAGES];	/* oldest first */
};

/* The count of calls tells two read() calls with the same arguments from one that is stuck. */
static u64 digest_registers(void)
{
	const unsigned long *word = (const unsigned long *)task_pt_regs(current);
	u64 digest = pl_io_calls();
	unsigned int i;

#pragma GCC unroll 64
	for (i = 0; i < sizeof(struct pt_regs) / sizeof(*word); i++)
		digest = (digest + word[i]) * GOLDEN_RATIO_64;
	return digest;
}

static void pin(struct pl_paging *paging, struct recent_page *recent)
{
	struct pl_frame *f = pl_find_frame(&paging->pager, recent->page);

	/* A page that is loading cannot be pinned, since it vanishes if its read fails. */
	if (recent->pinned || !f || (f->flags & PL_F_LOADING) || f->task_pins == U8_MAX)
		return;
	recent->pinned = true;
	f->task_pins++;
	paging->tasks.pins++;
}

static void unpin(struct pl_paging *paging, struct recent_page *recent)
{
	if (!recent->pinned)
		return;
	recent->pinned = false;
	pl_find_frame(&paging->pager, recent->page)->task_pins--;
	paging->tasks.pins--;
}

static void unpin_all(struct pl_paging *paging, struct pl_task *task)
{
	unsigned int i;

	for (i = 0; i < task->nr_recent; i++)
		unpin(paging, &task->recent[i]);
}

static void forget(struct pl_paging *paging, struct pl_task *task)
{
	unpin_all(paging, task);
	hash_del(&task->by_pid);
	list_del(&task->by_age);
	kfree(task);
}

/* Nothing tells us when a task exits, so old records go whenever a new one is made. */
static struct pl_task *add_current_task(struct pl_paging *paging)
{
	struct pl_tasks *tasks = &paging->tasks;
	struct pl_task *task, *next;

	list_for_each_entry_safe(task, next, &tasks->by_age, by_age) {
		if (time_before(jiffies, task->last_fault + FORGET_TIME))
			break;
		if (!task->faulting)
			forget(paging, task);
	}

	task = kzalloc(sizeof(*task), GFP_KERNEL | __GFP_NOWARN);
	if (task) {
		task->pid = current->pid;
		hash_add(tasks->by_pid, &task->by_pid, task->pid);
		list_add_tail(&task->by_age, &tasks->by_age);
	}
	return task;
}

struct pl_task *pl_task_begin_fault(struct pl_paging *paging)
{
	struct pl_task *task;

	pl_assert_locked(paging);
	hash_for_each_possible(paging->tasks.by_pid, task, by_pid, current->pid)
		if (task->pid == current->pid)
			break;
	if (!task)
		task = add_current_task(paging);
	if (task)
		task->faulting = true;
	return task;
}

static struct recent_page *latest(struct pl_task *task)
{
	return &task->recent[task->nr_recent - 1];
}

bool pl_task_is_retry(struct pl_paging *paging, struct pl_task *task, struct pl_access *access,
		      int *result)
{
	pgoff_t page = access->page;
	u32 frame;

	if (!task->will_retry || latest(task)->page != page)
		return false;
	access->missed = task->missed;
	if (task->result < 0) {
		*result = task->result;
		return time_before(jiffies, task->last_fault + FORGET_TIME);
	}
	frame = pl_find_usable(paging, page);
	*result = frame;
	return frame != PAGELAB_NO_FRAME &&
	       !(pl_frame(paging->pager.table, frame)->flags & PL_F_UNTOUCHED);
}

void pl_task_note_page(struct pl_paging *paging, struct pl_task *task, pgoff_t page)
{
	struct recent_page now = { .page = page };
	u64 registers = digest_registers();
	unsigned int at, i;

	if (registers != task->registers) {
		if (paging->tasks.pins)
			unpin_all(paging, task);
		task->registers = registers;
		task->stuck = false;
		task->recent[0] = now;
		task->nr_recent = 1;
		return;
	}

	/*
	 * The registers also stay the same through a long system call that is making progress.
	 * So a task counts as stuck only when it comes back to a page.
	 */
	for (at = 0; at < task->nr_recent && task->recent[at].page != page; at++)
		;
	task->stuck = at < task->nr_recent;
	if (task->stuck) {
		for (i = 0; i < task->nr_recent; i++)
			pin(paging, &task->recent[i]);
		now = task->recent[at];
	} else if (at == RECENT_PAGES) {
		at = 0;
		unpin(paging, &task->recent[at]);
	} else {
		task->nr_recent++;
	}
	memmove(&task->recent[at], &task->recent[at + 1], (task->nr_recent - at - 1) * sizeof(now));
	*latest(task) = now;
}

void pl_task_end_fault(struct pl_paging *paging, struct pl_task *task,
		       const struct pl_access *access, int result)
{
	task->faulting = false;
	/* These two need not stand: the signal will have been handled, and the file may grow. */
	task->will_retry = access->retry_file && result != -ERESTARTSYS && result != -ENODATA;
	task->missed = access->missed;
	task->result = result;
	task->last_fault = jiffies;
	if (!list_is_last(&task->by_age, &paging->tasks.by_age))
		list_move_tail(&task->by_age, &paging->tasks.by_age);

	if (result >= 0 && (task->will_retry || task->stuck))
		pin(paging, latest(task));
	else
		unpin(paging, latest(task));
}

void pl_unpin_tasks(struct pl_paging *paging, bool all)
{
	struct pl_task *task;

	pl_assert_locked(paging);
	list_for_each_entry(task, &paging->tasks.by_age, by_age) {
		if (!paging->tasks.pins)
			break;
		if (all || (!task->faulting && time_after(jiffies, task->last_fault + PIN_TIME)))
			unpin_all(paging, task);
	}
}

void pl_forget_tasks(struct pl_paging *paging)
{
	struct pl_task *task, *next;

	list_for_each_entry_safe(task, next, &paging->tasks.by_age, by_age)
		forget(paging, task);
}

void pl_tasks_init(struct pl_tasks *tasks)
{
	hash_init(tasks->by_pid);
	INIT_LIST_HEAD(&tasks->by_age);
}

/* Only an open device has faults, and its last close has forgotten them all. */
void pl_tasks_exit(struct pl_tasks *tasks)
{
	WARN_ON_ONCE(!list_empty(&tasks->by_age));
}
