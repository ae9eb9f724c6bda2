// SPDX-License-Identifier: GPL-2.0
// The box that gives the values at the chosen frame limit.
/* global html, byId, counted, grouped, ratioText */
/* exported fromTheTop, drawReadout */
'use strict';

const MOST_READOUT_ROWS = 9;

/**
 * The curves in the order in which they lie at one frame limit.
 * @param {Curve[]} curves
 * @param {number} index
 */
function fromTheTop(curves, index) {
	return [...curves].reverse().sort(
		(a, b) => b.points[index].miss_ratio - a.points[index].miss_ratio);
}

/**
 * @param {Chart} chart
 * @param {Choice | undefined} choice
 * @param {View} view
 * @param {Pens} pens
 */
function drawReadout(chart, choice, view, pens) {
	const box = byId('readout', HTMLElement);

	box.hidden = !choice;
	if (!choice)
		return;

	const point = choice.curve.points[choice.index], all = fromTheTop(chart.curves, choice.index);
	const first = Math.max(0, Math.min(all.indexOf(choice.curve) - Math.floor(MOST_READOUT_ROWS / 2),
		all.length - MOST_READOUT_ROWS));
	const listed = all.slice(first, first + MOST_READOUT_ROWS);
	const headings = ['', 'miss ratio', ...point.misses === undefined ? [] : ['misses']];
	const rows = listed.map(curve => {
		const { miss_ratio: ratio, misses } = curve.points[choice.index];

		return html('tr', { class: curve === choice.curve ? 'chosen' : '' },
			html('td', { class: 'name' }, pens.swatch(curve.id), ' ', curve.policy),
			html('td', {}, ratioText(ratio)),
			...misses === undefined ? [] : [html('td', {}, grouped(misses))]);
	});

	box.replaceChildren(
		html('p', {}, html('b', {}, view.unit === 'frames' ? counted(point.x, 'frame') :
			`${point.x}% of the footprint`)),
		html('table', { class: 'numbers' },
			html('thead', {}, html('tr', {}, ...headings.map(text => html('th', {}, text)))),
			html('tbody', {}, ...rows)));
	if (listed.length < all.length)
		box.append(html('p', { class: 'faint' }, `the nearest ${listed.length} of ${all.length}`));

	// Curves fall to the right, so there is most room to the right of the cursor.
	const [x] = chart.placeOf(point), width = byId('chart', HTMLElement).clientWidth;
	const fits = x + chart.rem + box.offsetWidth <= width;

	box.style.left = `${Math.max(0, fits ? x + chart.rem : x - chart.rem - box.offsetWidth)}px`;
}
