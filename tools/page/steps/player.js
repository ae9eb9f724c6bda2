// SPDX-License-Identifier: GPL-2.0
// The present step, and all the ways to change it: buttons, keys, the slider and a timer.
/* global byId */
/* exported Player */
'use strict';

class Player {
	/**
	 * @param {number} steps
	 * @param {(step: number) => void} draw
	 */
	constructor(steps, draw) {
		this.steps = steps;
		this.draw = draw;
		this.step = 0;
		/** @type {number[]} the steps at which the runs differ, in order */
		this.differences = [];
		/** @type {number | undefined} set while it plays */
		this.timer = undefined;
		this.slider = byId('slider', HTMLInputElement);
		this.slider.max = String(steps);

		this.slider.oninput = () => this.goTo(this.slider.valueAsNumber);
		byId('back', HTMLElement).onclick = () => this.goTo(this.step - 1);
		byId('forward', HTMLElement).onclick = () => this.goTo(this.step + 1);
		byId('play', HTMLElement).onclick = () => this.playOrPause();
		byId('difference', HTMLElement).onclick = () => this.goTo(this.nextDifference());
		byId('strip', HTMLElement).onclick = ({ target }) => {
			const cell = target instanceof Element ? target.closest('td') : null;

			if (cell)
				this.goTo(Number(cell.dataset.step));
		};
		document.onkeydown = event => this.onKey(event);
	}

	nextDifference() {
		return this.differences.find(step => step > this.step) ?? this.step;
	}

	previousDifference() {
		return this.differences.filter(step => step < this.step).pop() ?? this.step;
	}

	/** @param {KeyboardEvent} event */
	onKey(event) {
		const { key, target } = event;
		const difference = event.shiftKey ? this.previousDifference() : this.nextDifference();
		const goal = new Map([
			['ArrowLeft', this.step - 1], ['PageUp', this.step - 1],
			['ArrowRight', this.step + 1], ['PageDown', this.step + 1],
			['Home', 0], ['End', this.steps], ['d', difference], ['D', difference],
		]).get(key);
		const pressable = target instanceof Element &&
			target.matches('button, select, [type=checkbox]');

		if (event.ctrlKey || event.altKey || event.metaKey)
			return;
		if (goal !== undefined)
			this.goTo(goal);
		else if (key.toLowerCase() === 'p' || (key === ' ' && !pressable))
			this.playOrPause();
		else
			return;
		event.preventDefault();
	}

	/**
	 * A move by the user also ends play.
	 * @param {number} step
	 */
	goTo(step) {
		clearTimeout(this.timer);
		this.timer = undefined;
		this.step = Math.max(0, Math.min(step, this.steps));
		this.show();
	}

	playOrPause() {
		if (this.timer !== undefined)
			this.goTo(this.step);
		else
			this.playFrom(this.step % this.steps + 1);
	}

	/** @param {number} step */
	playFrom(step) {
		const delay = Number(byId('speed', HTMLSelectElement).value);

		this.step = step;
		this.timer = step < this.steps ? setTimeout(() => this.playFrom(step + 1), delay) : undefined;
		this.show();
	}

	show() {
		const playing = this.timer !== undefined;
		const useless = {
			back: this.step === 0,
			forward: this.step === this.steps,
			difference: this.nextDifference() === this.step,
		};

		// A button that is really disabled would drop the keyboard's focus.
		for (const [id, value] of Object.entries(useless))
			byId(id, HTMLElement).setAttribute('aria-disabled', String(value));
		byId('play', HTMLElement).textContent = playing ? 'Pause' : 'Play';
		byId('status', HTMLElement).setAttribute('aria-live', playing ? 'off' : 'polite');
		this.slider.value = String(this.step);
		this.draw(this.step);
	}
}
