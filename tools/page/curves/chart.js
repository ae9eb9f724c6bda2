// SPDX-License-Identifier: GPL-2.0
// The picture: axes, curves, and a cursor on the chosen point.
/* global svg, byId, makeScale */
/* exported Chart */
'use strict';

/** @typedef {{curve: Curve, index: number}} Choice a point, by its index in the curve */

/** @param {number} tick */
function tickText(tick) {
	return tick.toLocaleString('en', { maximumSignificantDigits: 6 });
}

class Chart {
	/**
	 * Draws the chart at the present size of its box.
	 * @param {View} view
	 * @param {Curve[]} curves those that are shown
	 * @param {Pens} pens
	 * @param {{x: boolean, y: boolean}} logarithmic
	 */
	constructor(view, curves, pens, logarithmic) {
		const { clientWidth, clientHeight } = byId('chart', HTMLElement);
		const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
		const ratios = curves.flatMap(curve => curve.points.map(point => point.miss_ratio));

		this.curves = curves;
		this.rem = rem;
		this.top = 2 * rem;
		this.bottom = clientHeight - 3 * rem;
		this.y = makeScale(ratios, {
			from: this.bottom, to: this.top, gap: 2.6 * rem, logarithmic: logarithmic.y,
			leastStep: 0,
		});
		this.left = (0.55 * Math.max(...this.y.ticks.map(tick => tickText(tick).length)) + 0.8) * rem;
		this.right = clientWidth - 1.6 * rem;
		this.x = makeScale(view.ranking[0].points.map(point => point.x), {
			from: this.left, to: this.right, gap: 4 * rem, logarithmic: logarithmic.x,
			leastStep: view.unit === 'frames' ? 1 : 0,
		});

		this.lines = curves.map(curve => pens.curve(curve.id,
			curve.points.map(point => this.placeOf(point)), rem));
		this.cursor = svg('g');
		this.drawing = byId('drawing', SVGSVGElement);
		this.layers = svg('g');
		this.drawing.replaceChildren(...this.axes(view), this.layers, this.cursor);
		this.emphasise(undefined);
	}

	/**
	 * A logarithmic axis has no 0, so such a point lies on its lower edge.
	 * @param {Point} point
	 */
	placeOf(point) {
		return [this.x.place(point.x), Math.min(this.y.place(point.miss_ratio), this.bottom)];
	}

	/** @param {View} view */
	axes(view) {
		const { left, right, top, bottom, rem } = this;

		return [
			...this.x.ticks.map(tick => svg('g', {
				class: 'x-tick', transform: `translate(${this.x.place(tick)} 0)`,
			}, svg('line', { class: 'grid', y1: top, y2: bottom }),
			svg('text', { y: bottom + 1.2 * rem, 'text-anchor': 'middle' }, tickText(tick)))),
			...this.y.ticks.map(tick => svg('g', {
				class: 'y-tick', transform: `translate(0 ${this.y.place(tick)})`,
			}, svg('line', { class: 'grid', x1: left, x2: right }),
			svg('text', { x: left - 0.5 * rem, y: 0.3 * rem, 'text-anchor': 'end' },
				tickText(tick)))),
			svg('path', { class: 'axis', d: `M${left} ${top}V${bottom}H${right}` }),
			svg('text', { y: rem }, 'miss ratio'),
			svg('text', { x: (left + right) / 2, y: bottom + 2.5 * rem, 'text-anchor': 'middle' },
				view.unit === 'frames' ? 'frames' : 'frames, in % of the footprint'),
		];
	}

	/**
	 * The nearest frame limit, and there the nearest curve.
	 * @param {number} x
	 * @param {number} y
	 * @returns {Choice | undefined}
	 */
	pointNear(x, y) {
		/** @param {number[]} places @param {number} goal */
		const nearest = (places, goal) => places.reduce((best, place, i) =>
			Math.abs(place - goal) < Math.abs(places[best] - goal) ? i : best, 0);

		if (!this.curves.length)
			return undefined;

		const index = nearest(this.curves[0].points.map(point => this.placeOf(point)[0]), x);
		const heights = this.curves.map(curve => this.placeOf(curve.points[index])[1]);

		return { curve: this.curves[nearest(heights, y)], index };
	}

	/** @param {Curve | undefined} curve */
	emphasise(curve) {
		const chosen = this.lines.filter((_, i) => this.curves[i] === curve);

		this.drawing.classList.toggle('choosing', chosen.length > 0);
		for (const line of this.lines)
			line.classList.toggle('chosen', chosen.includes(line));
		// What comes last lies on top: the best curves, and then the chosen one.
		this.layers.append(...[...this.lines].reverse(), ...chosen);
	}

	/** @param {Choice | undefined} choice */
	markPoint(choice) {
		this.cursor.replaceChildren();
		if (!choice)
			return;

		const [x, y] = this.placeOf(choice.curve.points[choice.index]);

		this.cursor.append(
			svg('line', { class: 'cursor', x1: x, x2: x, y1: this.top, y2: this.bottom }),
			svg('circle', { class: 'ring', cx: x, cy: y, r: 0.55 * this.rem }));
	}
}
