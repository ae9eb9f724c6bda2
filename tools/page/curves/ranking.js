// SPDX-License-Identifier: GPL-2.0
// The ranked table. It is also the chart's key, and has the boxes that hide curves.
/* global html, byId, grouped, ratioText */
/* exported Ranking */
'use strict';

/** @param {number} nanoseconds */
function timeText(nanoseconds) {
	const units = ['ns', 'µs', 'ms', 's'];
	let value = nanoseconds;

	for (; value >= 999.5 && units.length > 1; value /= 1000)
		units.shift();
	return `${value.toLocaleString('en', { maximumSignificantDigits: 3 })} ${units[0]}`;
}

/**
 * @param {Curve} curve
 * @returns {string[][]} the heading and the text of each column after the name
 */
function columnsOf(curve) {
	const counts = curve.misses === undefined || curve.writebacks === undefined ? [] :
		[['misses', grouped(curve.misses)], ['write-backs', grouped(curve.writebacks)]];

	return [
		['miss ratio', ratioText(curve.miss_ratio)],
		['× opt', curve.vs_opt?.toFixed(2) ?? '∞'],
		...counts,
		['access time', timeText(curve.access_time_ns)],
	];
}

class Ranking {
	/**
	 * @param {View} view
	 * @param {Pens} pens
	 * @param {{toggle: (curve: Curve) => void, point: (curve?: Curve) => void}} listener
	 */
	constructor(view, pens, listener) {
		const limits = view.ranking[0].points.length;

		this.rows = view.ranking.map(curve => {
			const box = html('input', { type: 'checkbox', autocomplete: 'off' });
			const label = html('label', {}, box, pens.swatch(curve.id), curve.policy);
			const row = html('tr', {}, html('td', {}, String(curve.rank)),
				html('td', { class: 'name' }, label),
				...columnsOf(curve).map(([, text]) => html('td', {}, text)));

			box.onchange = () => listener.toggle(curve);
			row.onmouseenter = box.onfocus = () => listener.point(curve);
			row.onmouseleave = box.onblur = () => listener.point();
			return { curve, row, box };
		});
		byId('basis', HTMLElement).textContent = limits > 1 ?
			`Means over ${grouped(limits)} frame limits` : 'At one frame limit';
		byId('ranking', HTMLElement).replaceChildren(
			html('thead', {}, html('tr', {}, html('th', {}, 'rank'),
				html('th', { class: 'name' }, 'show policy'),
				...columnsOf(view.ranking[0]).map(([heading]) => html('th', {}, heading)))),
			html('tbody', {}, ...this.rows.map(({ row }) => row)));
	}

	/** @param {Curve[]} shown */
	markShown(shown) {
		for (const { curve, row, box } of this.rows) {
			box.checked = shown.includes(curve);
			row.classList.toggle('off', !box.checked);
		}
	}

	/** @param {Curve | undefined} chosen */
	emphasise(chosen) {
		for (const { curve, row } of this.rows)
			row.classList.toggle('chosen', curve === chosen);
	}
}
