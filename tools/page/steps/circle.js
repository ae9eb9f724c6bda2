// SPDX-License-Identifier: GPL-2.0
// A clock's frames on a circle, with frame 0 at the top. Where the text would be too small to
// read, the circle is only a dial, whose filled dots are the set R bits.
/* global svg, printable */
/* exported FrameCircle */
'use strict';

const MOST_SEATS = 8, LONGEST_SEAT_LABEL = 7, MOST_NUMBERED_DOTS = 16;
/** The picture reaches this far from its centre, and the seats this far. */
const EDGE = 200, SEATS_EDGE = 178;

class FrameCircle {
	/** @param {Run} run */
	constructor(run) {
		// Neighbours may nearly touch: each gets its share of the rim.
		const share = 0.93 * Math.sin(Math.PI / Math.max(run.size, 3));

		this.run = run;
		this.isDial = run.size > MOST_SEATS || run.string.longestLabel > LONGEST_SEAT_LABEL;
		this.seatRadius = this.isDial ? Math.min(17, 130 * share) :
			Math.min(58, SEATS_EDGE * share / (1 + share));
		this.radius = SEATS_EDGE - this.seatRadius - (this.isDial ? 20 : 0);
		this.step = 0;

		const tip = this.radius - this.seatRadius - 4;

		this.seats = svg('g');
		this.hand = svg('path', { class: 'hand', d: `M-4 0V${20 - tip}h-8L0 ${-tip}l12 20h-8V0z` });
		this.element = svg('svg', {
			class: this.isDial ? 'circle dial' : 'circle',
			role: 'group',
			viewBox: `${-EDGE} ${-EDGE} ${2 * EDGE} ${2 * EDGE}`,
		}, svg('circle', { class: 'rim', r: this.radius }), this.seats, this.hand,
		svg('circle', { r: 8 }));
	}

	/**
	 * A line of text in a seat. Its place and size are in seat radii, and it shrinks to fit.
	 * @param {string} style
	 * @param {number} y
	 * @param {number} size
	 * @param {Child[]} parts
	 */
	line(style, y, size, ...parts) {
		const text = svg('text', { class: style, y: y * this.seatRadius }, ...parts);
		const fitting = 2.45 * Math.sqrt(1 - y * y) / (text.textContent ?? '').length;

		text.setAttribute('font-size', String(Math.min(size, fitting) * this.seatRadius));
		return text;
	}

	/** @param {Seat} seat */
	linesOf({ resident, r, m }) {
		if (!resident || this.isDial)
			return [];

		const lift = this.run.hasState ? 0.14 : 0;
		const lines = [
			this.line('page', -0.28 - lift, 0.7, this.run.string.label(resident.page)),
			this.line('bits', 0.32 - 1.4 * lift, 0.36,
				svg('tspan', { class: `r ${r.style}` }, `R${r.text}`), ' ',
				svg('tspan', { class: `m ${m.style}` }, `M${m.text}`)),
		];

		if (resident.state)
			lines.push(this.line('state', 0.52, 0.28, printable(resident.state)));
		return lines;
	}

	/** @param {Seat} seat */
	seatOf(seat) {
		const angle = 2 * Math.PI * seat.frame / this.run.size;
		const x = Math.sin(angle), y = -Math.cos(angle);
		const outside = this.seatRadius + (this.isDial ? 23 : 12);
		const group = svg('g', {
			class: seat.resident?.r ? `${seat.style} referenced` : seat.style,
			transform: `translate(${x * this.radius} ${y * this.radius})`,
		}, svg('circle', { class: 'seat', r: this.seatRadius }), ...this.linesOf(seat));

		if (seat.frame % Math.ceil(this.run.size / MOST_NUMBERED_DOTS) === 0)
			group.append(svg('text', {
				class: 'number', x: x * outside, y: y * outside,
				'font-size': this.isDial ? 24 : 18,
			}, String(seat.frame)));
		return group;
	}

	/**
	 * @param {Seat[]} scene
	 * @param {number} step
	 */
	draw(scene, step) {
		const hand = this.run.handAt(step);
		// With its revolutions in the angle, a hand that goes all the way round is seen to.
		const turns = this.run.sums[step].revolutions + (hand ?? 0) / this.run.size;

		this.seats.replaceChildren(...scene.map(seat => this.seatOf(seat)));
		this.hand.classList.toggle('resting', hand === undefined);
		this.hand.classList.toggle('sweeps', Math.abs(step - this.step) <= 1);
		this.hand.style.transform = `rotate(${360 * turns}deg)`;
		this.element.setAttribute('aria-label', `A clock whose hand is at frame ${hand ?? 0}`);
		this.step = step;
	}
}
