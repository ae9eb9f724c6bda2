// SPDX-License-Identifier: GPL-2.0
// How each policy's curve looks. Markers and dashes tell any two apart without their colours.
/* global svg */
/* exported Pens */
'use strict';

const COLOURS = ['#0072b2', '#d55e00', '#008561', '#b5538c', '#b07a00', '#5b4fc4'];
const DASHES = ['none', '9 4', '2 4', '10 4 2 4', '16 6'];
/** Paths around the origin, about two units wide. */
const MARKERS = [
	'M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0',
	'M-.9-.9h1.8v1.8h-1.8z',
	'M0-1.3L1.2 .9h-2.4z',
	'M0-1.3L1.3 0L0 1.3L-1.3 0z',
	'M0 1.3L1.2-.9h-2.4z',
	'M-.4-1.3h.8v.9h.9v.8h-.9v.9h-.8v-.9h-.9v-.8h.9z',
	'M-1.1-1.1h2.2L-1.1 1.1h2.2z',
];
const MOST_MARKERS = 25;

class Pens {
	/** @param {number} opt the id of the policy that is the floor, and is drawn thick and black */
	constructor(opt) {
		this.opt = opt;
	}

	/**
	 * @param {number} id
	 * @param {number[][]} places the x and y of each point
	 * @param {number[][]} marked those that get a marker
	 * @param {number} size of a marker
	 */
	stroke(id, places, marked, size) {
		const isOpt = id === this.opt, colour = isOpt ? '#000' : COLOURS[id % COLOURS.length];
		const dashes = isOpt ? 'none' : DASHES[Math.floor(id / COLOURS.length) % DASHES.length];

		return svg('g', { class: isOpt ? 'curve opt' : 'curve', stroke: colour, fill: colour },
			svg('polyline', { points: places.join(' '), 'stroke-dasharray': dashes }),
			...marked.map(([x, y]) => svg('path', {
				class: 'marker',
				d: MARKERS[id % MARKERS.length],
				transform: `translate(${x} ${y}) scale(${size})`,
			})));
	}

	/**
	 * @param {number} id
	 * @param {number[][]} places
	 * @param {number} rem in pixels
	 */
	curve(id, places, rem) {
		const every = Math.ceil(places.length / MOST_MARKERS);

		return this.stroke(id, places, places.filter((_, i) => i % every === id % every), 0.28 * rem);
	}

	/**
	 * A short piece of the curve, to stand beside the policy's name.
	 * @param {number} id
	 */
	swatch(id) {
		return svg('svg', { class: 'swatch', viewBox: '0 -8 42 16', 'aria-hidden': 'true' },
			this.stroke(id, [[0, 0], [42, 0]], [[21, 0]], 4.8));
	}
}
