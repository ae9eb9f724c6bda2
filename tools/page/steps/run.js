// SPDX-License-Identifier: GPL-2.0
// One run's logged changes, arranged so that its frames can be looked up at any step.
/* global notesOn */
/* exported Run */
'use strict';

/** Above this, frames that never get a page are not drawn. */
const MOST_EMPTY_FRAMES = 16;

/** @typedef {Contents & {loaded: number}} Resident with the step that brought it, or 0 */

class Run {
	/**
	 * @param {RunData} data
	 * @param {ReferenceString} string
	 */
	constructor(data, string) {
		this.data = data;
		this.string = string;
		this.notes = notesOn(data);
		this.hasState = false;
		/**
		 * What each frame has held. Step N is at time N, and the tick before it at N - 0.5.
		 * @type {{time: number, resident?: Resident}[][]}
		 */
		this.timelines = [];
		/** The counts up to each step. */
		this.sums = [{ misses: 0, writebacks: 0, revolutions: 0 }];

		this.record(data.start, 0);
		data.steps.forEach((step, before) => {
			const tick = step.tick ?? {}, sum = this.sums[before];
			/** @param {'writebacks' | 'revolutions'} count */
			const upToNow = count => sum[count] + (tick[count] ?? 0) + (step[count] ?? 0);

			this.record(tick, before + 0.5);
			this.record(step, before + 1);
			this.sums.push({
				misses: sum.misses + Number(step.result === 'miss'),
				writebacks: upToNow('writebacks'),
				revolutions: upToNow('revolutions'),
			});
		});
		this.size = Math.max(this.timelines.length,
			data.frames <= MOST_EMPTY_FRAMES ? data.frames : 1);
	}

	/**
	 * @param {Change} change
	 * @param {number} time
	 */
	record(change, time) {
		for (const frame of change.emptied ?? [])
			this.timelines[frame].push({ time });
		for (const contents of change.changed ?? []) {
			while (this.timelines.length <= contents.frame)
				this.timelines.push([]);

			const timeline = this.timelines[contents.frame];
			const old = timeline[timeline.length - 1]?.resident;
			const loaded = old?.page === contents.page ? old.loaded : Math.ceil(time);

			timeline.push({ time, resident: { ...contents, loaded } });
			this.hasState = this.hasState || contents.state !== undefined;
		}
	}

	/** @param {number} step from 1 */
	step(step) {
		return this.data.steps[step - 1];
	}

	/**
	 * @param {number} time
	 * @returns {(Resident | undefined)[]}
	 */
	framesAt(time) {
		return Array.from({ length: this.size }, (_, frame) => {
			const timeline = this.timelines[frame] ?? [];
			let count = timeline.length;

			while (count && timeline[count - 1].time > time)
				count--;
			return timeline[count - 1]?.resident;
		});
	}

	/** @param {number} step */
	handAt(step) {
		return (step ? this.step(step) : this.data.start).hand;
	}

	/**
	 * The pages that one kind of change befell in a step, its tick included.
	 * @param {number} step
	 * @param {'victims' | 'cleared' | 'written'} kind
	 */
	pagesOf(step, kind) {
		return step ? [...this.step(step).tick?.[kind] ?? [], ...this.step(step)[kind] ?? []] : [];
	}

	/**
	 * @param {Resident} resident
	 * @param {number} step
	 * @returns {number | string} the step that the notes ask for, or a word in its place
	 */
	factAbout(resident, step) {
		if (this.notes.fact === 'loaded')
			return resident.loaded ? this.string.number(resident.loaded) : 'earlier';
		if (this.notes.fact === 'last use')
			return this.string.lastUse(resident.page, step);
		return this.string.nextUse(resident.page, step);
	}
}
