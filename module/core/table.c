// SPDX-License-Identifier: GPL-2.0
/* A frame table's memory, its growth, and the calls that keep its policy informed. */
#include "host.h"
#include "queue.h"
#include "rank.h"
#include "shadow.h"
#include "table.h"

#define MIN_CAPACITY 16

/* Places the next array of the allocation, and keeps every one aligned. */
static void *carve(char *block, size_t *used, size_t bytes)
{
	size_t offset = *used;

	*used += DIV_ROUND_UP(bytes, 16) * 16;
	return block ? block + offset : NULL;
}

static size_t lay_out(struct pl_storage *store, const struct pagelab_policy_ops *ops, char *block)
{
	struct pl_set *sets[] = { &store->used, &store->holes, &store->dirty, &store->marks };
	size_t n = store->capacity, ranks = ops->flags & PAGELAB_USES_RANKS ? n : 0;
	size_t used = 0, i;

	store->frames = carve(block, &used, n * sizeof(*store->frames));
	store->buckets = carve(block, &used, sizeof(u32) << store->hash_bits);
	store->links = carve(block, &used, n * sizeof(*store->links));
	store->dropped = carve(block, &used, pl_count_shadows(ops) * n * sizeof(*store->dropped));
	store->heap = carve(block, &used, ranks * sizeof(*store->heap));
	store->heap_place = carve(block, &used, ranks * sizeof(u32));
	/* A policy that asks for the state of a frame that does not exist gets this extra slot. */
	store->frame_state = carve(block, &used, (n + 1) * ops->frame_state_size);
	store->state = carve(block, &used, ops->state_size);
	for (i = 0; i < ARRAY_SIZE(sets); i++) {
		u64 *words = carve(block, &used, pl_set_bytes(n));

		if (words)
			pl_set_init(sets[i], n, words);
	}
	return used;
}

static void index_frame(struct pl_storage *store, u32 frame)
{
	struct pl_frame *f = &store->frames[frame];
	u32 *bucket = pl_bucket(store, f->key);

	f->chain = *bucket;
	*bucket = frame + 1;
	pl_set_add(&store->used, frame);
	if (f->flags & (PL_F_DIRTY | PL_F_WRITING))
		pl_set_add(&store->dirty, frame);
}

/* New storage that holds the table's frames, and nothing of its policy. */
static int copy_frames(struct pl_storage *store, const struct pl_table *table,
		       const struct pagelab_policy_ops *ops, u32 capacity)
{
	char *block;
	u32 frame;

	store->capacity = max_t(u32, capacity, MIN_CAPACITY);
	store->lone_hole = 0;
	store->hash_bits = pl_hash_bits(store->capacity);
	block = pl_host_zalloc(lay_out(store, ops, NULL));
	if (!block)
		return -ENOMEM;
	lay_out(store, ops, block);

	for (frame = 0; frame < table->policy.span; frame++) {
		store->frames[frame] = *pl_frame(table, frame);
		if (pl_in_use(table, frame))
			index_frame(store, frame);
		else
			pl_set_add(&store->holes, frame);
	}
	return 0;
}

static void adopt_storage(struct pl_table *table, const struct pl_storage *store)
{
	pl_host_free(table->store.frames);
	table->store = *store;
	table->policy.state = store->state;
}

static noinline int grow(struct pl_table *table, u32 needed)
{
	const struct pagelab_policy_ops *ops = table->ops;
	const struct pl_storage *old = &table->store;
	u32 limit = table->policy.limit;
	struct pl_storage store;
	size_t n = old->capacity, i;
	u32 frame;

	if (copy_frames(&store, table, ops, needed > limit ? needed + needed / 8 + 64 :
			clamp(2 * old->capacity, needed, limit)))
		return -ENOMEM;

	memcpy(store.links, old->links, n * sizeof(*old->links));
	for (i = 0; i < pl_count_shadows(ops); i++)
		memcpy(store.dropped + i * store.capacity, old->dropped + i * n,
		       n * sizeof(*old->dropped));
	memcpy(store.frame_state, old->frame_state, n * ops->frame_state_size);
	memcpy(store.state, old->state, ops->state_size);
	if (ops->flags & PAGELAB_USES_RANKS) {
		memcpy(store.heap, old->heap, n * sizeof(*old->heap));
		memcpy(store.heap_place, old->heap_place, n * sizeof(u32));
	}
	pl_set_for_each(&old->marks, frame)
		pl_set_add(&store.marks, frame);
	adopt_storage(table, &store);
	return 0;
}

