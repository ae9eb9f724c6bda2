// SPDX-License-Identifier: GPL-2.0
// Reads the page of sim as a user sees it, and compares that with the rows of --steps.
'use strict';
const assert = require('node:assert/strict');
const { browser, openPage, rowsOf } = require('./lab');

// Runs in the page. It looks only at the elements, and never at the page's data.
function readPanels(steps) {
	const text = (parent, selector) => parent.querySelector(selector)?.textContent ?? '';
	const bit = (seat, name) => text(seat, `.${name.toLowerCase()}`).endsWith('1') ? name : '-';

	// The seat that lies in the direction in which the hand points.
	function seatUnderHand(circle) {
		const hand = circle?.querySelector('.hand:not(.resting)');

		if (!hand)
			return -1;

		const pointing = new DOMMatrix(hand.style.transform).transformPoint({ x: 0, y: -1 });

		return [...circle.querySelectorAll('.frame')].findIndex(seat => {
			const { e: x, f: y } = seat.transform.baseVal[0].matrix;

			return (x * pointing.x + y * pointing.y) / Math.hypot(x, y) > 0.999999;
		});
	}

	function readPanel(panel) {
		const table = panel.querySelector('table'), circle = panel.querySelector('.circle');
		const seats = [...(table ?? circle).querySelectorAll('.frame')];
		const hand = circle ? seatUnderHand(circle) :
			seats.findIndex(seat => seat.querySelector('.pointer'));
		const pageIn = seat => text(seat, table ? '.page > bdi' : '.page');
		const contents = seats.map((seat, frame) => !pageIn(seat) ? '.' : [
			frame === hand ? '>' : '', pageIn(seat), ':', bit(seat, 'R'), bit(seat, 'M'),
			text(seat, '.state') && `(${text(seat, '.state')})`,
		].join(''));

		return {
			policy: text(panel, 'h2'),
			contents: contents.join(' ').replace(/(^| )\.( \.)*$/, ''),
			current: seats.filter(seat => seat.matches('.current')).map(pageIn),
			result: text(panel, '.verdict').slice(2).toLowerCase(),
			sentence: text(panel, '.sentence').replace(/\s+/g, ' ').trim(),
			tally: text(panel, '.tally'),
		};
	}

	return Array.from({ length: steps }, () => {
		document.getElementById('forward').click();
		return {
			status: text(document, '#status'),
			reference: text(document, '#strip .string .now'),
			panels: [...document.querySelectorAll('.panel')].map(readPanel),
		};
	});
}

// The pages in all lists such as "pages 1, 2 and 3" that follow @words in the sentence.
function pagesAfter(words, sentence) {
	return [...sentence.matchAll(new RegExp(`${words} pages? (\\w+(?:(?:, | and )\\d+)*)`, 'g'))]
		.flatMap(found => found[1].split(/, | and /)).sort();
}

// The bits of each page in a row's contents.
function bitsOf(contents) {
	return new Map([...contents.matchAll(/(\w+):([R-])([M-])/g)].map(
		([, page, r, m]) => [page, { r: r === 'R', m: m === 'M' }]));
}

function checkSentence(sentence, row, rowBefore, where) {
	const victims = row.victim.split(' ').filter(Boolean).sort();
	const before = bitsOf(rowBefore.contents), now = bitsOf(row.contents);
	const cleared = pagesAfter('R is cleared for', sentence);

	// A long list names only its first pages.
	if (sentence.includes(' more'))
		return;
	// --steps does not list a page that a tick evicts and the next reference brings back.
	assert.deepEqual(pagesAfter('victims? (?:is|are)', sentence).filter(page => !now.has(page)),
		victims, where);
	for (const [page, { r, m }] of before) {
		if (r && now.has(page) && !now.get(page).r && !sentence.includes('also loads'))
			assert.ok(cleared.includes(page) || page === row.page, `${where}: R of ${page}`);
		if (m && !now.get(page)?.m)
			assert.match(sentence, /written back|write-back/, where);
	}
	for (const page of cleared)
		assert.ok(before.get(page).r || page === row.page, `${where}: ${page} had no R to clear`);
}

// Steps through the whole page, and checks each panel against its rows of --steps.
async function checkAgainstSteps(options, { sentences = true } = {}) {
	const rows = rowsOf(`sim ${options} --steps`), totals = rowsOf(`sim ${options}`);
	const steps = rows.length / totals.length;

	await openPage(`sim ${options}`);

	const drawn = await browser.run(readPanels, steps);

	assert.equal(drawn[0].panels.length, totals.length);
	totals.forEach((total, run) => {
		let misses = 0;

		drawn.forEach(({ status, reference, panels: { [run]: panel } }, step) => {
			const row = rows[run * steps + step];
			const where = `${row.policy} at step ${row.step}: ${panel.sentence}`;
			const contents = row.contents.replace(/ +:/g, ':').replace(/ +/g, ' ').trim();
			const isResident = [' ', '>'].some(
				lead => ` ${contents}`.includes(`${lead}${row.page}:`));

			misses += row.result === 'miss';
			assert.equal(status, `Step ${row.step} of ${rows[steps - 1].step}: ${
				row.access} page ${row.page}`);
			assert.equal(reference, row.page + (row.access === 'write' ? 'w' : ''));
			assert.deepEqual([panel.policy, panel.result, panel.contents],
				[row.policy, row.result, contents],
				`${where}\n${panel.contents}\n${contents}`);
			assert.deepEqual(panel.current, isResident ? [row.page] : [], where);
			assert.match(panel.tally, new RegExp(` ${misses} miss`), where);
			if (sentences && step)
				checkSentence(panel.sentence, { ...row, contents }, {
					contents: drawn[step - 1].panels[run].contents,
				}, where);
		});
	});
	assert.deepEqual(await browser.texts('#totals td'), totals.flatMap(total => [
		total.policy, total.frames.toLocaleString('en'), `${total.misses}`,
		`${total.writebacks}`, total.miss_ratio.toFixed(4),
	]));
	return drawn;
}

module.exports = { checkAgainstSteps, readPanels };
