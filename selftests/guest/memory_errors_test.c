// SPDX-License-Identifier: GPL-2.0
/* Frames whose memory breaks. Each test costs the machine a page for good, so only guests run it. */
#include "../lib/harness.h"

/* This is the path of a machine check. The kernel cannot recover such a page, and says so. */
static void break_memory(uint64_t page)
{
	errno = try_put("/sys/devices/system/memory", "hard_offline_page", text("%#lx", page * PAGE));
	must(!errno || errno == EBUSY);
}

static void detach_and_remove(struct __test_metadata *_metadata, struct lab *lab)
{
	EXPECT_TRUE(counters_add_up(lab));
	unmap_device(lab);
	EXPECT_EQ(0, try_put(CLASS, "remove", text("%d", lab->number)));
}

TEST(a_clean_page_is_read_again_into_another_frame)
{
	struct lab *lab = mapped_device(16, 4, "clock");
	uint64_t broken = physical_page(lab->map);
	int page;

	break_memory(broken);
	EXPECT_TRUE(counter_reaches(lab, "memory_errors", 1, 1));
	read_pages(lab, 0, 1);
	EXPECT_EQ(2, counter(lab, "misses"));
	for (page = 0; page < 32; page++)
		EXPECT_NE(broken, physical_page(lab->map + page % 16 * PAGE));
	EXPECT_EQ(0, fsync(lab->fd));
	EXPECT_EQ(4, counter(lab, "resident"));
	detach_and_remove(_metadata, lab);
}

TEST(a_dirty_page_is_an_error_until_the_file_is_detached)
{
	struct lab *lab = mapped_device(16, 4, "clock");
	char byte;

	put(lab->dir, "cluster", "4");
	write_pages(lab, 1, 3, 'x');
	break_memory(physical_page(lab->map + 2 * PAGE));
	EXPECT_TRUE(counter_reaches(lab, "memory_errors", 1, 1));
	EXPECT_EQ(SIGBUS, signal_of_load(lab->map + 2 * PAGE));
	EXPECT_ERRNO(EIO, msync(lab->map, lab->size, MS_SYNC));
	EXPECT_EQ(0, msync(lab->map, lab->size, MS_SYNC));
	EXPECT_TRUE(file_has(lab, 1, 1, 'x') && file_has(lab, 3, 1, 'x'));
	EXPECT_EQ(pattern(2 * PAGE), file_byte(lab->file, 2 * PAGE));

	put(lab->dir, "reset", "1");
	put(lab->dir, "preload", "0-3");
	EXPECT_EQ(SIGBUS, signal_of_load(lab->map + 2 * PAGE));
	EXPECT_ERRNO(EIO, pread(lab->fd, &byte, 1, 2 * PAGE));
	EXPECT_ERRNO(EIO, pwrite(lab->fd, "y", 1, 2 * PAGE));

	unmap_device(lab);
	put(lab->dir, "backing_file", "\n");
	put(lab->dir, "backing_file", "%s", lab->file);
	map_device(lab);
	read_pages(lab, 2, 1);
	detach_and_remove(_metadata, lab);
}

TEST(a_loss_that_no_program_heard_of_fails_one_detach)
{
	struct lab *lab = mapped_device(1, 1, "clock");

	write_pages(lab, 0, 1, 'x');
	break_memory(physical_page(lab->map));
	unmap_device(lab);
	EXPECT_EQ(EIO, try_put(lab->dir, "backing_file", "\n"));
	EXPECT_EQ(0, try_put(lab->dir, "backing_file", "\n"));
}

TEST(a_frame_that_holds_no_resident_page_is_not_used_again)
{
	int buffered, page;

	for (buffered = 0; buffered < 2; buffered++) {
		struct lab *lab = mapped_device(8, 4, "fifo");
		uint64_t broken = physical_page(lab->map);

		/* The frame goes to the page buffer, or else the daemon makes it a spare. */
		put(lab->dir, buffered ? "page_buffer" : "high_watermark", "2");
		put(lab->dir, "low_watermark", "%d", buffered ? 0 : 2);
		read_pages(lab, 1, 2);
		ASSERT_TRUE(counter_reaches(lab, "evictions", 1, 1));
		break_memory(broken);
		for (page = 0; page < 16; page++) {
			read_pages(lab, page % 8, 1);
			EXPECT_NE(broken, physical_page(lab->map + page % 8 * PAGE));
		}
		detach_and_remove(_metadata, lab);
	}
}

TEST(a_pin_or_a_lock_does_not_keep_a_broken_frame_in_use)
{
	struct lab *lab = mapped_device(2, 2, "clock");

	pin_in_pipe(lab->map);
	must(!mlock(lab->map + PAGE, PAGE));
	break_memory(physical_page(lab->map));
	/* Some kernels never drop the reference that this takes. */
	madvise(lab->map + PAGE, PAGE, MADV_HWPOISON);
	EXPECT_TRUE(counter_reaches(lab, "memory_errors", 2, 2));
	read_pages(lab, 0, 2);
	EXPECT_EQ(0, counter(lab, "borrowed"));
	detach_and_remove(_metadata, lab);
}

TEST_HARNESS_MAIN
