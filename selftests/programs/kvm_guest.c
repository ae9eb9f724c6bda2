// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the same stores from a process and from a KVM guest whose memory is a device, and fails
 * unless every tracking mode counts the same misses for both. It is for x86-64.
 */
#include <linux/kvm.h>
#include <sys/ioctl.h>

#include "../lib/lab.h"

#define PAGES	40
#define HOT	6
#define STORES	((PAGES - HOT) * (HOT + 1))

/* The hot pages, and then the next cold one. */
static long page_of_store(int store)
{
	return store % (HOT + 1) < HOT ? store % (HOT + 1) : HOT + store / (HOT + 1);
}

static void store_from_process(struct lab *lab)
{
	int store;

	for (store = 0; store < STORES; store++)
		write_pages(lab, page_of_store(store), 1, 'x');
}

#ifdef __x86_64__

/* In real mode. The code is at address 0, and the device follows it. */
static void write_program(unsigned char *code)
{
	int store;

	for (store = 0; store < STORES; store++) {
		const unsigned char instructions[] = {
			0xb8, 0, 1 + page_of_store(store),	/* mov ax, the page's segment */
			0x8e, 0xd8,				/* mov ds, ax */
			0xc6, 0x06, 0, 0, 'x',			/* mov byte [0], 'x' */
		};

		code = mempcpy(code, instructions, sizeof(instructions));
	}
	*code = 0xf4;						/* hlt */
}

static void store_from_guest(struct lab *lab)
{
	void *code = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	struct kvm_userspace_memory_region memory[] = {
		{ 0, 0, 0, PAGE, (uintptr_t)code }, { 1, 0, PAGE, lab->size, (uintptr_t)lab->map },
	};
	int machine = ioctl(open("/dev/kvm", O_RDWR), KVM_CREATE_VM, 0);
	int cpu = ioctl(machine, KVM_CREATE_VCPU, 0);
	struct kvm_run *run = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, cpu, 0);
	struct kvm_sregs segments;

	write_program(code);
	must(!ioctl(machine, KVM_SET_USER_MEMORY_REGION, &memory[0]) &&
	     !ioctl(machine, KVM_SET_USER_MEMORY_REGION, &memory[1]));
	must(!ioctl(cpu, KVM_GET_SREGS, &segments));
	segments.cs.base = 0;
	segments.cs.selector = 0;
	must(!ioctl(cpu, KVM_SET_SREGS, &segments) &&
	     !ioctl(cpu, KVM_SET_REGS, &(struct kvm_regs){ .rflags = 2 }));
	must(!ioctl(cpu, KVM_RUN, 0) && run->exit_reason == KVM_EXIT_HLT);
}

#else

static void store_from_guest(struct lab *lab)
{
	errno = ENOEXEC;
	give_up("the guest's program is for x86-64", __FILE__, __LINE__);
}

#endif

static long misses_of(void (*stores)(struct lab *), const char *tracking)
{
	struct lab *lab = mapped_device(PAGES, 2 * HOT, "clock");

	put(lab->dir, "tracking", "%s", tracking);
	must(!exit_status_of(start(stores, lab)));
	must(!fsync(lab->fd) && file_has(lab, 0, PAGES, 'x'));
	return counter(lab, "misses");
}

int main(void)
{
	int mode, status = EXIT_SUCCESS;

	for (mode = 0; mode < 3; mode++) {
		long process = misses_of(store_from_process, all_trackings[mode]);
		long guest = misses_of(store_from_guest, all_trackings[mode]);

		printf("%s: %ld misses for a process, %ld for a guest\n", all_trackings[mode], process,
		       guest);
		if (guest != process)
			status = EXIT_FAILURE;
	}
	return status;
}
