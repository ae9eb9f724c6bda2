/* SPDX-License-Identifier: GPL-2.0 */
/* Seeing references: the three tracking modes. */
#ifndef PAGELAB_PAGING_TRACKING_H
#define PAGELAB_PAGING_TRACKING_H

#include "core/settings.h"

struct pl_frame;
struct pl_paging;

#define PL_MAX_MAPPED	64
/* A tick lets go of the lock after this many pages or frames. */
#define PL_TICK_BATCH	4096

struct pl_tracker {
	unsigned int nr_mapped;		/* under exact tracking, the pages that may be mapped */
	pgoff_t mapped[PL_MAX_MAPPED];
	pid_t mapper;			/* the task that mapped the last of them */
};

/* How far a pass over all pages has come. A zeroed one has yet to begin. */
struct pl_pass {
	bool begun;
	bool dense;			/* it goes through the page tables first */
	enum pl_tracking tracking;	/* it begins again if one of these three changes */
	u32 moves, epoch;
	pgoff_t pages;			/* the file's size at first; it may grow without bound */
	pgoff_t page;
	u32 frame;
};

/* Chooses the best mode that this machine can have. */
void pl_tracker_init(struct pl_paging *paging);

/* Fails with -EOPNOTSUPP if this machine cannot have that mode. */
int pl_set_tracking(struct pl_paging *paging, enum pl_tracking mode, struct pl_why *why);

/* Call it when a fault has counted its reference, and is about to map the page. */
void pl_note_mapped(struct pl_paging *paging, struct pl_frame *f);
/* Under exact tracking, unmaps all pages but @page, so that the next access to them faults. */
void pl_unmap_others(struct pl_paging *paging, pgoff_t page);
/* Forgets what pl_note_mapped() was told, when no page is mapped any more. */
void pl_forget_mapped(struct pl_paging *paging);

/* The page's R bit as a policy would find it. This changes nothing. */
bool pl_peek_referenced(struct pl_paging *paging, const struct pl_frame *f);
/* Brings every R bit up to date, and makes sure that each page's next reference is seen. */
void pl_sample_all(struct pl_paging *paging);
/* Does one batch of that, and returns whether all is done. The lock may be dropped in between. */
bool pl_sample_some(struct pl_paging *paging, struct pl_pass *pass);

#endif
