/* SPDX-License-Identifier: GPL-2.0 */
/* A device: the core's pager, and the mechanism around it. */
#ifndef PAGELAB_DEVICE_H
#define PAGELAB_DEVICE_H

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/hashtable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>
#include <pagelab/ioctl.h>

#include "paging/backing.h"
#include "compat.h"
#include "core/clean.h"
#include "core/evict.h"
#include "core/load.h"
#include "core/pool.h"
#include "core/working_set.h"
#include "mmu/mmu.h"

/* The lock order is in Documentation/promises.rst. */

/* A device's own lock, or its pool's. It is never held over I/O or a user access. */
struct pl_domain {
	struct mutex lock;		/* guards the pagers, and what is marked below */
	wait_queue_head_t changed;	/* woken, under the lock, when a wait may be over */
	struct pl_flush flush;		/* done before the lock is dropped */
};

#define PL_MAX_EXPOSED		64
#define PL_DEFAULT_INTERVAL_MS	100

/* A policy's parameters as sysfs files. */
struct pl_param_files {
	struct device_attribute files[PAGELAB_MAX_PARAMS];
	struct attribute *attrs[PAGELAB_MAX_PARAMS + 1];
	struct attribute_group group;
};

struct pl_device {
	struct device node;
	struct cdev cdev;
	struct inode *inode;		/* gives every open one address space */
	struct dentry *debugfs;
	struct pl_domain *domain;	/* changes under both the old lock and the new */
	struct workqueue_struct *readers, *writers;
	struct delayed_work timer, daemon, closer;
	struct work_struct flusher;

	struct mutex config;		/* one change of settings at a time; guards: */
	struct pl_param_files params;
	u32 reserved;			/* frames, against the machine's memory */
	bool direct_io;

	struct mutex gate;		/* keeps opens out; with config, guards: */
	bool dead;

	/* Under the domain's lock. */
	struct pl_backing *backing;	/* stable under config, and while open */
	unsigned int opens, mappings;
	bool pinned;			/* holds a reference on the module */
	const void *lease;		/* see lease.c */
	struct pagelab_step step;

	enum pl_tracking tracking;
	u32 interval_ms;
	unsigned int nr_exposed;	/* pages left mapped under exact tracking */
	pgoff_t exposed[PL_MAX_EXPOSED];

	DECLARE_HASHTABLE(tasks, 6);
	struct list_head tasks_by_age;
	unsigned int claims;

	unsigned int reads;		/* under way */
	struct list_head writes;	/* under way, oldest first */
	u64 writes_started, writes_ended;
	u64 written, flushed;		/* successful writes; those known to be durable */
	u32 flush_errors;
	bool flushing;
	int write_error;		/* the last */
	unsigned long retry_at;
	u32 closes, closes_synced;

	unsigned int nr_spares;
	struct list_head spares[PL_MAX_COLOURS];

	struct pl_pager pager;
	struct pl_domain own_domain;
};

#define PL_MAX_POOLS 16

/* These are static, so a device can always take the lock that it last saw. */
struct pl_named_pool {
	struct device *node;		/* NULL while the slot is free */
	bool open;			/* to members and to settings */
	const void *lease;
	u32 interval_ms;
	u32 reserved;
	struct delayed_work timer;
	struct pl_pool core;
	struct pl_domain domain;
};

static inline struct pl_device *pl_device_of(const struct pl_pager *pager)
{
	return container_of(pager, struct pl_device, pager);
}

static inline struct pl_device *to_pl_device(struct device *node)
{
	return container_of(node, struct pl_device, node);
}

static inline struct pl_named_pool *pl_pool_of(const struct pl_device *dev)
{
	return dev->pager.pool ? container_of(dev->pager.pool, struct pl_named_pool, core) : NULL;
}

static inline void pl_assert_locked(struct pl_device *dev)
{
	lockdep_assert_held(&dev->domain->lock);
}

static inline pgoff_t pl_pages(const struct pl_device *dev)
{
	return dev->pager.pages;
}

static inline bool pl_quiet(const struct pl_device *dev)
{
	return !dev->reads && list_empty(&dev->writes) && !dev->flushing;
}