int pl_table_reserve(struct pl_table *table, u32 more)
{
	u32 needed = table->policy.resident + more;

	return likely(needed <= table->store.capacity) ? 0 : grow(table, needed);
}

static void tell_of_insert(struct pl_table *table, u32 frame, const struct pagelab_arrival *arrival)
{
	if (table->shadows)
		pl_shadows_insert(table->shadows, frame, arrival);
	if (table->ops->insert)
		table->ops->insert(&table->policy, frame, arrival);
}

static void hand_over(struct pl_table *table, u64 *by_age)
{
	u32 count = 0, frame, i;

	pl_set_for_each(&table->store.used, frame)
		by_age[count++] = (u64)(pl_frame(table, frame)->loaded - table->loads) << 32 | frame;
	pl_host_sort(by_age, count);

	for (i = 0; i < count; i++) {
		const struct pl_frame *f = pl_frame(table, (u32)by_age[i]);
		struct pagelab_arrival arrival = {
			.key = f->key,
			.prefetched = f->flags & PL_F_UNTOUCHED,
		};

		tell_of_insert(table, (u32)by_age[i], &arrival);
	}
}

static void forget_order(struct pl_table *table)
{
	pl_history_clear(&table->order.history);
	memset(&table->order, 0, sizeof(table->order));
	table->epoch++;
	table->policy.ticks = 0;
}

static int start(struct pl_table *table, const struct pagelab_policy_ops *ops, bool keep_params)
{
	u64 *by_age = pl_host_zalloc((table->policy.resident + 1) * sizeof(*by_age));
	struct pl_shadows *shadows = ops->shadows[0] ? pl_new_shadows(table, ops) : NULL;
	struct pl_storage store;
	unsigned int i;

	if (!by_age || (ops->shadows[0] && !shadows) ||
	    copy_frames(&store, table, ops, table->policy.span)) {
		pl_free_shadows(shadows);
		pl_host_free(by_age);
		return -ENOMEM;
	}

	adopt_storage(table, &store);
	forget_order(table);
	pl_free_shadows(table->shadows);
	table->shadows = shadows;
	table->ops = ops;
	for (i = 0; i < PAGELAB_MAX_PARAMS && !keep_params; i++)
		table->policy.param[i] = ops->params[i].initial;
	hand_over(table, by_age);
	pl_host_free(by_age);
	return 0;
}

int pl_table_start(struct pl_table *table, const struct pagelab_policy_ops *ops)
{
	return start(table, ops, false);
}

void pl_table_wipe(struct pl_table *table)
{
	struct pl_storage scratch = table->store;

	memset(table->store.frames, 0, lay_out(&scratch, table->ops, NULL));
	table->store.lone_hole = 0;
	table->policy.resident = 0;
	table->policy.span = 0;
	forget_order(table);
	if (table->shadows)
		pl_wipe_shadows(table->shadows);
}

int pl_table_restart(struct pl_table *table)
{
	int err = start(table, table->ops, true);

	if (!err || table->policy.resident)
		return err;
	pl_table_wipe(table);
	return 0;
}

void pl_table_destroy(struct pl_table *table)
{
	pl_history_clear(&table->order.history);
	pl_host_free(table->store.frames);
	pl_free_shadows(table->shadows);
}

