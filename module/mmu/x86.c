// SPDX-License-Identifier: GPL-2.0
/*
 * Clearing accessed bits and flushing TLBs on x86-64.
 *
 * flush_tlb_mm_range() is not exported, so this file follows its protocol, which is
 * in arch/x86/mm/tlb.c. A CPU that runs the process gets an interrupt and flushes.
 * Any other CPU flushes when it next switches to the process: always if it has no
 * PCIDs, and otherwise because the process's tlb_gen has risen.
 */
#include <linux/mm.h>
#include <linux/smp.h>
#include <asm/tlbflush.h>

#include "arch.h"
#include "compat.h"

#ifdef CONFIG_PARAVIRT

#include <asm/paravirt.h>

/*
 * With this option, which distributions set, a module can call the functions that
 * the kernel itself flushes with, on bare hardware too. They know of the second
 * PCID that page-table isolation gives each process.
 */
static bool can_flush(void)
{
	return true;
}

static void flush_here(void *data)
{
	const struct pl_flush *flush = data;
	unsigned long i;

	if (flush->all_contexts)
		__flush_tlb_global();
	else if (flush->count > PL_FLUSH_ADDRESSES)
		__flush_tlb_local();
	else
		for (i = 0; i < flush->count; i++)
			__flush_tlb_one_user(flush->addresses[i]);
}

#else

/* Without the kernel's functions, only INVPCID reaches the PCID that user space runs under. */
static bool can_flush(void)
{
	return !boot_cpu_has(X86_FEATURE_PCID) || boot_cpu_has(X86_FEATURE_INVPCID);
}

static void flush_here(void *data)
{
	if (boot_cpu_has(X86_FEATURE_INVPCID))
		invpcid_flush_all_nonglobals();
	else
		write_cr3(__read_cr3());
}

#endif

const char *pl_mmu_unsupported(void)
{
	if (cpu_feature_enabled(X86_FEATURE_XENPV))
		return "a Xen PV guest's page tables and TLBs belong to the hypervisor";
	/* Only the first kernels with broadcast flushes allow both, and they overrun a bitmap. */
	if (pl_has_broadcast_flush() && boot_cpu_has(X86_FEATURE_PTI))
		return "this kernel cannot flush safely with both pti=on and broadcast flushes";
	if (!can_flush())
		return "a module cannot flush this CPU's PCIDs without INVPCID or CONFIG_PARAVIRT";
	return NULL;
}

void pl_mmu_clear_accessed(struct vm_area_struct *vma, unsigned long address, pte_t *ptep)
{
	/* This is atomic, since the CPU may be setting the dirty bit. */
	clear_bit(_PAGE_BIT_ACCESSED, (unsigned long *)ptep);
}

void pl_mmu_flush_later(struct pl_flush *flush, struct mm_struct *mm)
{
	if (boot_cpu_has(X86_FEATURE_PCID))
		atomic64_inc(&mm->context.tlb_gen);
	/*
	 * This pairs with switch_mm_irqs_off(). Either we find a CPU in the mask, or
	 * that CPU finds the cleared bits and the new tlb_gen when it switches.
	 */
	smp_mb__after_atomic();

	/*
	 * The kernel flushes a busy process on AMD CPUs by broadcast, under a global
	 * ASID. A switch to such a process ignores tlb_gen, so any CPU may keep entries.
	 */
	if (pl_has_global_asid(mm)) {
		flush->all_contexts = true;
		cpumask_copy(&flush->cpus, cpu_possible_mask);
	} else {
		cpumask_or(&flush->cpus, &flush->cpus, mm_cpumask(mm));
	}
}

void pl_mmu_flush(struct pl_flush *flush)
{
	on_each_cpu_mask(&flush->cpus, flush_here, flush, true);
	cpumask_clear(&flush->cpus);
	flush->all_contexts = false;
	flush->count = 0;
}