/* A leased device whose file has no name is written back only on request. */
static inline bool pl_is_scratch(const struct pl_device *dev)
{
	return dev->lease && dev->backing && S_ISREG(file_inode(dev->backing->file)->i_mode) &&
	       !file_inode(dev->backing->file)->i_nlink;
}

/* A module whose init fails is freed, whoever holds a reference. NULL is the kernel. */
static inline bool pl_has_loaded(const struct module *module)
{
	return !module || READ_ONCE(module->state) != MODULE_STATE_COMING;
}

/* Timers and background work. */
extern struct workqueue_struct *pl_wq;

/* lock.c */
void pl_domain_init(struct pl_domain *domain, struct lock_class_key *key);
void pl_domain_unlock(struct pl_domain *domain);
void pl_domain_wake(struct pl_domain *domain);
int pl_domain_sleep(struct pl_domain *domain, long timeout);
void pl_lock(struct pl_device *dev);
void pl_unlock(struct pl_device *dev);
int pl_wait(struct pl_device *dev, long timeout);

/* Waits, killably, for a condition that the lock guards; gives 0 or -EINTR. */
#define pl_wait_until(dev, condition) ({				\
	int __err = 0;							\
									\
	while (!__err && !(condition))					\
		__err = pl_wait(dev, MAX_SCHEDULE_TIMEOUT);		\
	__err;								\
})

/* device.c */
#define PL_ANY_NUMBER (-1)
int pl_devices_init(void);
void pl_devices_exit(void);
int pl_device_add(int number, const void *lease);
int pl_device_remove(unsigned int number, const void *lease, struct pl_why *why);
struct pl_device *pl_device_get(unsigned int number);
void pl_visit_devices(void (*visit)(struct pl_device *dev, void *data), void *data);

/* attach.c; under config */
int pl_attach(struct pl_device *dev, const char *name, struct pl_why *why);
int pl_detach(struct pl_device *dev, bool discard, struct pl_why *why);
int pl_set_direct_io(struct pl_device *dev, bool direct, struct pl_why *why);
int pl_retire(struct pl_device *dev, struct pl_why *why);
void pl_drop_backing(struct pl_device *dev);

/* control.c; under config */
int pl_configure(struct pl_device *dev, enum pl_setting which, u64 value, struct pl_why *why);
int pl_switch_policy(struct pl_device *dev, const char *name, struct pl_why *why);
int pl_forget(struct pl_device *dev);
int pl_reset(struct pl_device *dev, struct pl_why *why);
int pl_suspend(struct pl_device *dev, bool suspend);

/* registry.c */
int pl_registry_init(void);
void pl_registry_exit(void);
const struct pagelab_policy_ops *pl_policy_get(const char *name, struct pl_why *why);
void pl_policy_put(const struct pagelab_policy_ops *ops);
int pl_policy_names(char *buf, size_t size);

/* access.c */
struct pl_access {
	pgoff_t page;
	bool write;
	bool in_kernel;			/* the task may hold locks or pages */
	enum pl_advice advice;
	struct vm_fault *vmf;		/* NULL for read(2) and write(2) */
	struct file *pinned;		/* set once the fault's lock has been dropped */
	unsigned long give_up_at;	/* in jiffies, or 0 */
};

/* No signal reaches an exiting task, so its waits have to end by themselves. */
#define PL_DYING_PATIENCE (2 * HZ)

void pl_drop_fault_lock(struct pl_access *access);
int pl_access_page(struct pl_device *dev, struct pl_access *access);
int pl_preload(struct pl_device *dev, pgoff_t first, u64 count);
void pl_prepage(struct pl_device *dev);

/* fault.c, file.c */
int pl_mmap(struct file *file, struct vm_area_struct *vma);
extern const struct file_operations pl_fops;

/* progress.c */
struct pl_task;
struct pl_task *pl_task_enter(struct pl_device *dev);
bool pl_task_resumes(struct pl_device *dev, struct pl_task *task, pgoff_t page, int *result);
void pl_task_faults(struct pl_device *dev, struct pl_task *task, pgoff_t page);
void pl_task_leave(struct pl_device *dev, struct pl_task *task, int result, bool retries);
void pl_expire_claims(struct pl_device *dev, bool all);
void pl_forget_tasks(struct pl_device *dev);

