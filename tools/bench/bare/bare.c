// SPDX-License-Identifier: GPL-2.0
/*
 * The least that a pager in the kernel can do: FIFO over a file that it only reads, with no locks
 * and no counters. It is the benchmark's yardstick, and is right only for one task that maps it
 * once and only reads. So it is loaded in a guest, and nowhere else.
 */
#include <linux/bvec.h>
#include <linux/miscdevice.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/uio.h>

#define FRAMES 4096

static char *path;
module_param(path, charp, 0);
MODULE_PARM_DESC(path, "the file to page");

static struct frame {
	struct page *page;
	pgoff_t index;
} frames[FRAMES];

static struct file *backing;
static unsigned long loads;

static vm_fault_t bare_fault(struct vm_fault *vmf)
{
	struct frame *frame = &frames[loads % FRAMES];
	struct bio_vec vec = { .bv_page = frame->page, .bv_len = PAGE_SIZE };
	loff_t position = (loff_t)vmf->pgoff << PAGE_SHIFT;
	struct iov_iter iter;

	if (loads++ >= FRAMES)
		unmap_mapping_pages(vmf->vma->vm_file->f_mapping, frame->index, 1, false);
	iov_iter_bvec(&iter, READ, &vec, 1, PAGE_SIZE);
	if (vfs_iter_read(backing, &iter, &position, 0) != PAGE_SIZE)
		return VM_FAULT_SIGBUS;
	frame->index = vmf->pgoff;
	get_page(frame->page);
	vmf->page = frame->page;
	return 0;
}

static const struct vm_operations_struct bare_vm_ops = { .fault = bare_fault };

static int bare_mmap(struct file *file, struct vm_area_struct *vma)
{
	vma->vm_ops = &bare_vm_ops;
	loads = 0;
	return 0;
}

static const struct file_operations bare_fops = { .owner = THIS_MODULE, .mmap = bare_mmap };

static struct miscdevice bare_device = {
	.minor	= MISC_DYNAMIC_MINOR,
	.name	= "pagelab-bare",
	.fops	= &bare_fops,
};

static void release_all(void)
{
	unsigned int i;

	for (i = 0; i < FRAMES; i++)
		put_page(frames[i].page);
	filp_close(backing, NULL);
}

static int __init bare_init(void)
{
	unsigned int i;
	int err;

	backing = path ? filp_open(path, O_RDONLY, 0) : ERR_PTR(-EINVAL);
	if (IS_ERR(backing))
		return PTR_ERR(backing);
	for (i = 0; i < FRAMES; i++)
		frames[i].page = alloc_page(GFP_KERNEL | __GFP_NOFAIL);
	err = misc_register(&bare_device);
	if (err)
		release_all();
	return err;
}
module_init(bare_init);

static void __exit bare_exit(void)
{
	misc_deregister(&bare_device);
	release_all();
}
module_exit(bare_exit);

MODULE_DESCRIPTION("A bare fault handler, for pagelab's benchmark");
MODULE_LICENSE("GPL");
