/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The policy API: all that the author of a replacement policy needs.
 *
 * A policy chooses and the core acts. Operations run one at a time, under the
 * core's lock: they need no locks, and must not sleep, allocate or do I/O.
 * The core owns all storage, and moves it when the frame limit grows, so keep
 * frame numbers between calls and never pointers.
 */
#ifndef PAGELAB_POLICY_H
#define PAGELAB_POLICY_H

#include <pagelab/portable.h>

#define PAGELAB_NO_FRAME	U32_MAX
#define PAGELAB_NEVER		U64_MAX
#define PAGELAB_NAME_SIZE	32
#define PAGELAB_MAX_PARAMS	8
#define PAGELAB_QUEUES		4
#define PAGELAB_NO_QUEUE	PAGELAB_QUEUES
#define PAGELAB_HISTORY_LISTS	2
#define PAGELAB_MAX_SHADOWS	8

/**
 * struct pagelab_policy - a running policy
 * @limit: the frame limit, N. It can differ from one call to the next.
 * @resident: frames in use; above @limit while frames are borrowed
 * @span: one more than the highest frame in use
 * @ticks: sampling ticks so far
 * @param: the parameters' values, in the order of &pagelab_policy_ops.params
 * @state: &pagelab_policy_ops.state_size bytes, zeroed at the start
 *
 * Only what @state points to is the policy's to change.
 */
struct pagelab_policy {
	u32 limit;
	u32 resident;
	u32 span;
	u64 ticks;
	u32 param[PAGELAB_MAX_PARAMS];
	void *state;
};

/**
 * struct pagelab_arrival - a page on its way in
 * @key: names the page, for the history
 * @note: 0, or what &pagelab_policy_ops.miss left for the later calls. Misses
 *	of several threads interleave, so such a fact cannot wait in the state.
 * @prefetched: nothing has referenced the page yet
 */
struct pagelab_arrival {
	u64 key;
	u64 note;
	bool prefetched;
};

/**
 * struct pagelab_param - a number that users can tune, at any time
 * @name: its file in sysfs, and its name for --param
 * @initial: the default
 * @min: the lowest value that the core accepts
 * @max: the highest
 */
struct pagelab_param {
	const char *name;
	u32 initial;
	u32 min;
	u32 max;
};

/* The simulator and replay tick by default. */
#define PAGELAB_NEEDS_TICK	BIT(0)
/* The policy calls pagelab_next_use(), and so runs on traces only. */
#define PAGELAB_NEEDS_FUTURE	BIT(1)
/* The policy calls pagelab_rank(). */
#define PAGELAB_USES_RANKS	BIT(2)
/*
 * The policy wants to hear of hits between ticks, where they matter most. At each miss the
 * core looks at the page that the previous miss loaded, and at the victim. If the victim was
 * in use, the policy gets the reference and is asked for a victim again.
 */
#define PAGELAB_USES_RECHECK	BIT(3)

/**
 * struct pagelab_policy_ops - a replacement policy; only @name and @victim are required
 * @name: lower-case letters, digits and underscores
 * @flags: PAGELAB_NEEDS_* and PAGELAB_USES_*
 * @params: its parameters, from the first slot on
 * @state_size: bytes at &pagelab_policy.state
 * @frame_state_size: bytes at pagelab_frame_state(), up to 256
 * @history_per_frame: pages that the history can hold for each frame, up to 8
 * @miss: a page is wanted; called once, before any victim is chosen for it
 * @victim: returns a frame for which pagelab_evictable() holds, or
 *	%PAGELAB_NO_FRAME if there is none. It must end even then. The page can
 *	still stay, so leave the book-keeping to @remove. When frames are freed
 *	with no page waiting, the arrival is all zeroes.
 * @insert: a page has taken the frame, with R set unless it was prefetched. A
 *	new policy gets the resident pages this way, in the order of loading;
 *	pages that move to or from a pool's policy come in the order of frames.
 * @reference: a resident page was seen in use, and R is set. Never called for
 *	the reference that loaded it.
 * @remove: the page is leaving. It is @evicted, whoever chose it, unless its read
 *	failed or it moves to or from a pool's policy. The core then takes the
 *	frame out of the queues, the ranks and the marks.
 * @cleaned: the page's M bit went from 1 to 0
 * @tick: a sampling tick; every R bit is up to date
 * @show: writes the frame's state for people, and returns the length
 * @shadows: other policies to run beside this one, from the first slot on
 */
struct pagelab_policy_ops {
	const char *name;
	unsigned int flags;
	struct pagelab_param params[PAGELAB_MAX_PARAMS];
	size_t state_size;
	size_t frame_state_size;
	unsigned int history_per_frame;

