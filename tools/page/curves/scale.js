// SPDX-License-Identifier: GPL-2.0
// An axis: round numbers that cover the values, and where on the screen a value falls.
/* exported makeScale */
'use strict';

/**
 * @typedef {object} Scale
 * @property {number[]} ticks
 * @property {(value: number) => number} place in pixels; not finite for 0 on a logarithmic axis
 */

/**
 * @param {number} most
 * @param {number} room the ticks that fit
 * @param {number} leastStep
 */
function evenTicks(most, room, leastStep) {
	const rough = Math.max(most / room, leastStep), power = 10 ** Math.floor(Math.log10(rough));
	const step = power * ([1, 2, 5].find(factor => factor * power >= rough) ?? 10);

	return Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => i * step);
}

/**
 * @param {number} least
 * @param {number} most
 * @param {number} room
 */
function logarithmicTicks(least, most, room) {
	const factors = 3 * Math.log10(most / least) < room ? [1, 2, 5] : [1];
	const ticks = [];

	for (let power = Math.floor(Math.log10(least)); power < Math.log10(most) + 2; power++)
		ticks.push(...factors.map(factor => Number(`${factor}e${power}`)));

	const first = Math.max(0, ticks.findIndex(tick => tick > least) - 1);

	return ticks.slice(first, Math.max(first + 1, ticks.findIndex(tick => tick >= most)) + 1);
}

/**
 * @param {number[]} values
 * @param {{from: number, to: number, gap: number, logarithmic: boolean, leastStep: number}} axis
 *	its ends and the least gap between ticks, all in pixels, and that gap in its own unit
 * @returns {Scale}
 */
function makeScale(values, { from, to, gap, logarithmic, leastStep }) {
	const positive = values.filter(value => value > 0);
	const most = positive.reduce((a, b) => Math.max(a, b), positive[0] ?? 1);
	const least = positive.reduce((a, b) => Math.min(a, b), most);
	const room = Math.max(2, Math.abs(to - from) / gap);
	const ticks = logarithmic ? logarithmicTicks(least, most, room) : evenTicks(most, room, leastStep);
	const stretch = logarithmic ? Math.log : Number;
	const low = stretch(ticks[0]), high = stretch(ticks[ticks.length - 1]);

	return { ticks, place: value => from + (to - from) * (stretch(value) - low) / (high - low) };
}
