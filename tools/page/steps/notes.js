// SPDX-License-Identifier: GPL-2.0
// Captions for the built-in policies, and how each is best drawn. A policy needs no entry.
/* exported notesOn */
'use strict';

/** @typedef {'loaded' | 'last use' | 'next use'} Fact a step that the reference string shows */

/**
 * @typedef {object} Notes
 * @property {string} [idea]
 * @property {Fact} [fact] worth a column, since it explains the policy's choice
 * @property {boolean} [round] its hand goes round the frames in the order of their numbers
 * @property {boolean} [secondChance] it takes a page only once that page's R bit is 0
 */

/** @type {Record<string, Notes>} */
const NOTES = {
	fifo: { idea: 'The oldest page goes.', fact: 'loaded' },
	lifo: { idea: 'The newest page goes.', fact: 'loaded' },
	random: { idea: 'Any page goes.' },
	lru: { idea: 'The longest unused page goes.', fact: 'last use' },
	mru: { idea: 'The page just used goes.', fact: 'last use' },
	lfu: { idea: 'The least used page goes.' },
	mfu: { idea: 'The most used page goes.' },
	opt: { idea: 'The page needed last goes.', fact: 'next use' },
	clock: { idea: 'A used page gets a second chance.', round: true, secondChance: true },
	two_hand: {
		idea: 'A second hand, which is not drawn, clears R ahead of this one.',
		round: true, secondChance: true,
	},
	enhanced_clock: { idea: 'A clean, unused page goes first.', round: true, secondChance: true },
	wsclock: {
		idea: 'A page outside the working set goes. Its stamp is a tick.',
		round: true, secondChance: true,
	},
	sieve: {
		idea: 'The hand goes from old pages to new ones.', fact: 'loaded', secondChance: true,
	},
	nru: { idea: 'Any page unused since the tick goes.' },
	nfu: { idea: 'The page used in the fewest ticks goes.' },
	aging: { idea: 'Each tick shifts R into the age, shown in hex.' },
	slru: { idea: 'A hit protects a page.', fact: 'last use' },
	'2q': { idea: 'A page must return to be kept.' },
	lru2: { idea: 'The last reference but one decides.' },
	s3fifo: { idea: 'A small queue filters new pages.' },
	arc: { idea: 'Pages seen once (t1) and again (t2) share the frames.', fact: 'last use' },
	car: { idea: 'arc made of two clocks, t1 and t2.', secondChance: true },
	lirs: { idea: 'Pages that return soonest (lir) stay.' },
	clock_pro: { idea: 'lirs with R bits; hot pages stay.', secondChance: true },
	tinylfu: { idea: 'A page must be popular to get in.' },
	auto: { idea: 'It follows the best of four policies.' },
};

/**
 * @param {RunData} run
 * @returns {Notes}
 */
function notesOn(run) {
	const notes = run.builtin ? NOTES[run.policy] : undefined;

	return notes ?? { round: run.steps.some(step => step.hand !== undefined) };
}
