// SPDX-License-Identifier: GPL-2.0
/*
 * Reading pages. The task that wants a page copies it itself if the page cache has it. Any
 * other read is a worker's, because a task that blocks in the filesystem or in the block layer
 * cannot be killed. The task only waits for the result, and may abandon it.
 */
#include <linux/highmem.h>
#include <linux/slab.h>
#include <pagelab/trace.h>

#include "access.h"
#include "paging.h"
#include "workqueue.h"

/*
 * A read has to be finished exactly once: by the task, if it is still waiting when the data
 * arrives, and otherwise by a worker. Each side exchanges the state for its own value.
 * The side that does not get READ_PENDING back knows that the other was first, and finishes.
 */
enum { READ_PENDING, READ_COMPLETED, READ_ABANDONED };

struct read_request {
	struct pl_paging *paging;
	struct list_head node;		/* in its load, until it is submitted */
	struct work_struct work;
	struct pl_extent extent;
	atomic_t state;
	struct completion completed;
	struct kiocb iocb;
	atomic_t iocb_users;		/* of a direct read: its submitter and its completion */
	struct pl_load *waiter;		/* a task that wants the result of an abandoned read */
	long result;			/* bytes read, or an error */
	bool demand, for_write;		/* these and the time are for the tracepoint */
	u64 began_ns;

	struct bio_vec pages[];
};

void pl_load_init(struct pl_load *load)
{
	INIT_LIST_HEAD(&load->reads);
	load->copied = false;
	load->began_ns = trace_pagelab_miss_enabled() ? ktime_get_ns() : 0;
}

static noinline bool add_request(struct pl_paging *paging, struct pl_load *load, u64 first, u32 count)
{
	const struct pl_miss *miss = &load->miss;
	struct read_request *read;

	read = kmalloc(struct_size(read, pages, count), GFP_KERNEL | __GFP_NOWARN);
	if (!read)
		return false;
	read->paging = paging;
	read->waiter = NULL;
	read->extent = pl_extent_of_frames(paging, first, count, read->pages);
	atomic_set(&read->state, READ_PENDING);
	init_completion(&read->completed);
	read->demand = miss->demand && first == miss->page;
	read->for_write = miss->write;
	read->began_ns = load->began_ns;
	list_add_tail(&read->node, &load->reads);
	paging->reads.in_flight++;
	if (!paging->users.opens)
		pl_update_module_ref(paging);
	return true;
}

/* Copying one page takes less time than dropping the lock for it, and needs no request. */
bool pl_host_read(struct pl_pager *pager, struct pl_miss *miss, u64 first, u32 count)
{
	struct pl_load *load = container_of(miss, struct pl_load, miss);
	struct pl_paging *paging = pl_paging_of(pager);

	if (miss->demand && !miss->ahead && !miss->has_successor) {
		struct folio *folio = pl_frame(pager->table, miss->frame)->data;

		load->copied = pl_backing_copy_page(paging->backing, first, folio);
		if (load->copied) {
			flush_dcache_folio(folio);
			return true;
		}
	}
	return add_request(paging, load, first, count);
}

static void trace_miss(struct pl_paging *paging, pgoff_t page, bool write, u64 began_ns)
{
	if (trace_pagelab_miss_enabled())
		trace_pagelab_miss(paging->pager.id, page, write,
				   began_ns ? ktime_get_ns() - began_ns : 0);
}

static bool got_all_bytes(const struct read_request *read)
{
	return read->result >= (long)read->extent.bytes;
}

/* Tells the core how the read went, and frees it. */
static int finish_read(struct read_request *read)
{
	struct pl_paging *paging = read->paging;
	size_t tail = offset_in_page(read->extent.bytes);
	bool failed = !got_all_bytes(read);
	u32 i;

	pl_assert_locked(paging);
	/* Past the end of the file, the frame still has an earlier page's bytes. */
	if (tail)
		zero_user_segment(read->pages[read->extent.count - 1].bv_page, tail, PAGE_SIZE);
	/* Some CPUs would otherwise run the code of the frame's earlier page. */
	for (i = 0; i < read->extent.count; i++)
		flush_dcache_folio(page_folio(read->pages[i].bv_page));
	pl_read_done(&paging->pager, read->extent.first, read->extent.count, failed);
	if (read->demand && !failed)
		trace_miss(paging, read->extent.first, read->for_write, read->began_ns);
	if (read->waiter)
		read->waiter->result = failed ? -EIO : 0;
	paging->reads.in_flight--;
	if (!paging->users.opens)
		pl_update_module_ref(paging);
	pl_wake(paging);
	kfree(read);
	return failed ? -EIO : 0;
}

/* Returns false if nobody is waiting any more, and the read is left for a worker to finish. */
static bool hand_to_waiter(struct read_request *read)
{
	if (atomic_xchg(&read->state, READ_COMPLETED) != READ_PENDING)
		return false;
	complete(&read->completed);
	return true;
}

