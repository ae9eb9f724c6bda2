// SPDX-License-Identifier: GPL-2.0
/* The core's data structures by themselves, under ASan and UBSan. */
#include "../lib/harness.h"

#undef ARRAY_SIZE
#undef __printf
#include "core/set.h"
#include "core/table.h"
#include "lib/alloc.h"

TEST(a_page_takes_the_lowest_free_frame)
{
	struct pl_table table = { .policy.limit = 100 };
	uint64_t random = 1;
	u32 frame;
	u64 key;

	must(!pl_table_start(&table, &pagelab_fifo_policy));
	for (key = 0; key < 100000; key++) {
		frame = next_random(&random) % 40;
		if (key % 500 == 0)
			pl_table_wipe(&table);
		else if (key % 97 == 0)
			must(!pl_table_restart(&table));
		if (next_random(&random) % 2 && pl_in_use(&table, frame)) {
			pl_table_remove(&table, frame, true);
		} else if (table.policy.resident < 40) {
			for (frame = 0; pl_in_use(&table, frame); frame++)
				;
			must(!pl_table_reserve(&table, 1));
			ASSERT_EQ(frame, pl_table_insert(&table, &(struct pl_frame){ key },
							 &(struct pagelab_arrival){ key }));
		}
		ASSERT_TRUE(!table.policy.span || pl_in_use(&table, table.policy.span - 1));
	}
}

TEST(a_set_finds_the_next_member_across_its_levels)
{
	static const u32 members[] = { 0, 63, 64, 4095, 4096, 262143, 262144, PL_MAX_FRAMES };
	struct pl_set set;
	u32 i;

	pl_set_init(&set, PL_MAX_FRAMES + 1, xcalloc(pl_set_bytes(PL_MAX_FRAMES + 1), 1));
	for (i = 0; i < ARRAY_SIZE(members); i++)
		pl_set_add(&set, members[i]);
	for (i = 0; i < ARRAY_SIZE(members); i++) {
		EXPECT_EQ(members[i], pl_set_next(&set, 0));
		pl_set_remove(&set, members[i]);
	}
	EXPECT_EQ(PL_SET_END, pl_set_next(&set, 0));
}

TEST_HARNESS_MAIN