/* tracking.c */
void pl_expose(struct pl_device *dev, struct pl_frame *f);
void pl_conceal_others(struct pl_device *dev, pgoff_t page);
bool pl_peek_referenced(struct pl_device *dev, const struct pl_frame *f);
void pl_sample_all(struct pl_device *dev);
void pl_set_tracking(struct pl_device *dev, enum pl_tracking tracking);
void pl_run_tick(struct pl_device *dev);
void pl_arm_timer(struct pl_device *dev);
void pl_timer_work(struct work_struct *work);

/* memory.c */
int pl_reserve_frames(u32 *reserved, u64 frames, struct pl_why *why);
void pl_free_spares(struct pl_device *dev);
u32 pl_colour_of(const struct pl_device *dev, const struct pl_frame *f);

/* io.c */
struct pl_load {
	struct pl_miss miss;
	struct list_head reads;		/* queued by pl_admit(), for pl_submit_reads() */
	u64 began_ns;
};

void pl_load_init(struct pl_load *load);
void pl_submit_reads(struct pl_device *dev, struct pl_load *load);
int pl_await_read(struct pl_device *dev, struct pl_load *load, struct pl_access *access);
bool pl_writes_ended(struct pl_device *dev, u64 started);

/* sync.c */
int pl_write_range(struct pl_device *dev, pgoff_t first, pgoff_t last);
int pl_sync(struct pl_device *dev, pgoff_t first, pgoff_t last);
int pl_drain(struct pl_device *dev);
void pl_sync_at_close(struct pl_device *dev, unsigned long patience, unsigned long stall);
bool pl_unsaved(const struct pl_device *dev);
void pl_update_pin(struct pl_device *dev);
void pl_flusher_work(struct work_struct *work);
void pl_closer_work(struct work_struct *work);

/* daemon.c */
void pl_kick_daemon(struct pl_device *dev, bool urgent);
void pl_daemon_work(struct work_struct *work);
int pl_trim(struct pl_device *dev, bool hurry);
int pl_settle(struct pl_device *dev);

/* pools.c */
void pl_pools_init(void);
int pl_pool_add(const char *name, const void *lease, struct pl_why *why);
int pl_pool_remove(const char *name, struct pl_why *why);
void pl_pools_change_lease(const void *from, const void *to);
void pl_pools_reap(const void *lease);
int pl_join_pool(struct pl_device *dev, const char *name, struct pl_why *why);
int pl_leave_pool(struct pl_device *dev, struct pl_why *why);
void pl_kick_pool(struct pl_device *dev);
void pl_pool_arm_timer(struct pl_named_pool *pool);
void pl_pool_run_tick(struct pl_named_pool *pool);
int pl_pool_trim(struct pl_named_pool *pool);

/* lease.c */
extern const char pl_expired_lease;
int pl_leases_init(void);
void pl_leases_exit(void);
void pl_reap_leases(void);

/* class.c, sysfs.c, params.c, pool_sysfs.c, debugfs.c */
extern struct class pl_class, pl_pool_class;
extern const struct attribute_group *pl_device_groups[], *pl_pool_groups[];
int pl_classes_init(void);
int pl_classes_open(void);
void pl_classes_close(void);
void pl_classes_exit(void);
void pl_sysfs_init(void);
void pl_pool_sysfs_init(void);
void pl_add_param_files(struct pl_device *dev);
void pl_remove_param_files(struct pl_device *dev);
void pl_debugfs_init(void);
void pl_debugfs_exit(void);
void pl_debugfs_add(struct pl_device *dev);

/* store.c */
char *pl_line(const char *buf);
int pl_parse_number(const char *buf, u64 *value, struct pl_why *why);
int pl_parse_up_to(const char *buf, int max, struct pl_why *why);
int pl_parse_one(const char *buf, struct pl_why *why);
int pl_parse_choice(const char *buf, const char *const *names, int count, struct pl_why *why);
ssize_t pl_stored(const char *where, const char *file, int err, const struct pl_why *why,
		  size_t count);

#endif
