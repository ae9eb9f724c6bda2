// SPDX-License-Identifier: GPL-2.0
/* Bringing pages in: the one that was missed, and those that may follow it. */
#include "evict.h"
#include "load.h"
#include "shadow.h"
#include "working_set.h"

#define SEQUENTIAL_READAHEAD	31U
/* While the table is over its limit, a miss evicts up to this many more pages than it needs. */
#define EXTRA_VICTIMS		8
/*
 * A victim may turn out to be in use, or another miss may take its frame. After this many of
 * the first a miss borrows a frame, and after this many of the second it takes only clean pages.
 */
#define SETBACKS		4

void pl_learn(struct pl_pager *pager, u64 page)
{
	u32 entries = pager->setting[PL_SET_CORRELATION];

	if (!entries)
		return;
	if (pager->has_last_wanted) {
		pl_history_take(&pager->successors, pager->last_wanted, NULL);
		pl_history_add(&pager->successors, 0, pager->last_wanted, page, entries);
	}
	pager->last_wanted = page;
	pager->has_last_wanted = true;
}

static bool absent(const struct pl_pager *pager, u64 page)
{
	return pl_find(pager, page) == PAGELAB_NO_FRAME && !pl_history_find(&pager->buffer, page);
}

static void begin(struct pl_pager *pager, struct pl_miss *miss, u64 page)
{
	*miss = (struct pl_miss){
		.pager = pager,
		.page = page,
		.arrival.key = pl_key(pager, page),
	};
}

static void look_ahead(struct pl_miss *miss, u64 pages)
{
	const struct pl_pager *pager = miss->pager;

	pages = min(pages, pager->last_page - miss->page);
	miss->ahead = min_t(u64, pages, pager->table->policy.limit - 1);
}

void pl_begin_miss(struct pl_pager *pager, struct pl_miss *miss, u64 page, bool write,
		   enum pl_advice advice)
{
	u32 readahead = pager->setting[PL_SET_READAHEAD];
	const struct pl_memory *next;

	begin(pager, miss, page);
	miss->demand = true;
	miss->write = write;
	if (advice == PL_RANDOM || pl_history_find(&pager->buffer, page))
		return;

	look_ahead(miss, advice == PL_SEQUENTIAL ? max(readahead, SEQUENTIAL_READAHEAD) : readahead);
	next = pl_history_find(&pager->successors, page);
	if (next && next->value - page > miss->ahead && next->value <= pager->last_page &&
	    miss->ahead + 1 < pager->table->policy.limit) {
		miss->successor = next->value;
		miss->has_successor = true;
	}
}

void pl_begin_preload(struct pl_pager *pager, struct pl_miss *miss, u64 first, u64 count)
{
	begin(pager, miss, first);
	look_ahead(miss, count - 1);
}

static u32 frames_needed(const struct pl_miss *miss)
{
	u32 needed = miss->demand, i;

	for (i = miss->demand; i <= miss->ahead; i++)
		needed += absent(miss->pager, miss->page + i);
	return needed + (miss->has_successor && absent(miss->pager, miss->successor));
}

/* Tells the policy of the miss once, and again if a new policy took over while the miss waited. */
static void tell_policy(struct pl_miss *miss)
{
	struct pl_table *table = miss->pager->table;

	table->caller = miss->pager;
	if (!miss->demand || (miss->told == table && miss->told_epoch == table->epoch))
		return;
	miss->told = table;
	miss->told_epoch = table->epoch;
	miss->arrival.note = 0;
	/* Until its first look, all hits on a new page pass for the access that loaded it. */
	pagelab_recheck(&table->policy, table->order.last_missed - 1);
	if (table->shadows)
		pl_shadows_reference(table->shadows, miss->arrival.key);
	if (table->ops->miss)
		table->ops->miss(&table->policy, &miss->arrival);
}

enum pl_room pl_make_room(struct pl_miss *miss)
{
	struct pl_pager *pager = miss->pager;
	struct pl_table *table = pager->table;
	const struct pagelab_policy *p = &table->policy;
	u32 needed = miss->needed ?: frames_needed(miss), setbacks = 0;

	miss->needed = needed;
	if (miss->waiting && pl_table_find(table, miss->victim) == PAGELAB_NO_FRAME)
		miss->evicted++;
	miss->waiting = false;
	tell_policy(miss);
	if (miss->waits > needed + SETBACKS || (miss->waits && pager->failed))
		miss->clean_only = true;

	while (p->resident + needed > p->limit && miss->evicted < needed + EXTRA_VICTIMS &&
	       setbacks < SETBACKS) {
		u32 frame = pl_choose_victim(pager, miss);

		if (frame == PAGELAB_NO_FRAME)
			break;
		miss->victim = pl_frame(table, frame)->key;
		switch (pl_evict(table, frame)) {
		case PL_GONE:
			miss->evicted++;
			break;
		case PL_LEAVING:
			if (!miss->waits++ && miss->demand)
				pager->count[PL_WRITE_WAITS]++;
			miss->waiting = true;
			return PL_WAIT;
		case PL_STAYS:
			setbacks++;
			break;
		}
	}

