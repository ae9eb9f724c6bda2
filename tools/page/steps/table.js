// SPDX-License-Identifier: GPL-2.0
// A run's frames as a table, with a row for each.
/* global html, printable */
/* exported FrameTable */
'use strict';

const MOST_ROOMY_ROWS = 8, LONGEST_ROOMY_LABEL = 8;

class FrameTable {
	/** @param {Run} run */
	constructor(run) {
		const dense = run.size > MOST_ROOMY_ROWS || run.string.longestLabel > LONGEST_ROOMY_LABEL;
		const headings = ['frame', 'page', 'R', 'M', run.hasState && 'state', run.notes.fact];

		this.run = run;
		this.body = html('tbody', {}, ...Array.from({ length: run.size }, () => html('tr')));
		/** @type {string[]} what each row shows; most stay as they are from step to step */
		this.drawn = [];
		this.element = html('div', { class: 'scrolls' },
			html('table', { class: dense ? 'frames dense' : 'frames' },
				html('thead', {}, html('tr', {},
					...headings.flatMap(text => text ? [html('th', {}, text)] : []))),
				this.body));
	}

	/**
	 * @param {Seat} seat
	 * @param {string} fact
	 */
	rowOf({ frame, resident, victim, r, m, underHand, style }, fact) {
		const { string, hasState, notes } = this.run;
		const page = html('td', { class: 'page' }, resident ? string.element(resident.page) : '–');
		const number = html('th', { scope: 'row' }, String(frame));
		const row = html('tr', { class: style }, number, page,
			html('td', { class: `r ${r.style}` }, r.text),
			html('td', { class: `m ${m.style}` }, m.text));

		if (underHand)
			number.prepend(html('span', { class: 'pointer', title: 'the hand' }, '► '));
		if (victim !== undefined)
			page.append(html('s', {}, string.element(victim)));
		if (hasState)
			row.append(html('td', { class: 'state' }, printable(resident?.state ?? '')));
		if (notes.fact)
			row.append(html('td', { class: 'fact' }, fact));
		return row;
	}

	/**
	 * Scrolls only the table. scrollIntoView() would move the whole page too.
	 * @param {HTMLElement} row
	 */
	reveal(row) {
		const { scrollTop, clientHeight } = this.element;

		if (row.offsetTop < scrollTop + row.offsetHeight ||
		    row.offsetTop + row.offsetHeight > scrollTop + clientHeight)
			this.element.scrollTop = row.offsetTop - clientHeight / 2;
	}

	/**
	 * @param {Seat[]} scene
	 * @param {number} step
	 */
	draw(scene, step) {
		const rows = [...this.body.rows], current = scene.find(seat => seat.current);

		for (const seat of scene) {
			const fact = seat.resident && this.run.notes.fact ?
				String(this.run.factAbout(seat.resident, step)) : '';
			const shown = JSON.stringify([seat, fact]);

			if (shown !== this.drawn[seat.frame])
				rows[seat.frame].replaceWith(this.rowOf(seat, fact));
			this.drawn[seat.frame] = shown;
		}
		if (current && scene.length > MOST_ROOMY_ROWS)
			this.reveal(this.body.rows[current.frame]);
	}
}
