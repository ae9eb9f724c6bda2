// SPDX-License-Identifier: GPL-2.0
// What there is to see of each frame at a step, whether it is drawn in a table or on a circle.
/* exported sceneOf */
'use strict';

/** @typedef {{text: string, style: 'set' | 'clear' | 'cleared'}} Bit */

/**
 * @typedef {object} Seat
 * @property {number} frame
 * @property {Resident} [resident]
 * @property {number} [victim] the page that left this frame in this step
 * @property {Bit} r
 * @property {Bit} m
 * @property {boolean} underHand
 * @property {boolean} current it holds the page just referenced
 * @property {string} style its classes
 */

/**
 * @param {0 | 1 | undefined} value
 * @param {boolean} wasCleared
 * @returns {Bit}
 */
function bitOf(value, wasCleared) {
	if (value)
		return { text: '1', style: 'set' };
	if (value === undefined)
		return { text: '', style: 'clear' };
	return wasCleared ? { text: '1→0', style: 'cleared' } : { text: '0', style: 'clear' };
}

/**
 * @param {Run} run
 * @param {number} step
 * @returns {Seat[]}
 */
function sceneOf(run, step) {
	const before = run.framesAt(step - 1);
	const victims = new Set(run.pagesOf(step, 'victims'));
	const cleared = new Set(run.pagesOf(step, 'cleared'));
	const written = new Set(run.pagesOf(step, 'written'));

	return run.framesAt(step).map((resident, frame) => {
		const old = before[frame]?.page, page = resident?.page ?? -1;
		const current = step > 0 && page === run.string.at(step).page;

		return {
			frame, resident, current,
			victim: old !== undefined && victims.has(old) ? old : undefined,
			r: bitOf(resident?.r, cleared.has(page)),
			m: bitOf(resident?.m, written.has(page)),
			underHand: run.handAt(step) === frame,
			style: current ? `frame current ${run.step(step).result}` :
				resident ? 'frame' : 'frame empty',
		};
	});
}
