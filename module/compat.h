/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every difference between the kernels that pagelab builds for.
 *
 * Distributions backport changes, so an old version number does not prove that a
 * change is missing. For each PL_HEADERS_HAVE_ name below, Kbuild looks for that
 * word in the kernel's headers. A new version number still counts, in case the
 * word moves to a header that Kbuild does not search.
 */
#ifndef PAGELAB_COMPAT_H
#define PAGELAB_COMPAT_H

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/uio.h>
#include <linux/version.h>
#include <linux/workqueue.h>

#define PL_SINCE(major, minor) (LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, 0))

#ifndef ITER_DEST
#define ITER_DEST	READ
#define ITER_SOURCE	WRITE
#endif

#if !PL_SINCE(6, 3) && !defined(PL_HEADERS_HAVE_vm_flags_clear)
static inline void vm_flags_clear(struct vm_area_struct *vma, unsigned long flags)
{
	vma->vm_flags &= ~flags;
}
#endif

/*
 * Older kernels do not export what folio_mapcount() needs for a large folio. Ours are one
 * page each, for which this is right on every kernel.
 */
#if !PL_SINCE(6, 12)
#define folio_mapcount(folio) (atomic_read(&(folio)->_mapcount) + 1)
#endif

/* The per-CPU batches of folios were called page vectors, and their header was renamed later. */
#ifdef PL_HEADERS_HAVE__LINUX_PAGEVEC_H
#include <linux/pagevec.h>
#else
#include <linux/folio_batch.h>
#endif

/* lru_add_drain() is not exported, but releasing an empty batch calls it and does nothing else. */
static inline void pl_lru_add_drain(void)
{
#if PL_SINCE(6, 5) || defined(PL_HEADERS_HAVE___folio_batch_release)
	struct folio_batch none;

	folio_batch_init(&none);
	__folio_batch_release(&none);
#else
	struct pagevec none;

	pagevec_init(&none);
	__pagevec_release(&none);
#endif
}

/* The functions of a class attribute take const pointers in newer kernels. */
#define PL_CLASS_TAKES_CONST						\
	__same_type(((struct class_attribute *)NULL)->show,		\
		    ssize_t (*)(const struct class *, const struct class_attribute *, char *))
#define PL_CLASS_POINTER(type) \
	typeof(__builtin_choose_expr(PL_CLASS_TAKES_CONST, (const type *)NULL, (type *)NULL))

#if !PL_SINCE(6, 5) && !defined(PL_HEADERS_HAVE_copy_splice_read)
#define copy_splice_read generic_file_splice_read
#endif

#if PL_SINCE(6, 6) || defined(PL_HEADERS_HAVE_release_fault_lock)
#define PL_HAVE_VMA_LOCKS true
#else
#define PL_HAVE_VMA_LOCKS false
#define release_fault_lock(vmf) mmap_read_unlock((vmf)->vma->vm_mm)
#endif

/* A mount's map of user ids was its user namespace. The functions changed over two releases. */
#ifdef PL_HEADERS_HAVE_file_mnt_user_ns
#define pl_idmap user_namespace
#else
#define pl_idmap mnt_idmap
#endif
#if PL_SINCE(6, 2) || defined(PL_HEADERS_HAVE_file_mnt_idmap)
#define pl_file_idmap file_mnt_idmap
#else
#define pl_file_idmap file_mnt_user_ns
#endif

#ifdef PL_HEADERS_HAVE__LINUX_FILELOCK_H
#include <linux/filelock.h>
#endif

/* A lease was a kind of lock before it got a type of its own. */
#if PL_SINCE(6, 9) || defined(PL_HEADERS_HAVE_locks_alloc_lease)
#define pl_lease_field(lease, name)	((lease)->c.flc_##name)
#else
#define pl_lease_field(lease, name)	((lease)->fl_##name)
#define file_lease			file_lock
#define lease_manager_operations	lock_manager_operations
#define locks_alloc_lease		locks_alloc_lock
#define locks_free_lease		locks_free_lock
#endif

/* Newer kernels leave it to the holder of a lease to look for other open files. */
#if PL_SINCE(6, 19) || defined(PL_HEADERS_HAVE_lm_open_conflict)
#define PL_OPEN_CONFLICT(function) .lm_open_conflict = (function),
#else
#define PL_OPEN_CONFLICT(function)
#endif

/* Before this flag, a workqueue was per CPU unless it asked to be unbound. */
#if !PL_SINCE(6, 17) && !defined(PL_HEADERS_HAVE_WQ_PERCPU)
#define WQ_PERCPU 0
#endif

/* With AMD's broadcast TLB flushes, a process may have one global ASID on all CPUs. */
#if defined(CONFIG_X86) && defined(CONFIG_BROADCAST_TLB_FLUSH)
#define pl_has_broadcast_flush()	boot_cpu_has(X86_FEATURE_INVLPGB)
#define pl_has_global_asid(mm)		(pl_has_broadcast_flush() && READ_ONCE((mm)->context.global_asid))
#else
#define pl_has_broadcast_flush()	false
#define pl_has_global_asid(mm)		false
#endif

/* The task's number of read and write calls so far, or 0 if the kernel does not count them. */
static inline u64 pl_io_calls(void)
{
#ifdef CONFIG_TASK_XACCT
	return current->ioac.syscr + current->ioac.syscw;
#else
	return 0;
#endif
}

#endif