	void (*miss)(struct pagelab_policy *p, struct pagelab_arrival *page);
	u32 (*victim)(struct pagelab_policy *p, const struct pagelab_arrival *page);
	void (*insert)(struct pagelab_policy *p, u32 frame, const struct pagelab_arrival *page);
	void (*reference)(struct pagelab_policy *p, u32 frame);
	void (*remove)(struct pagelab_policy *p, u32 frame, bool evicted);
	void (*cleaned)(struct pagelab_policy *p, u32 frame);
	void (*tick)(struct pagelab_policy *p);
	int (*show)(struct pagelab_policy *p, u32 frame, char *buf, size_t size);

	const struct pagelab_policy_ops *shadows[PAGELAB_MAX_SHADOWS];
};

/**
 * DOC: Frames
 *
 * Frames count from 0, and a new page takes the lowest free one. Some below
 * &pagelab_policy.span may be empty; asking about those is harmless.
 * pagelab_referenced() and pagelab_test_and_clear_referenced() look at the MMU,
 * and call &pagelab_policy_ops.reference if that shows a new reference.
 */

/* False for an empty frame, and while its page is pinned, in transit or unwritable. */
bool pagelab_evictable(struct pagelab_policy *p, u32 frame);
bool pagelab_referenced(struct pagelab_policy *p, u32 frame);
bool pagelab_test_and_clear_referenced(struct pagelab_policy *p, u32 frame);
/*
 * One more look of the kind that PAGELAB_USES_RECHECK asks for, from miss() or victim().
 * Returns whether it found a reference. It does nothing while the recheck setting is 0.
 */
bool pagelab_recheck(struct pagelab_policy *p, u32 frame);
bool pagelab_dirty(struct pagelab_policy *p, u32 frame);
/* From victim() or tick(): has the page cleaned. M is 0 on return, unless it is in use. */
void pagelab_start_writeback(struct pagelab_policy *p, u32 frame);
u64 pagelab_key(struct pagelab_policy *p, u32 frame);
/* Zeroed at the start only: it keeps its contents when the frame changes pages. */
void *pagelab_frame_state(struct pagelab_policy *p, u32 frame);
/* The first frame in use from @frame on, or PAGELAB_NO_FRAME. */
u32 pagelab_next_frame(struct pagelab_policy *p, u32 frame);

#define pagelab_for_each_frame(p, frame)					\
	for (frame = pagelab_next_frame(p, 0); frame != PAGELAB_NO_FRAME;	\
	     frame = pagelab_next_frame(p, frame + 1))

/* A number below @bound. The same @seed gives the same sequence everywhere. */
u32 pagelab_random(struct pagelab_policy *p, u32 seed, u32 bound);
/* When the page being referenced is next used, or PAGELAB_NEVER. False without a trace. */
bool pagelab_next_use(struct pagelab_policy *p, u64 *when);

/**
 * DOC: The hand
 *
 * It starts at frame 0, and moving it keeps the ``scanned`` and ``revolutions``
 * counters.
 */

/* The frame under the hand: the next in use if that one is empty. */
u32 pagelab_hand(struct pagelab_policy *p);
/* Returns the frame under the hand, and moves one past it. */
u32 pagelab_hand_advance(struct pagelab_policy *p);
/* Moves the hand forward until it is one past @frame. */
void pagelab_hand_pass(struct pagelab_policy *p, u32 frame);
/* For a hand that follows an order of its own: it examined a frame, and is now at @frame. */
void pagelab_hand_move(struct pagelab_policy *p, u32 frame, bool wrapped);

/**
 * DOC: Queues
 *
 * %PAGELAB_QUEUES queues of frames, numbered from 0. A frame is in one at most.
 * Each call takes O(1), and gives %PAGELAB_NO_FRAME at the end of a queue.
 */

/* Makes @frame the newest of @queue, wherever it was. */
void pagelab_enqueue(struct pagelab_policy *p, unsigned int queue, u32 frame);
unsigned int pagelab_queue_of(struct pagelab_policy *p, u32 frame);
u32 pagelab_queue_length(struct pagelab_policy *p, unsigned int queue);
u32 pagelab_oldest(struct pagelab_policy *p, unsigned int queue);
u32 pagelab_newer(struct pagelab_policy *p, u32 frame);
u32 pagelab_oldest_evictable(struct pagelab_policy *p, unsigned int queue);
u32 pagelab_newest_evictable(struct pagelab_policy *p, unsigned int queue);
/* The oldest evictable frame of queue @first, or failing that of @second. */
u32 pagelab_oldest_evictable_of(struct pagelab_policy *p, unsigned int first, unsigned int second);

