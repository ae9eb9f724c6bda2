// SPDX-License-Identifier: GPL-2.0
/* The simulator: a host for the module's own core, with no memory and instant I/O. */
#include <stdlib.h>
#include <pagelab/ioctl.h>
#include <pagelab/policy.h>

#include "core/clean.h"
#include "core/counters.h"
#include "core/evict.h"
#include "core/history.h"
#include "core/host.h"
#include "core/load.h"
#include "core/pool.h"
#include "core/settings.h"
#include "core/table.h"
#include "core/working_set.h"
#include "lib/alloc.h"
#include "lib/compiler.h"
#include "lib/message.h"
#include "lib/vector.h"
#include "model_mmu.h"
#include "policies.h"
#include "prefetch.h"
#include "simulator.h"

struct io {
	struct pl_pager *pager;
	u64 first;
	u32 count;
	bool write;
};

struct simulated {
	struct pl_pager pager;
	struct simulator *simulator;
	struct pagelab_step step;
	struct model_mmu mmu;
};

struct simulator {
	struct machine machine;
	struct pl_pool *pool;

	VECTOR(struct io) queue;
	bool sampled;			/* references go through the model of the MMU */
	bool has_daemon;		/* a reference can leave work for run_daemon() */
	bool plain;			/* run_plainly() will do */
	u64 tick, until_tick;
	size_t nr_members;
	struct simulated members[];
};

static struct simulator *simulator_of(struct machine *m)
{
	return container_of(m, struct simulator, machine);
}

static struct simulated *simulated_of(struct pl_pager *pager)
{
	return container_of(pager, struct simulated, pager);
}

struct pl_pager *simulated_pager(struct machine *m, size_t member)
{
	return &simulator_of(m)->members[member].pager;
}

void *pl_host_zalloc(size_t size)
{
	return xzalloc_table(size);
}

void pl_host_free(void *memory)
{
	free(memory);
}

void pl_host_sort(u64 *numbers, size_t count)
{
	qsort(numbers, count, sizeof(*numbers), compare_u64);
}

bool pl_host_alloc_page(struct pl_pager *pager, u64 page, void **data)
{
	*data = NULL;
	return true;
}

void pl_host_free_page(struct pl_pager *pager, void *data)
{
}

/* Nothing ever holds a page here, so these three hooks have no work to do. */

bool pl_host_page_pinned(struct pl_pager *pager, u32 frame)
{
	return false;
}

bool pl_host_unmap(struct pl_pager *pager, u32 frame)
{
	return true;
}

enum pl_protection pl_host_protect(struct pl_pager *pager, u32 frame, bool leaving)
{
	return PL_PROTECTED;
}

static bool queue_io(struct pl_pager *pager, u64 first, u32 count, bool write)
{
	vector_push(&simulated_of(pager)->simulator->queue, ((struct io){ pager, first, count, write }));
	return true;
}

bool pl_host_read(struct pl_pager *pager, struct pl_miss *miss, u64 first, u32 count)
{
	return queue_io(pager, first, count, false);
}

bool pl_host_write(struct pl_pager *pager, u64 first, u32 count)
{
	return queue_io(pager, first, count, true);
}

void pl_host_event(struct pl_pager *pager, enum pl_counter counter, u64 page, bool write)
{
	if (counter == PL_EVICTIONS)
		pagelab_note_victim(&simulated_of(pager)->step, page);
}

static noinline __flatten void complete_io(struct simulator *sim)
{
	size_t i;

	for (i = 0; i < sim->queue.length; i++) {
		struct io io = sim->queue.at[i];

		if (io.write)
			pl_write_done(io.pager, io.first, io.count, false);
		else
			pl_read_done(io.pager, io.first, io.count, false);
	}
	sim->queue.length = 0;
}

static void load(struct simulator *sim, struct pl_miss *miss)
{
	while (pl_make_room(miss) == PL_WAIT)
		complete_io(sim);
	pl_admit(miss);
	complete_io(sim);
}

/* Does at once all the work that the module's paging daemon would do in the background. */
static noinline void run_daemon(struct simulator *sim, struct pl_pager *pager)
{
	struct pl_miss miss;
	u64 page;

	pl_write_through(pager);
	do {
		complete_io(sim);
	} while (pl_wants_reclaim(pager) && pl_reclaim(pager, false));

	while (pl_next_saved_page(pager, &page)) {
		pl_begin_preload(pager, &miss, page, 1);
		pl_admit(&miss);
	}
	complete_io(sim);
}

static void touch(struct simulator *sim, struct pl_pager *pager, u64 page, bool write)
{
	u32 frame = pl_find(pager, page);
	struct pl_miss miss;

	if (!sim->sampled || !mmu_access(&simulated_of(pager)->mmu, pager, frame)) {
		if (frame != PAGELAB_NO_FRAME) {
			pager->count[PL_SOFT_FAULTS]++;
			pl_reference(pager, frame, write);
		} else {
			pl_begin_miss(pager, &miss, page, write, PL_NORMAL);
			load(sim, &miss);
		}
		if (sim->sampled)
			mmu_map(&simulated_of(pager)->mmu, pager, page);
	}
	if (write)
		pl_dirty(pager, pl_find(pager, page));
	if (sim->has_daemon)
		run_daemon(sim, pager);
}

