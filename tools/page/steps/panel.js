// SPDX-License-Identifier: GPL-2.0
// The card of one run: its name and counts, its frames, and the sentence about the step.
/* global html, counted, grouped, FrameCircle, FrameTable, sceneOf, describeStep */
/* exported Panel */
'use strict';

/** Under more frames than this, the sentence would be off a projector's screen. */
const MOST_SHORT_FRAMES = 8;

class Panel {
	/** @param {Run} run */
	constructor(run) {
		const circle = run.notes.round ? new FrameCircle(run) : undefined;

		this.run = run;
		this.hasLargeCircle = circle !== undefined && !circle.isDial;
		this.isTall = circle ? circle.isDial : run.size > MOST_SHORT_FRAMES;
		/** @type {(FrameCircle | FrameTable)[]} */
		this.drawings = circle ? [circle] : [];
		if (!this.hasLargeCircle)
			this.drawings.push(new FrameTable(run));
		this.tally = html('p', { class: 'tally' });
		this.sentence = html('p', { class: 'sentence' });

		const figure = html('div', { class: 'figure' }, ...this.drawings.map(each => each.element));

		if (run.size < run.data.frames)
			figure.append(html('p', { class: 'faint' },
				`The frames from ${grouped(run.size)} on stay free in these steps.`));
		this.element = html('section', { class: 'card panel' },
			html('header', {},
				html('h2', {}, run.data.policy),
				html('p', { class: 'faint' }, counted(run.data.frames, 'frame')),
				html('p', { class: 'faint idea' }, run.notes.idea ?? '')),
			figure, this.tally, this.sentence);
	}

	/** @param {number} step */
	draw(step) {
		const { misses, writebacks } = this.run.sums[step], scene = sceneOf(this.run, step);

		this.tally.replaceChildren('So far: ', html('b', {}, counted(misses, 'miss', 'misses')),
			`, ${counted(writebacks, 'write-back')}`);
		for (const drawing of this.drawings)
			drawing.draw(scene, step);
		this.sentence.replaceChildren(...describeStep(this.run, step));
	}
}
