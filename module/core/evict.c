// SPDX-License-Identifier: GPL-2.0
/* Evicting pages: for a miss, for a lower limit, or to keep frames free. */
#include "clean.h"
#include "evict.h"
#include "load.h"
#include "shadow.h"
#include "working_set.h"

/* The page buffer can run over its size by the victims of a few misses. */
#define BUFFER_SLACK	16
#define RECLAIM_BATCH	64
#define WRITES_AT_ONCE	32
#define VICTIM_RECHECKS	32

static bool movable(const struct pl_table *table, u32 frame)
{
	const struct pl_frame *f = pl_frame(table, frame);

	return !(f->flags & (PL_F_LOADING | PL_F_LEAVING | PL_F_FAILED)) && !f->task_pins &&
	       !pl_host_page_pinned(pl_owner(table, frame), frame);
}

static bool spared_by(const struct pl_miss *miss, const struct pl_frame *f)
{
	bool own = f->owner == miss->pager->id;

	if ((miss->clean_only || (miss->neighbours_clean_only && !own)) &&
	    (f->flags & (PL_F_DIRTY | PL_F_WRITING)))
		return true;
	return own && (pl_page_of(f) - miss->page <= miss->ahead ||
		       (miss->has_successor && pl_page_of(f) == miss->successor));
}

static bool evictable(const struct pl_table *table, u32 frame)
{
	const struct pl_pager *owner;

	if (!pl_in_use(table, frame))
		return false;
	/* When a shadow chooses for the real table, the real page has to be evictable. */
	if (table->shadow_of) {
		const struct pl_shadows *shadows = table->shadow_of;

		if (!shadows->choosing)
			return true;
		frame = pl_table_find(shadows->real, pl_frame(table, frame)->key);
		table = shadows->real;
	}
	if (frame == PAGELAB_NO_FRAME || !movable(table, frame))
		return false;
	if (table->miss && spared_by(table->miss, pl_frame(table, frame)))
		return false;
	owner = pl_owner(table, frame);
	return owner == table->caller ||
	       owner->count[PL_RESIDENT] > owner->setting[PL_SET_MIN_FRAMES];
}

bool pagelab_evictable(struct pagelab_policy *p, u32 frame)
{
	struct pl_table *table = pl_table_of(p);

	if (!evictable(table, frame))
		return false;
	table->order.last_evictable = frame + 1;
	return true;
}
EXPORT_SYMBOL_GPL(pagelab_evictable);

static u32 fall_back(struct pl_table *table)
{
	struct pagelab_policy *p = &table->policy;
	u32 step, frame;

	for (step = 0; step < p->resident; step++) {
		frame = pagelab_next_frame(p, table->fallback_hand);
		if (frame == PAGELAB_NO_FRAME)
			frame = pagelab_next_frame(p, 0);
		table->fallback_hand = frame + 1;
		if (pagelab_evictable(p, frame)) {
			table->caller->count[PL_FALLBACKS]++;
			return frame;
		}
	}
	return PAGELAB_NO_FRAME;
}

/* Asks again while a look shows the victim in use. The policy may have just looked by itself. */
static u32 ask_policy(struct pl_table *table, const struct pagelab_arrival *arrival)
{
	u32 frame, rechecks = 0;

	do {
		table->order.last_looked_at = 0;
		frame = table->ops->victim(&table->policy, arrival);
	} while (rechecks++ < VICTIM_RECHECKS && table->order.last_looked_at != frame + 1 &&
		 pagelab_recheck(&table->policy, frame));
	return frame;
}

u32 pl_choose_victim(struct pl_pager *pager, const struct pl_miss *miss)
{
	static const struct pagelab_arrival nobody;
	struct pl_table *table = pager->table;
	u32 frame;

	if (!table->policy.resident)
		return PAGELAB_NO_FRAME;
	table->caller = pager;
	table->miss = miss;
	table->may_write = true;
	table->order.last_evictable = 0;
	frame = ask_policy(table, miss ? &miss->arrival : &nobody);
	table->may_write = false;
	/* Most policies have just asked this themselves. */
	if (frame == PAGELAB_NO_FRAME ||
	    (table->order.last_evictable != frame + 1 && !pagelab_evictable(&table->policy, frame)))
		frame = fall_back(table);
	table->miss = NULL;
	return frame;
}

static void drop_buffered(struct pl_pager *pager, struct pl_memory *entry)
{
	pl_host_free_page(pager, pl_kept_data(entry->value));
	pl_history_remove(&pager->buffer, entry);
}

static void drop_oldest_buffered(struct pl_pager *pager)
{
	drop_buffered(pager, pl_history_oldest(&pager->buffer));
}

void pl_trim_buffer(struct pl_pager *pager, u32 arriving)
{
	const struct pagelab_policy *p = &pager->table->policy;
	u32 unused = p->limit - min(p->limit, p->resident + arriving);

	while (pager->buffer.length > pager->buffer_size + unused)
		drop_oldest_buffered(pager);
}

