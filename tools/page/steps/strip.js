// SPDX-License-Identifier: GPL-2.0
// The reference string along the top, with each run's results under it. Results show only up
// to the present step, so that a class can guess the next.
/* global html, byId */
/* exported drawStrip */
'use strict';

const MOST_RESULT_ROWS = 6;
const MARKS = { hit: '•', miss: '✕', rescue: '↺' };

/**
 * The steps that fit, with the present one in the middle where that is possible.
 * @param {number} steps
 * @param {number} room
 * @param {number} now
 */
function stepsInSight(steps, room, now) {
	const length = Math.max(1, Math.min(steps, Math.floor(room)));
	const first = Math.max(1, Math.min(now - Math.floor(length / 2), steps - length + 1));

	return Array.from({ length }, (_, i) => first + i);
}

/**
 * @param {ReferenceString} string
 * @param {Run[]} runs
 * @param {number[]} differences
 * @param {number} now
 */
function drawStrip(string, runs, differences, now) {
	const strip = byId('strip', HTMLElement);
	const listed = runs.length <= MOST_RESULT_ROWS ? runs : [];
	const oneLimit = listed.every(run => run.data.frames === listed[0].data.frames);
	const names = listed.map(({ data }) => oneLimit ? data.policy : `${data.policy}, ${data.frames}`);

	// Widths are in rem, from a letter's width in the row's font.
	const room = strip.clientWidth / parseFloat(getComputedStyle(strip).fontSize) - 1.6;
	const nameWidth = Math.min(room / 3, 0.5 * Math.max(5, ...names.map(name => name.length)) + 0.6);
	const width = Math.min(room - nameWidth, Math.max(0.88 * string.longestLabel + 1.2,
		0.45 * String(string.number(string.steps)).length + 1.2));
	const steps = stepsInSight(string.steps, (room - nameWidth) / width, now);

	/**
	 * @param {string} style
	 * @param {string} name
	 * @param {(step: number) => HTMLElement} cellAt
	 */
	const row = (style, name, cellAt) => html('tr', { class: style }, html('th', { scope: 'row' }, name),
		...steps.map(step => {
			const cell = cellAt(step);

			cell.dataset.step = String(step);
			cell.classList.toggle('now', step === now);
			cell.classList.toggle('ahead', step > now);
			return cell;
		}));

	strip.replaceChildren(html('table', {},
		html('colgroup', {}, html('col', { style: `width: ${nameWidth}rem` }), html('col', {
			span: steps.length,
			style: `width: ${Math.min(2 * width, (room - nameWidth) / steps.length)}rem`,
		})),
		row('numbering', 'step', step => html('td', {}, String(string.number(step)),
			html('b', {}, differences.includes(step) ? ' ≠' : ''))),
		row('string', 'page', step => html('td', {}, string.element(string.at(step).page),
			html('small', {}, string.at(step).write ? 'w' : ''))),
		...listed.map((run, i) => row('results', names[i], step => {
			const { result } = run.step(step);

			return step > now ? html('td') :
				html('td', { class: result, title: result }, MARKS[result]);
		}))));
}