static void sim_reference(struct machine *m, size_t member, u64 page, bool write, u64 next_use)
{
	struct pl_pager *pager = simulated_pager(m, member);

	pager->next_use = next_use;
	touch(simulator_of(m), pager, page, write);
}

static void sim_tick(struct machine *m)
{
	struct simulator *sim = simulator_of(m);
	size_t i;

	for (i = 0; i < sim->nr_members; i++) {
		if (sim->sampled)
			mmu_sample_all(&sim->members[i].pager);
		pl_tick(&sim->members[i].pager);
	}
	complete_io(sim);
	if (sim->pool)
		pl_pool_tick(sim->pool);
	for (i = 0; i < sim->nr_members; i++)
		run_daemon(sim, &sim->members[i].pager);
}

/*
 * What load() comes to in a plain setup, where a miss brings in one page, and at most one has to
 * go. The policy gets the same calls, and sees the same state in them.
 */
static u32 load_plainly(struct simulator *sim, struct pl_miss *miss)
{
	struct pl_pager *pager = miss->pager;
	struct pl_table *table = pager->table;
	u32 frame;

	if (table->ops->miss)
		table->ops->miss(&table->policy, &miss->arrival);
	if (table->policy.resident == table->policy.limit) {
		frame = pl_choose_victim(pager, miss);
		prefetch_victims(table, frame);
		if (pl_evict(table, frame) == PL_LEAVING) {
			pager->count[PL_WRITE_WAITS]++;
			complete_io(sim);
		}
	}
	pl_table_reserve(table, 1);
	frame = pl_table_insert(table, &(struct pl_frame){
		.key = miss->page, .flags = PL_F_LOADING | PL_F_REFERENCED
	}, &miss->arrival);
	if (sim->queue.length)
		complete_io(sim);
	pl_frame(table, frame)->flags &= ~PL_F_LOADING;
	pager->count[PL_READ_IOS]++;
	pager->count[PL_MISSES]++;
	pager->count[PL_RESIDENT]++;
	return frame;
}

/* All calls are inlined in these two, so that the empty hooks and the core's calls cost nothing. */

static __flatten void run_plainly(struct simulator *sim, const u64 *pages, const bool *writes,
				  size_t count)
{
	struct pl_pager *pager = &sim->members[0].pager;
	struct pl_miss miss = { .pager = pager, .demand = true };
	const struct pl_table *table = pager->table;
	size_t i;

	for (i = 0; i < count; i++) {
		u32 frame = pl_table_find(table, pages[i]);

		prefetch_lookups(table, pages + i, count - i - 1);
		if (frame != PAGELAB_NO_FRAME) {
			pager->count[PL_SOFT_FAULTS]++;
			pl_reference(pager, frame, writes[i]);
		} else {
			miss.page = pages[i];
			miss.arrival = (struct pagelab_arrival){ .key = pages[i] };
			frame = load_plainly(sim, &miss);
		}
		if (writes[i])
			pl_dirty(pager, frame);
	}
}

static __flatten void run_fully(struct simulator *sim, const u64 *pages, const bool *writes,
				size_t count)
{
	struct pl_pager *pager = &sim->members[0].pager;
	size_t i;

	for (i = 0; i < count; i++) {
		prefetch_lookups(pager->table, pages + i, count - i - 1);
		touch(sim, pager, pages[i], writes[i]);
	}
}

void simulate_batch(struct machine *m, const struct batch *batch, size_t first, size_t end)
{
	struct simulator *sim = simulator_of(m);
	size_t count;

	for (; first < end; first += count) {
		count = min_t(u64, end - first, sim->until_tick ?: U64_MAX);
		(sim->plain ? run_plainly : run_fully)(sim, batch->page + first,
						       batch->write + first, count);
		if (!sim->tick)
			continue;
		sim->until_tick -= count;
		if (!sim->until_tick) {
			sim->until_tick = sim->tick;
			m->tick(m);
		}
	}
}

static struct pagelab_step sim_status(struct machine *m, size_t member)
{
	const struct simulated *simulated = &simulator_of(m)->members[member];
	struct pagelab_step step = simulated->step;

	step.misses = simulated->pager.count[PL_MISSES];
	step.writebacks = simulated->pager.count[PL_WRITEBACKS];
	step.suspended = simulated->pager.suspended;
	return step;
}

static void sim_counters(struct machine *m, size_t member, u64 *values)
{
	pl_read_counters(simulated_pager(m, member), values);
}