void pl_empty_buffer(struct pl_pager *pager)
{
	while (pager->buffer.length)
		drop_oldest_buffered(pager);
	pl_history_clear(&pager->buffer);
}

void pl_drop_buffered(struct pl_pager *pager, u64 first, u64 last)
{
	struct pl_memory *entry, *next;

	for (entry = pl_history_oldest(&pager->buffer); entry; entry = next) {
		next = pl_history_at(&pager->buffer, entry->newer);
		if (entry->key >= first && entry->key <= last)
			drop_buffered(pager, entry);
	}
}

static bool keep_in_buffer(struct pl_pager *pager, const struct pl_frame *f)
{
	u64 kept = (unsigned long)f->data | (f->flags & PL_F_WRITTEN ? PL_KEPT_WRITTEN : 0);
	u32 bound = pager->buffer_size + BUFFER_SLACK;

	if (!pager->buffer_size || pager->suspended)
		return false;
	while (!pl_history_make_room(&pager->buffer, bound)) {
		if (!pager->buffer.length)
			return false;
		drop_oldest_buffered(pager);
	}
	pl_history_add(&pager->buffer, 0, pl_page_of(f), kept, bound);
	return true;
}

static void remove_page(struct pl_pager *pager, u32 frame, bool keep)
{
	struct pl_frame f = *pl_frame(pager->table, frame);

	pl_table_remove(pager->table, frame, true);
	pl_remeasure(pager, frame, -1);
	pl_note_departure(pager, &f);
	pager->count[PL_RESIDENT]--;
	pl_count(pager, PL_EVICTIONS, pl_page_of(&f), false);
	if (!keep || !keep_in_buffer(pager, &f))
		pl_host_free_page(pager, f.data);
}

enum pl_eviction pl_evict(struct pl_table *table, u32 frame)
{
	struct pl_pager *pager = pl_owner(table, frame);
	struct pl_frame *f = pl_frame(table, frame);

	if (!movable(table, frame))
		return PL_STAYS;
	if (!(f->flags & (PL_F_DIRTY | PL_F_WRITING))) {
		if (!pl_host_unmap(pager, frame))
			return PL_STAYS;
		if (!(f->flags & PL_F_DIRTY)) {
			remove_page(pager, frame, true);
			return PL_GONE;
		}
	}

	if (!(f->flags & PL_F_WRITING) && !pl_write(pager, frame, true))
		return PL_STAYS;
	f->flags |= PL_F_LEAVING;
	table->leaving++;
	return PL_LEAVING;
}

void pl_discard(struct pl_pager *pager, u32 frame)
{
	u16 flags = pl_frame(pager->table, frame)->flags;

	if (flags & PL_F_DIRTY) {
		pager->count[PL_DIRTY]--;
		pager->count[PL_DIRTIED]--;
	}
	pager->failed -= !!(flags & PL_F_FAILED);
	remove_page(pager, frame, false);
}

void pl_evict_all(struct pl_pager *pager)
{
	u32 frame;

	pl_for_each_owned(pager, used, frame)
		pl_evict(pager->table, frame);
	pl_empty_buffer(pager);
}

static u32 below_limit(const struct pl_pager *pager, enum pl_setting watermark)
{
	u32 limit = pager->table->policy.limit;

	return limit - min(pager->setting[watermark], limit - 1);
}

static u32 staying(const struct pl_table *table)
{
	return table->policy.resident - table->leaving;
}

static bool daemon_awake(const struct pl_pager *pager)
{
	return pager->setting[PL_SET_LOW_WATERMARK] &&
	       (pager->table->refilling ||
		staying(pager->table) > below_limit(pager, PL_SET_LOW_WATERMARK));
}

bool pl_wants_reclaim(const struct pl_pager *pager)
{
	return staying(pager->table) > pager->table->policy.limit || daemon_awake(pager) ||
	       (pager->suspended && pager->count[PL_RESIDENT]);
}

bool pl_reclaim(struct pl_pager *pager, bool hurry)
{
	struct pl_table *table = pager->table;
	u32 before, target = table->policy.limit, batch = RECLAIM_BATCH;

	before = staying(table);
	if (pager->suspended)
		pl_evict_all(pager);
	table->refilling = daemon_awake(pager);
	if (table->refilling) {
		target = below_limit(pager, PL_SET_HIGH_WATERMARK);
		hurry = true;
	}

	while (staying(table) > target && table->leaving < (hurry ? WRITES_AT_ONCE : 1) && batch--) {
		u32 frame = pl_choose_victim(pager, NULL);

		if (frame == PAGELAB_NO_FRAME || pl_evict(table, frame) == PL_STAYS)
			break;
	}
	if (staying(table) <= target)
		table->refilling = false;
	pl_trim_buffer(pager, 0);
	return staying(table) < before;
}