static void read_work(struct work_struct *work)
{
	struct read_request *read = container_of(work, struct read_request, work);
	struct pl_paging *paging = read->paging;

	if (!got_all_bytes(read))
		read->result = pl_backing_read(paging->backing, &read->extent) ?: LONG_MAX;
	if (hand_to_waiter(read))
		return;
	pl_lock(paging);
	finish_read(read);
	pl_wake_daemon(paging, false);
	pl_unlock(paging);
}

static void hand_to_worker(struct read_request *read, work_func_t function)
{
	INIT_WORK(&read->work, function);
	queue_work(read->paging->reads.workqueue, &read->work);
}

/* This is often called in an interrupt, so it cannot take the lock to finish the read. */
static void direct_read_completed(struct kiocb *iocb, long result)
{
	struct read_request *read = container_of(iocb, struct read_request, iocb);

	read->result = result;
	if (atomic_dec_and_test(&read->iocb_users) &&
	    (!got_all_bytes(read) || !hand_to_waiter(read)))
		hand_to_worker(read, read_work);
}

/*
 * The disk can answer before read_iter() has returned and stopped using the request.
 * So whichever of the two ends last passes the read on.
 */
static void start_read_work(struct work_struct *work)
{
	struct read_request *read = container_of(work, struct read_request, work);
	long result;

	atomic_set(&read->iocb_users, 2);
	result = pl_backing_start_read(read->paging->backing, &read->extent, &read->iocb,
				       direct_read_completed);
	if (result != -EIOCBQUEUED)
		read->result = result;
	else if (!atomic_dec_and_test(&read->iocb_users))
		return;
	read_work(work);
}

/* Returns whether the data is there already, as it is when the page cache had it. */
static bool submit(struct read_request *read)
{
	read->result = pl_backing_read_cached(read->paging->backing, &read->extent);
	if (got_all_bytes(read))
		return true;
	hand_to_worker(read, start_read_work);
	return false;
}

/* Returns false if the read has just completed after all, and the caller has to finish it. */
static bool abandon(struct read_request *read)
{
	if (atomic_xchg(&read->state, READ_ABANDONED) == READ_PENDING)
		return true;
	/* The other side may not have called complete() yet, and the read must outlive that. */
	wait_for_completion(&read->completed);
	return false;
}

/* The caller does not hold the lock. */
static void submit_and_abandon(struct pl_paging *paging, struct list_head *reads)
{
	struct read_request *read, *next;

	list_for_each_entry_safe(read, next, reads, node) {
		if (submit(read) || !abandon(read)) {
			pl_lock(paging);
			finish_read(read);
			pl_unlock(paging);
		}
		cond_resched();
	}
	INIT_LIST_HEAD(reads);
}

void pl_submit_reads(struct pl_paging *paging, struct pl_load *load)
{
	if (list_empty(&load->reads))
		return;
	pl_unlock(paging);
	submit_and_abandon(paging, &load->reads);
	pl_lock(paging);
}

/*
 * The read is slow, or the task was killed. From here on the task may be frozen, so it leaves
 * the read to a worker. Others who want the page then do not have to wait until it thaws.
 */
static int wait_for_slow_read(struct read_request *read, struct pl_load *load)
{
	struct pl_paging *paging = read->paging;

	if (!abandon(read))
		return finish_read(read);
	read->waiter = load;
	load->result = -EINPROGRESS;
	pl_wait_until(paging, load->result != -EINPROGRESS);
	if (load->result != -EINPROGRESS)
		return load->result;
	read->waiter = NULL;
	return -EINTR;
}

static noinline int submit_and_wait(struct pl_paging *paging, struct pl_load *load,
				    struct pl_access *access)
{
	struct read_request *read = list_first_entry(&load->reads, struct read_request, node);
	bool completed;

	list_del(&read->node);
	pl_unlock(paging);

	/* A copy from the page cache is quicker than a retry, so the fault keeps its lock for it. */
	completed = submit(read);
	submit_and_abandon(paging, &load->reads);
	if (!completed) {
		pl_drop_fault_lock(access);
		completed = wait_for_completion_killable_timeout(&read->completed, PL_FREEZE_DELAY) > 0;
	}

	pl_lock(paging);
	access->missed = true;
	return completed ? finish_read(read) : wait_for_slow_read(read, load);
}

int pl_submit_reads_and_wait(struct pl_paging *paging, struct pl_load *load,
			     struct pl_access *access)
{
	if (!list_empty(&load->reads))
		return submit_and_wait(paging, load, access);
	/* With no reads, the page was copied, or else rescued from the page buffer, which is no miss. */
	if (load->copied) {
		access->missed = true;
		pl_read_done(&paging->pager, access->page, 1, false);
		trace_miss(paging, access->page, access->write, load->began_ns);
	}
	return 0;
}

int pl_reads_init(struct pl_reads *reads, unsigned int number)
{
	reads->workqueue = pl_alloc_io_workqueue(number, "read");
	return reads->workqueue ? 0 : -ENOMEM;
}

void pl_reads_exit(struct pl_reads *reads)
{
	destroy_workqueue(reads->workqueue);
}
