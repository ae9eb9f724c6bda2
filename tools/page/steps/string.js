// SPDX-License-Identifier: GPL-2.0
// The reference string. Steps count from 1, and step 0 is the moment before the first.
/* global html, printable */
/* exported ReferenceString */
'use strict';

const LONGEST_LABEL = 24;

class ReferenceString {
	/** @param {Trace} trace */
	constructor(trace) {
		this.trace = trace;
		this.steps = trace.references.length;
		this.endsEarly = trace.warmup + this.steps < trace.length;
		this.longestLabel = Object.keys(trace.names).reduce(
			(most, page) => Math.max(most, this.label(Number(page)).length), 1);
	}

	/** @param {number} step */
	at(step) {
		return this.trace.references[step - 1];
	}

	/**
	 * The step's number in the whole trace, which is the one that --steps prints.
	 * @param {number} step
	 */
	number(step) {
		return this.trace.warmup + step;
	}

	/**
	 * The page's id. A long one loses its middle, since paths and addresses differ at the end.
	 * @param {number} page
	 */
	label(page) {
		const letters = [...printable(this.trace.names[page])];

		if (letters.length > LONGEST_LABEL)
			letters.splice(8, letters.length - LONGEST_LABEL + 1, '…');
		return letters.join('');
	}

	/** @param {number} page */
	element(page) {
		return html('bdi', { title: printable(this.trace.names[page]) }, this.label(page));
	}

	/**
	 * The number of the step at which the page was last used, or a word if that is out of sight.
	 * @param {number} page
	 * @param {number} now
	 */
	lastUse(page, now) {
		for (let step = now; step > 0; step--)
			if (this.at(step).page === page)
				return this.number(step);
		return this.trace.warmup ? 'not shown' : 'never';
	}

	/**
	 * @param {number} page
	 * @param {number} now
	 */
	nextUse(page, now) {
		for (let step = now + 1; step <= this.steps; step++)
			if (this.at(step).page === page)
				return this.number(step);
		return this.endsEarly ? 'not shown' : 'never';
	}
}