	/* While a lowered limit is being met, a miss that has freed a frame may take it. */
	if (miss->demand && p->resident >= p->limit + (PL_MAX_BORROWED << miss->urgent) &&
	    (!miss->evicted || pager->failed)) {
		miss->evicted = 0;
		miss->waits = 0;
		miss->clean_only = false;
		miss->neighbours_clean_only = false;
		return PL_FULL;
	}
	return PL_READY;
}

struct pl_pager *pl_leaving_victims_owner(const struct pl_miss *miss)
{
	const struct pl_table *table = miss->pager->table;
	u32 frame = pl_table_find(table, miss->victim);

	if (frame == PAGELAB_NO_FRAME || !(pl_frame(table, frame)->flags & PL_F_LEAVING))
		return NULL;
	return pl_owner(table, frame);
}

static void insert(struct pl_pager *pager, u64 page, void *data, u16 flags,
		   const struct pagelab_arrival *arrival)
{
	u32 last_used = pl_note_return(pager, page);
	struct pl_frame contents = {
		.key = arrival->key,
		.data = data,
		.last_used = arrival->prefetched ? last_used : pager->clock,
		.flags = flags | (arrival->prefetched ? PL_F_UNTOUCHED : PL_F_REFERENCED),
		.owner = pager->id,
	};
	u32 frame = pl_table_insert(pager->table, &contents, arrival);

	pl_remeasure(pager, frame, 1);
	if (!arrival->prefetched)
		pager->table->order.last_missed = frame + 1;
}

static bool insert_loading(struct pl_pager *pager, u64 page, const struct pagelab_arrival *arrival)
{
	void *data;

	pl_trim_buffer(pager, 1);
	if (pl_table_reserve(pager->table, 1) || !pl_host_alloc_page(pager, page, &data))
		return false;
	insert(pager, page, data, PL_F_LOADING, arrival);
	return true;
}

/* A prefetch never borrows a frame. */
static bool load_early(struct pl_pager *pager, u64 page)
{
	struct pagelab_arrival arrival = { .key = pl_key(pager, page), .prefetched = true };
	const struct pagelab_policy *p = &pager->table->policy;

	return p->resident < p->limit && absent(pager, page) &&
	       insert_loading(pager, page, &arrival);
}

static void abandon(struct pl_pager *pager, u64 first, u32 count)
{
	while (count--) {
		u32 frame = pl_find(pager, first + count);
		void *data = pl_frame(pager->table, frame)->data;

		pl_remeasure(pager, frame, -1);
		pl_table_remove(pager->table, frame, false);
		pl_host_free_page(pager, data);
	}
}

static bool start_read(struct pl_miss *miss, u64 first, u32 count)
{
	if (pl_host_read(miss->pager, miss, first, count))
		return true;
	abandon(miss->pager, first, count);
	return false;
}

/* Extends a run of @count loading pages from offset @at of the miss; returns its length. */
static u32 extend_run(struct pl_miss *miss, u32 at, u32 count)
{
	while (at + count <= miss->ahead && count < PL_MAX_IO_PAGES &&
	       load_early(miss->pager, miss->page + at + count))
		count++;
	return count;
}

static int rescue(struct pl_miss *miss)
{
	struct pl_pager *pager = miss->pager;
	u64 kept = 0;

	if (pl_table_reserve(pager->table, 1))
		return -ENOMEM;
	pl_history_take(&pager->buffer, miss->page, &kept);
	insert(pager, miss->page, pl_kept_data(kept), kept & PL_KEPT_WRITTEN ? PL_F_WRITTEN : 0,
	       &miss->arrival);
	pager->count[PL_RESIDENT]++;
	pl_count(pager, PL_RESCUES, miss->page, miss->write);
	return 0;
}

int pl_admit(struct pl_miss *miss)
{
	struct pl_pager *pager = miss->pager;
	u32 at = 0, count;

	if (miss->demand) {
		if (pl_history_find(&pager->buffer, miss->page))
			return rescue(miss);
		if (!insert_loading(pager, miss->page, &miss->arrival))
			return -ENOMEM;
		miss->frame = pager->table->order.last_missed - 1;
		at = extend_run(miss, 0, 1);
		if (!start_read(miss, miss->page, at))
			return -ENOMEM;
		pl_learn(pager, miss->page);
	}

	for (; at <= miss->ahead; at += max(count, 1U)) {
		count = extend_run(miss, at, 0);
		if (count)
			start_read(miss, miss->page + at, count);
	}
	if (miss->has_successor && load_early(pager, miss->successor))
		start_read(miss, miss->successor, 1);
	return 0;
}

void pl_read_done(struct pl_pager *pager, u64 first, u32 count, bool failed)
{
	u32 i;

	pager->count[PL_READ_IOS]++;
	if (failed) {
		pager->count[PL_IO_ERRORS]++;
		abandon(pager, first, count);
		return;
	}

	for (i = 0; i < count; i++) {
		struct pl_frame *f = pl_find_frame(pager, first + i);

		f->flags &= ~PL_F_LOADING;
		pager->count[f->flags & PL_F_UNTOUCHED ? PL_PREFETCHED : PL_MISSES]++;
	}
	pager->count[PL_RESIDENT] += count;
}