/**
 * DOC: Ranks
 *
 * Frames in order of (major, minor), in O(log N) a call. They need
 * %PAGELAB_USES_RANKS.
 */

void pagelab_rank(struct pagelab_policy *p, u32 frame, u64 major, u64 minor);
u32 pagelab_lowest_evictable(struct pagelab_policy *p);

/**
 * DOC: Marks
 *
 * A set of frames, which lets a hand skip the rest in O(log N).
 */

void pagelab_mark(struct pagelab_policy *p, u32 frame, bool marked);
/* The next marked frame of a turn that began at @start; @after is PAGELAB_NO_FRAME at first. */
u32 pagelab_next_marked(struct pagelab_policy *p, u32 start, u32 after);

/**
 * DOC: History
 *
 * %PAGELAB_HISTORY_LISTS lists of pages that have left, oldest first, with a
 * value each. When &pagelab_policy_ops.history_per_frame is used up, the oldest
 * page goes. A page that becomes resident is forgotten.
 */

void pagelab_remember(struct pagelab_policy *p, unsigned int list, u64 key, u64 value);
/* Returns the list that held @key, or -1. @value may be NULL. */
int pagelab_forget(struct pagelab_policy *p, u64 key, u64 *value);
u32 pagelab_history_length(struct pagelab_policy *p, unsigned int list);
/* Sets @value to that of the oldest page of @list, or returns false if there is none. */
bool pagelab_oldest_remembered(struct pagelab_policy *p, unsigned int list, u64 *value);
/* Forgets the oldest pages of @list until @length are left. */
void pagelab_history_trim(struct pagelab_policy *p, unsigned int list, u32 length);

/**
 * DOC: Shadows
 *
 * A shadow is a policy with a table of its own, which has the same limit but
 * holds only page numbers. It runs with its default parameters, and sees every
 * miss, reference, prefetch and tick just before the real policy does. Its
 * pages are never dirty. It cannot need the future, or have shadows itself.
 */

/* From miss() or reference(): bit i is set if shadow i did not have that page. */
unsigned int pagelab_shadows_missed(struct pagelab_policy *p);
/* How many resident pages the shadow does not have. */
u32 pagelab_shadow_lacks(struct pagelab_policy *p, unsigned int shadow);
/*
 * From victim(): the evictable frame whose page the shadow dropped first. If there is none,
 * the shadow has to drop one now, and so do the others; so ask only the one that you follow.
 */
u32 pagelab_shadow_victim(struct pagelab_policy *p, unsigned int shadow);
/* The shadow that the policy calls the best, for debugfs and a tracepoint; 0 at first. */
unsigned int pagelab_leader(struct pagelab_policy *p);
void pagelab_follow(struct pagelab_policy *p, unsigned int shadow);

/* The built-in policies, for &pagelab_policy_ops.shadows. */
extern const struct pagelab_policy_ops
	pagelab_fifo_policy, pagelab_lifo_policy, pagelab_random_policy, pagelab_lru_policy,
	pagelab_mru_policy, pagelab_lfu_policy, pagelab_opt_policy, pagelab_clock_policy,
	pagelab_two_hand_policy, pagelab_enhanced_clock_policy, pagelab_nru_policy,
	pagelab_aging_policy, pagelab_wsclock_policy, pagelab_sieve_policy,
	pagelab_2q_policy, pagelab_s3fifo_policy, pagelab_arc_policy, pagelab_lirs_policy,
	pagelab_mfu_policy, pagelab_nfu_policy, pagelab_slru_policy, pagelab_lru2_policy,
	pagelab_car_policy, pagelab_clock_pro_policy, pagelab_tinylfu_policy,
	pagelab_auto_policy;

/* @percent of the frame limit, rounded down. */
static inline u32 pagelab_percent(const struct pagelab_policy *p, u32 percent)
{
	return div_u64((u64)p->limit * percent, 100);
}

#ifdef __KERNEL__
int pagelab_register_policy(const struct pagelab_policy_ops *ops, struct module *owner);
void pagelab_unregister_policy(const struct pagelab_policy_ops *ops);

/* Ends a policy's file: makes it a module, or something that the simulator can load. */
#define module_pagelab_policy(ops)					\
	static int __init pagelab_policy_init(void)			\
	{								\
		return pagelab_register_policy(&(ops), THIS_MODULE);	\
	}								\
	static void __exit pagelab_policy_exit(void)			\
	{								\
		pagelab_unregister_policy(&(ops));			\
	}								\
	module_init(pagelab_policy_init);				\
	module_exit(pagelab_policy_exit)
#else
#define module_pagelab_policy(ops) \
	const struct pagelab_policy_ops *const pagelab_loadable_policy = &(ops)
#endif

#endif
