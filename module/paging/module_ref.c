// SPDX-License-Identifier: GPL-2.0
/*
 * Keeping the module loaded. Its exit function can neither refuse nor be killed, so it must
 * never find data that it cannot write, or a read from a stalled disk. A device in such a
 * state holds a reference on the module, which makes rmmod fail. So does an open device,
 * since a program can dirty its pages at any time.
 */
#include "paging.h"

void pl_update_module_ref(struct pl_paging *paging)
{
	bool busy = paging->users.opens || paging->reads.in_flight || pl_has_unsaved_data(paging);
	struct pl_module_ref *ref = &paging->module_ref;

	pl_assert_locked(paging);
	if (busy && !ref->held)
		ref->held = try_module_get(THIS_MODULE);
	if (!busy && ref->held) {
		ref->held = false;
		module_put(THIS_MODULE);
	}
}
