// SPDX-License-Identifier: GPL-2.0
/* Mappings and their faults. */
#include <linux/file.h>
#include <linux/pagemap.h>
#include <linux/sched/signal.h>

#include "device.h"

static struct pl_device *device_of(const struct vm_area_struct *vma)
{
	return vma->vm_private_data;
}

static enum pl_advice advice_for(const struct vm_area_struct *vma)
{
	if (vma->vm_flags & VM_RAND_READ)
		return PL_RANDOM;
	return vma->vm_flags & VM_SEQ_READ ? PL_SEQUENTIAL : PL_NORMAL;
}

/* Returns the page's folio with a reference, unless the fault has to be retried. */
static struct folio *fault_in(struct pl_device *dev, struct pl_access *access)
{
	struct pl_task *task;
	struct pl_frame *f;
	int frame;

	while (!(task = pl_task_enter(dev))) {
		if (access->vmf->flags & FAULT_FLAG_RETRY_NOWAIT)
			return NULL;
		if (pl_wait(dev, HZ / 20))
			return ERR_PTR(-EINTR);
	}

	if (!pl_task_resumes(dev, task, access->page, &frame)) {
		pl_task_faults(dev, task, access->page);
		pl_conceal_others(dev, access->page);
		frame = pl_access_page(dev, access);
	}
	pl_task_leave(dev, task, frame, access->pinned);
	pl_kick_daemon(dev, false);
	if (frame < 0)
		return ERR_PTR(frame);
	if (access->pinned)
		return NULL;

	f = pl_frame(dev->pager.table, frame);
	pl_expose(dev, f);
	folio_get(f->data);
	return f->data;
}

static bool is_ready(struct pl_device *dev, pgoff_t page)
{
	const struct pl_frame *f = pl_find_frame(&dev->pager, page);

	return f && !(f->flags & PL_F_LOADING);
}

static vm_fault_t pl_fault(struct vm_fault *vmf)
{
	struct pl_device *dev = device_of(vmf->vma);
	struct pl_access access = {
		.page = vmf->pgoff,
		.write = (vmf->flags & FAULT_FLAG_WRITE) && (vmf->vma->vm_flags & VM_SHARED),
		.in_kernel = !(vmf->flags & FAULT_FLAG_USER),
		.advice = advice_for(vmf->vma),
		.vmf = vmf,
	};
	struct folio *folio = NULL;

	if (vmf->pgoff >= pl_pages(dev))
		return VM_FAULT_SIGBUS;

	pl_lock(dev);
	if (!(vmf->flags & FAULT_FLAG_RETRY_NOWAIT) || is_ready(dev, vmf->pgoff))
		folio = fault_in(dev, &access);
	pl_unlock(dev);

	/* The VMA may be gone, so even an error has to wait for the retry. */
	if (access.pinned) {
		fput(access.pinned);
		return VM_FAULT_RETRY;
	}
	if (IS_ERR_OR_NULL(folio))
		return folio ? VM_FAULT_SIGBUS : VM_FAULT_RETRY;

	folio_lock(folio);
	vmf->page = &folio->page;
	return VM_FAULT_LOCKED;
}

static vm_fault_t pl_page_mkwrite(struct vm_fault *vmf)
{
	struct pl_device *dev = device_of(vmf->vma);
	struct folio *folio = page_folio(vmf->page);
	struct pl_pager *pager = &dev->pager;
	u32 frame;
	bool ours;

	folio_lock(folio);
	pl_lock(dev);
	/* The caller's reference has kept the page from eviction. */
	frame = pl_find(pager, folio->index);
	ours = frame != PAGELAB_NO_FRAME && pl_frame(pager->table, frame)->data == folio;
	if (ours) {
		pl_dirty(pager, frame);
		pl_kick_daemon(dev, false);
	}
	pl_unlock(dev);

	if (WARN_ON_ONCE(!ours)) {
		folio_unlock(folio);
		return VM_FAULT_SIGBUS;
	}
	return VM_FAULT_LOCKED;
}

static void count_mapping(struct pl_device *dev, int change)
{
	bool was_mapped;

	pl_lock(dev);
	was_mapped = dev->mappings;
	dev->mappings += change;
	if (was_mapped != !!dev->mappings) {
		pl_arm_timer(dev);
		if (dev->pager.pool)
			pl_pool_arm_timer(pl_pool_of(dev));
	}
	pl_unlock(dev);
}

static void pl_vma_open(struct vm_area_struct *vma)
{
	count_mapping(device_of(vma), 1);
}

static void pl_vma_close(struct vm_area_struct *vma)
{
	count_mapping(device_of(vma), -1);
}

/*
 * Mapping neighbours would hide their first references. But having this
 * operation is how a driver says that it can fault under the VMA's lock alone.
 */
static vm_fault_t pl_map_nothing(struct vm_fault *vmf, pgoff_t first, pgoff_t last)
{
	return 0;
}

static const struct vm_operations_struct pl_vm_ops = {
	.open		= pl_vma_open,
	.close		= pl_vma_close,
	.fault		= pl_fault,
	.map_pages	= PL_HAVE_VMA_LOCKS ? pl_map_nothing : NULL,
	.page_mkwrite	= pl_page_mkwrite,
};

int pl_mmap(struct file *file, struct vm_area_struct *vma)
{
	struct pl_device *dev = file->private_data;

	if (!dev->backing)
		return -ENXIO;
	if (!dev->backing->writable && (vma->vm_flags & VM_SHARED)) {
		if (vma->vm_flags & VM_WRITE)
			return -EACCES;
		vm_flags_clear(vma, VM_MAYWRITE);
	}

	/* This keeps mlock, NUMA balancing and MGLRU off the pages, and lets GUP at them. */
	vm_flags_set(vma, VM_MIXEDMAP);
	vma->vm_ops = &pl_vm_ops;
	vma->vm_private_data = dev;
	pl_vma_open(vma);
	return 0;
}
