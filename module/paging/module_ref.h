/* SPDX-License-Identifier: GPL-2.0 */
/* The reference with which a busy device keeps the module loaded. */
#ifndef PAGELAB_PAGING_MODULE_REF_H
#define PAGELAB_PAGING_MODULE_REF_H

#include <linux/module.h>

struct pl_paging;

struct pl_module_ref {
	bool held;
};

/* Takes or drops the reference. Call it when opens, reads or unsaved data may have changed. */
void pl_update_module_ref(struct pl_paging *paging);

/*
 * A module whose init function fails is freed, whoever holds a reference on it, so
 * nobody may use one that is still loading. NULL stands for the kernel itself.
 */
static inline bool pl_module_has_loaded(const struct module *module)
{
	return !module || READ_ONCE(module->state) != MODULE_STATE_COMING;
}

#endif