static void sim_frames(struct machine *m, size_t member, struct frame_views *views)
{
	struct pl_pager *pager = simulated_pager(m, member);
	u32 frame;

	pl_for_each_owned(pager, used, frame) {
		const struct pl_frame *f = pl_frame(pager->table, frame);
		struct frame_view view = {
			.frame = frame,
			.page = pl_page_of(f),
			.referenced = mmu_peek_referenced(pager, f),
			.dirty = !!(f->flags & PL_F_DIRTY),
			.hand = pl_under_hand(pager->table, frame),
		};

		pl_describe_frame(pager->table, frame, view.state, sizeof(view.state));
		vector_push(views, view);
	}
}

static void sim_destroy(struct machine *m)
{
	struct simulator *sim = simulator_of(m);
	size_t i;

	for (i = 0; i < sim->nr_members; i++)
		pl_pager_destroy(&sim->members[i].pager);
	if (sim->pool)
		pl_table_destroy(&sim->pool->table);
	free(sim->pool);
	free(sim->queue.at);
	free(sim);
}

static void exit_if_refused(int err, const struct pl_why *why)
{
	if (err)
		misuse("%s", why->text);
}

static void set_params(struct pl_table *table, const struct setup *setup)
{
	int seed = pl_find_param(table->ops->params, PAGELAB_MAX_PARAMS, "seed"), index;
	size_t i;
	u64 value;

	for (i = 0; i < setup->tuning->params.length; i++) {
		index = param_for(table->ops, &setup->tuning->params.at[i], &value);
		if (index >= 0)
			table->policy.param[index] = value;
	}
	if (seed >= 0)
		table->policy.param[seed] += setup->trial;
}

static struct pl_pool *new_pool(const struct setup *setup)
{
	struct pl_pool *pool = xcalloc(1, sizeof(*pool));
	struct pl_why why;
	int i;

	pl_pool_init(pool, setup->policy.ops);
	set_params(&pool->table, setup);
	/* Store all settings before any is checked, since two bounds may be valid only together. */
	for (i = 0; i < PL_NR_POOL_SETTINGS; i++)
		if (setup->tuning->pool[i].length)
			pool->setting[i] = setup->tuning->pool[i].at[0];
	exit_if_refused(pl_pool_set(pool, PL_POOL_FRAMES, setup->frames, &why), &why);
	return pool;
}

static void add_member(struct simulator *sim, const struct setup *setup, size_t index, u64 pages)
{
	struct pl_pager *pager = &sim->members[index].pager;
	struct pl_why why;
	u64 value;
	int i;

	sim->members[index].simulator = sim;
	pl_pager_init(pager, index, setup->policy.ops);
	set_params(pager->table, setup);
	pager->pages = pages;
	pager->last_page = pages - 1;
	pager->tracking = sim->sampled ? tracking_of(setup->tuning) : PL_EXACT;
	pager->on_trace = true;
	pager->next_use = PAGELAB_NEVER;
	pager->measures = sim->pool || setup->tuning->pager[PL_SET_WINDOW].length;

	exit_if_refused(sim->pool ? pl_pool_join(sim->pool, pager, &why) :
			pl_pager_set(pager, PL_SET_FRAMES, setup->frames, &why), &why);
	for (i = 0; i < PL_NR_SETTINGS; i++)
		if (member_setting(setup->tuning, i, index, &value))
			exit_if_refused(pl_pager_set(pager, i, value, &why), &why);
	sim->has_daemon |= pager->setting[PL_SET_LOW_WATERMARK] ||
			   pager->setting[PL_SET_WRITE_THROUGH];
}

static bool is_plain(const struct setup *setup)
{
	return has_default_pager(setup) && !pl_count_shadows(setup->policy.ops);
}

struct machine *new_simulator(const struct setup *setup, const struct workload *workload)
{
	size_t count = workload->nr_members, i;
	struct simulator *sim = xcalloc(1, sizeof(*sim) + count * sizeof(*sim->members));
	struct pl_miss miss;

	sim->machine = (struct machine){
		sim_reference, sim_tick, sim_status, sim_counters, sim_frames, sim_destroy
	};
	sim->sampled = setup->sampled;
	sim->tick = setup->tick;
	sim->until_tick = setup->tick;
	sim->nr_members = count;
	sim->plain = is_plain(setup);
	if (setup->tuning->pooled)
		sim->pool = new_pool(setup);
	for (i = 0; i < count; i++)
		add_member(sim, setup, i, workload->members[i].pages);

	for (i = 0; i < count && setup->tuning->preload_count; i++) {
		pl_begin_preload(&sim->members[i].pager, &miss, workload->members[i].preload_first,
				 setup->tuning->preload_count);
		load(sim, &miss);
	}
	return &sim->machine;
}

void check_setup(const struct setup *setup, size_t members)
{
	struct workload workload = { .nr_members = members };
	struct setup known = *setup;

	if (!known.policy.ops)
		known.policy = builtin_policy("fifo");
	sim_destroy(new_simulator(&known, &workload));
}
