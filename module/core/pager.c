// SPDX-License-Identifier: GPL-2.0
/* A pager's life, its hits and its counters. */
#include "allocation.h"
#include "evict.h"
#include "load.h"
#include "shadow.h"
#include "working_set.h"

int pl_pager_init(struct pl_pager *pager, u8 id, const struct pagelab_policy_ops *ops)
{
	unsigned int i;

	pager->id = id;
	pager->table = &pager->own_table;
	pager->own_table.sole_owner = pager;
	pager->own_table.caller = pager;
	for (i = 0; i < PL_NR_SETTINGS; i++)
		pager->setting[i] = pl_settings[i].initial;
	pl_pager_reshare(pager);
	return pl_table_start(pager->table, ops);
}

static void clear_histories(struct pl_pager *pager)
{
	pl_empty_buffer(pager);
	pl_history_clear(&pager->successors);
	pl_history_clear(&pager->departed);
	pager->has_last_wanted = false;
	pager->saved_pages = 0;
}

void pl_pager_destroy(struct pl_pager *pager)
{
	clear_histories(pager);
	pl_table_destroy(&pager->own_table);
}

int pl_pager_forget(struct pl_pager *pager)
{
	u64 resident = pager->count[PL_RESIDENT], dirty = pager->count[PL_DIRTY];
	int err = pl_table_restart(&pager->own_table);

	if (err)
		return err;
	clear_histories(pager);
	memset(pager->count, 0, sizeof(pager->count));
	pager->count[PL_RESIDENT] = resident;
	pager->count[PL_MISSES] = resident;
	pager->count[PL_DIRTY] = dirty;
	pager->count[PL_DIRTIED] = dirty;
	pager->misses_at_tick = resident;
	pager->misses_at_pool_tick = resident;
	return 0;
}

void pl_pager_set_share(struct pl_pager *pager, u32 share, u32 most_buffered)
{
	pager->share = share;
	pager->buffer_size = min(pager->setting[PL_SET_PAGE_BUFFER], most_buffered);
	pager->own_table.policy.limit = share - pager->buffer_size;
	if (pager->buffer_size)
		pl_trim_buffer(pager, 0);
	else
		pl_empty_buffer(pager);
}

void pl_pager_reshare(struct pl_pager *pager)
{
	u32 frames = pager->setting[PL_SET_FRAMES];

	if (pager->pool)
		pl_pool_allocate(pager->pool);
	else
		pl_pager_set_share(pager, frames, frames - 1);
}

u32 pl_next_owned(const struct pl_pager *pager, const struct pl_set *set, u32 from)
{
	u32 frame = pl_set_next(set, from);

	while (frame != PL_SET_END && pl_frame(pager->table, frame)->owner != pager->id)
		frame = pl_set_next(set, frame + 1);
	return frame;
}

void pl_reference(struct pl_pager *pager, u32 frame, bool write)
{
	struct pl_table *table = pager->table;
	struct pl_frame *f = pl_frame(table, frame);
	struct pl_pager *caller = table->caller;
	unsigned int missed = 0;

	if (f->flags & PL_F_UNTOUCHED) {
		pager->count[PL_PREFETCH_HITS]++;
		pl_learn(pager, pl_page_of(f));
	}
	f->flags = (f->flags & ~PL_F_UNTOUCHED) | PL_F_REFERENCED;
	pl_remeasure(pager, frame, -1);
	f->last_used = pager->clock;
	pl_remeasure(pager, frame, 1);
	pl_count(pager, PL_HITS, pl_page_of(f), write);

	/* This may be the result of a look, from an operation that is about another page. */
	if (table->shadows) {
		missed = table->shadows->missed;
		pl_shadows_reference(table->shadows, f->key);
	}
	if (table->ops->reference) {
		table->caller = pager;
		table->nested_references++;
		table->ops->reference(&table->policy, frame);
		table->nested_references--;
		table->caller = caller;
	}
	if (table->shadows)
		table->shadows->missed = missed;
}

void pl_read_counters(const struct pl_pager *pager, u64 *values)
{
	const struct pagelab_policy *p = &pager->table->policy;
	u32 within = min(p->resident, p->limit);

	memcpy(values, pager->count, sizeof(pager->count));
	values[PL_BORROWED] = p->resident - within;
	values[PL_FREE] = p->limit - within + pager->buffer_size;
	values[PL_BUFFERED] = pager->buffer.length;
	values[PL_SHARE] = pager->share;
}
