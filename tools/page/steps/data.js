// SPDX-License-Identifier: GPL-2.0
// What the command writes for this page. An empty list and a count of 0 may be left out.
//
// A page is known by a small number, and `names` has its id. Ids are never numbers here, since
// a JavaScript number cannot hold 64 bits.
'use strict';

/**
 * @typedef {object} Contents what a frame holds
 * @property {number} frame
 * @property {number} page
 * @property {0 | 1} r
 * @property {0 | 1} m
 * @property {string} [state] what the policy says about it
 */

/**
 * @typedef {object} Change what a reference or a tick did
 * @property {Contents[]} [changed]
 * @property {number[]} [emptied] frames
 * @property {number[]} [victims] pages that left
 * @property {number[]} [cleared] pages that stayed, and whose R bit went to 0
 * @property {number[]} [written] modified pages that are now clean or gone
 * @property {number} [hand] its frame afterwards, once it has moved
 * @property {number} [scanned] frames that the hand passed
 * @property {number} [revolutions]
 * @property {number} [writebacks]
 */

/** @typedef {Change & {result: 'hit' | 'miss' | 'rescue', tick?: Change}} Step the tick came first */

/**
 * @typedef {object} RunData one policy with one frame limit
 * @property {string} policy
 * @property {0 | 1} builtin
 * @property {number} frames
 * @property {Change} start fills the frames as they were before the first step
 * @property {Step[]} steps
 */

/**
 * @typedef {object} Trace
 * @property {string} trace its name
 * @property {number} length in references
 * @property {number} warmup the references before the first step
 * @property {{page: number, write: 0 | 1}[]} references one for each step
 * @property {Record<number, string>} names
 */

/** @typedef {{misses: number, writebacks: number, miss_ratio: number}} Totals */
/** @typedef {Origin & Trace & {runs: RunData[], totals: Totals[]}} StepsData */
