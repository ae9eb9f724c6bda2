/* SPDX-License-Identifier: GPL-2.0 */
/* Dirty pages and their write-back. */
#ifndef PAGELAB_CLEAN_H
#define PAGELAB_CLEAN_H

#include "pager.h"

/* Notes a store to a resident page. */
void pl_dirty(struct pl_pager *pager, u32 frame);
/* Starts to write a page that is dirty and not being written, with its dirty neighbours. */
bool pl_write(struct pl_pager *pager, u32 frame, bool leaving);
/* Ends a write: victims among its pages go, and if it @failed all are dirty again. */
void pl_write_done(struct pl_pager *pager, u64 first, u32 count, bool failed);
/* Starts to write the pages that have become dirty under write-through. */
void pl_write_through(struct pl_pager *pager);
/* Tries some of the failed pages again; each call goes on where the last stopped. */
void pl_retry_writes(struct pl_pager *pager);
/* Flushing the file failed, so writes that seemed to succeed may not have. */
void pl_redirty_written(struct pl_pager *pager);

#endif
