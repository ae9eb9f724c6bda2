/* SPDX-License-Identifier: GPL-2.0 */
/* Every difference between the kernels that pagelab builds for. */
#ifndef PAGELAB_COMPAT_H
#define PAGELAB_COMPAT_H

#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/version.h>

#define PL_SINCE(major, minor) (LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, 0))

#define PL_STABLE(minor, release) \
	(LINUX_VERSION_CODE >= KERNEL_VERSION(6, minor, release) && !PL_SINCE(6, (minor) + 1))

/* apply_to_existing_page_range() used to lose its place at an empty PTE. These do not. */
#define PL_WALK_SURVIVES_HOLES (PL_STABLE(12, 121) || PL_STABLE(1, 195))

#if !PL_SINCE(6, 3)
static inline void vm_flags_set(struct vm_area_struct *vma, unsigned long flags)
{
	vma->vm_flags |= flags;
}

static inline void vm_flags_clear(struct vm_area_struct *vma, unsigned long flags)
{
	vma->vm_flags &= ~flags;
}

#define folio_mapcount(folio) page_mapcount(&(folio)->page)
#endif

#if PL_SINCE(6, 4)
#define PL_CLASS_CONST const
#else
#define PL_CLASS_CONST
#endif

#if !PL_SINCE(6, 5)
#define copy_splice_read generic_file_splice_read
#endif

#define PL_HAVE_VMA_LOCKS PL_SINCE(6, 6)

#if !PL_HAVE_VMA_LOCKS
#define release_fault_lock(vmf) mmap_read_unlock((vmf)->vma->vm_mm)
#endif

/* Differs from one read or write call of the task to the next, where the kernel counts them. */
static inline u64 pl_io_calls(void)
{
#ifdef CONFIG_TASK_XACCT
	return current->ioac.syscr + current->ioac.syscw;
#else
	return 0;
#endif
}

#endif
