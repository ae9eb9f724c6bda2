// SPDX-License-Identifier: GPL-2.0
// Putting a step into words. They report the logged changes, and decide nothing.
/* global html, counted, grouped */
/* exported describeStep */
'use strict';

const MOST_NAMED_PAGES = 8;
const VERDICTS = { hit: '✓ Hit', miss: '✕ Miss', rescue: '↺ Rescue' };
const FACT_WORDS = { 'loaded': 'loaded', 'last use': 'last used', 'next use': 'next needed' };

/** @typedef {(Resident | undefined)[]} Frames */

/**
 * A template tag for a sentence that has elements in it.
 * @param {TemplateStringsArray} words
 * @param {(Child | Child[])[]} values
 * @returns {Child[]}
 */
function say(words, ...values) {
	// No line should end between "frame" and its number.
	const glued = words.map(text => text.replace(/(Page|frame) $/, '$1\u00a0'));

	return [...glued.flatMap((text, i) => [text, values[i] ?? []].flat()), ' '];
}

/**
 * "page 1", or "pages 1, 2 and 3".
 * @param {Run} run
 * @param {number[]} pages
 */
function namePages(run, pages) {
	/** @type {Child[]} */
	const items = pages.slice(0, MOST_NAMED_PAGES).map(page => run.string.element(page));

	if (pages.length > items.length)
		items.push(`${grouped(pages.length - items.length)} more`);
	return [items.length > 1 ? 'pages\u00a0' : 'page\u00a0',
		...items.flatMap((item, i) => i ? [i < items.length - 1 ? ', ' : ' and ', item] : [item])];
}

/**
 * @param {Frames} frames
 * @param {number} page
 */
function findPage(frames, page) {
	return frames.find(resident => resident?.page === page);
}

/**
 * @param {Run} run
 * @param {Change} change
 * @param {number[]} cleared
 */
function tellSearch(run, change, cleared) {
	return [
		...change.scanned ? say`The hand passes ${counted(change.scanned, 'frame')}.` : [],
		...cleared.length ? say`R is cleared for ${namePages(run, cleared)}.` : [],
	];
}

/**
 * @param {Run} run
 * @param {Resident | undefined} victim
 * @param {number} step
 */
function factAboutVictim(run, victim, step) {
	if (!victim || !run.notes.fact)
		return '';

	const fact = run.factAbout(victim, step);

	if (typeof fact === 'number')
		return `, ${FACT_WORDS[run.notes.fact]} at step\u00a0${grouped(fact)}`;
	return fact === 'never' && run.notes.fact === 'next use' ? ', which is never needed again' : '';
}

/**
 * @param {Run} run
 * @param {Change} change
 * @param {string} fact
 */
function tellDepartures(run, { victims = [], written = [], writebacks = 0 }, fact) {
	const words = victims.length > 1 ? say`The victims are ${namePages(run, victims)}.` :
		victims.length ? say`The victim is ${namePages(run, victims)}${fact}.` : [];

	// A page that is modified and written back within one step shows only in the count.
	if (writebacks !== written.length)
		return [...words, ...say`It takes ${counted(writebacks, 'write-back')}.`];
	if (writebacks === 1 && victims.length === 1 && written[0] === victims[0])
		return [...words, ...say`It was modified, so it is written back.`];
	if (writebacks)
		return [...words, ...say`The changes to ${namePages(run, written)} are written back.`];
	return words;
}

/**
 * @param {Run} run
 * @param {Frames} before
 * @param {Frames} after
 * @param {number} [wanted] the page that was referenced
 */
function tellPrefetches(run, before, after, wanted) {
	const known = new Set([wanted, ...before.map(resident => resident?.page)]);
	const pages = after.flatMap(resident => resident && !known.has(resident.page) ? [resident.page] : []);

	return pages.length ? say`The pager also loads ${namePages(run, pages)}.` : [];
}

/**
 * @param {Run} run
 * @param {Change} tick
 * @param {number} step
 */
function tellTick(run, tick, step) {
	return html('span', { class: 'tick' }, ...say`First the timer ticks.`,
		...tellSearch(run, tick, tick.cleared ?? []), ...tellDepartures(run, tick, ''),
		...tellPrefetches(run, run.framesAt(step - 1), run.framesAt(step - 0.5)));
}

/**
 * @param {Resident} was
 * @param {Resident | undefined} is
 */
function tellBitsSet(was, is) {
	const r = is?.r && !was.r, m = is?.m && !was.m;

	if (r && m)
		return say`Its R and M bits are set.`;
	return r || m ? say`Its ${r ? 'R' : 'M'} bit is set.` : [];
}

/**
 * The log cannot show the bit of a page that is gone. But a policy that takes only pages
 * with R = 0 must have cleared it, as a clock does when its hand goes all the way round.
 * @param {Run} run
 * @param {Step} change
 * @param {Frames} before
 */
function clearedPages(run, { cleared = [], victims = [] }, before) {
	const pages = new Set([...cleared, ...run.notes.secondChance ? victims : []]);

	return before.flatMap(resident => resident?.r && pages.has(resident.page) ? [resident.page] : []);
}

/**
 * @param {Run} run
 * @param {number} step
 * @returns {Child[]}
 */
function describeStep(run, step) {
	if (!step && run.framesAt(0).some(Boolean))
		return say`These pages are in memory at the start.`;
	if (!step)
		return say`All frames are free.`;

	const change = run.step(step), { page } = run.string.at(step);
	const before = run.framesAt(step - 0.5), after = run.framesAt(step);
	const was = findPage(before, page), is = findPage(after, page);
	const victim = findPage(before, change.victims?.[0] ?? -1);
	const name = () => run.string.element(page);
	/** @type {Child[]} */
	const words = change.tick ? [tellTick(run, change.tick, step)] : [];

	words.push(html('span', { class: `verdict ${change.result}` }, VERDICTS[change.result]), ' ');
	if (was)
		words.push(...say`Page ${name()} is already in frame ${String(was.frame)}.`,
			...tellBitsSet(was, is));
	else if (change.result === 'rescue')
		words.push(...say`Page ${name()} is still in the page buffer.`);
	else
		words.push(...say`Page ${name()} is not in memory.`);

	words.push(...tellSearch(run, change, clearedPages(run, change, before)),
		...tellDepartures(run, change, factAboutVictim(run, victim, step)));

	if (!was && is)
		words.push(...say`Page ${name()} takes ${before[is.frame] ? '' : 'the free '}frame ${
			String(is.frame)}.`);
	else if (!was)
		words.push(...say`Page ${name()} is loaded, and evicted again at once.`);
	return [...words, ...tellPrefetches(run, before, after, page)];
}