static u32 take_free_frame(struct pl_table *table)
{
	struct pl_storage *store = &table->store;
	u32 frame = store->lone_hole - 1;

	if (store->lone_hole) {
		store->lone_hole = 0;
		return frame;
	}
	if (table->policy.resident == table->policy.span)
		return table->policy.span++;
	frame = pl_set_next(&store->holes, 0);
	pl_set_remove(&store->holes, frame);
	return frame;
}

/*
 * In a full table, each miss makes one hole and fills it. An empty set is the dearest to add to
 * and to search, so such a hole is kept out of it.
 */
static void free_frame(struct pl_table *table, u32 frame)
{
	struct pagelab_policy *p = &table->policy;
	struct pl_storage *store = &table->store;

	pl_set_remove(&store->used, frame);
	if (p->resident-- == p->span && frame + 1 < p->span) {
		store->lone_hole = frame + 1;
		return;
	}
	if (store->lone_hole)
		pl_set_add(&store->holes, store->lone_hole - 1);
	store->lone_hole = 0;
	pl_set_add(&store->holes, frame);
	while (p->span && !pl_in_use(table, p->span - 1))
		pl_set_remove(&store->holes, --p->span);
}

u32 pl_table_insert(struct pl_table *table, const struct pl_frame *contents,
		    const struct pagelab_arrival *arrival)
{
	u32 frame = take_free_frame(table);
	struct pl_frame *f = pl_frame(table, frame);

	table->policy.resident++;
	/* A copy of the whole would stall the CPU, since the caller has only just stored the parts. */
	f->key = contents->key;
	f->data = contents->data;
	f->loaded = table->loads++;
	f->last_used = contents->last_used;
	f->flags = contents->flags | PL_F_USED;
	f->task_pins = contents->task_pins;
	f->owner = contents->owner;
	table->leaving += !!(f->flags & PL_F_LEAVING);
	index_frame(&table->store, frame);

	pl_history_take(&table->order.history, f->key, NULL);
	tell_of_insert(table, frame, arrival);
	return frame;
}

void pl_table_remove(struct pl_table *table, u32 frame, bool evicted)
{
	struct pagelab_policy *p = &table->policy;
	struct pl_storage *store = &table->store;
	struct pl_frame *f = pl_frame(table, frame);
	u32 *link = pl_bucket(store, f->key);

	if (table->ops->remove)
		table->ops->remove(p, frame, evicted);
	if (table->shadows)
		pl_shadows_remove(table->shadows, frame, evicted);
	pl_unlink(store->links, table->order.queues, frame);
	pl_unrank(table, frame);
	pl_set_remove(&store->marks, frame);

	while (*link != frame + 1)
		link = &store->frames[*link - 1].chain;
	*link = f->chain;

	if (f->flags & (PL_F_DIRTY | PL_F_WRITING))
		pl_set_remove(&store->dirty, frame);
	table->leaving -= !!(f->flags & PL_F_LEAVING);
	f->flags = 0;
	free_frame(table, frame);
}

void pl_table_tick(struct pl_table *table)
{
	table->policy.ticks++;
	if (table->shadows)
		pl_shadows_tick(table->shadows);
	if (table->ops->tick) {
		table->sampled = true;
		table->may_write = true;
		table->ops->tick(&table->policy);
		table->may_write = false;
		table->sampled = false;
	}
}

bool pl_acts_on_ticks(const struct pagelab_policy_ops *ops)
{
	unsigned int i;

	for (i = 0; i < pl_count_shadows(ops); i++)
		if (ops->shadows[i]->tick)
			return true;
	return ops->tick;
}

bool pl_under_hand(struct pl_table *table, u32 frame)
{
	return table->order.has_hand && pagelab_hand(&table->policy) == frame;
}

int pl_describe_frame(struct pl_table *table, u32 frame, char *buf, size_t size)
{
	int length = table->ops->show ? table->ops->show(&table->policy, frame, buf, size) : 0;

	length = clamp(length, 0, (int)size - 1);
	buf[length] = '\0';
	return length;
}
