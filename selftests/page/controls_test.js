// SPDX-License-Identifier: GPL-2.0
// Moving through the page of sim, and its layout on each screen.
'use strict';
const assert = require('node:assert/strict');
const { SCREENS } = require('./browser');
const { TEXTBOOK, browser, openPage, pageTest, rowsOf } = require('./lab');

const FOUR = `sim --policy fifo,lru,clock,opt --frames 3 --refs '${TEXTBOOK}'`;

async function presentStep() {
	return Number((await browser.texts('#status'))[0].match(/^Step (\d+)/)?.[1] ?? 0);
}

async function leadsTo(step, action) {
	await action;
	assert.equal(await presentStep(), step);
}

function differencesOf(policies) {
	const rows = rowsOf(`${FOUR} --steps`).filter(row => policies.includes(row.policy));

	return [...new Set(rows.filter(row => rows.some(other => other.step === row.step &&
		(other.result !== row.result || other.victim !== row.victim))).map(row => row.step))];
}

pageTest('the buttons, the slider and the string step', async () => {
	await openPage(FOUR);
	await leadsTo(0, browser.click('#back'));
	await leadsTo(1, browser.click('#forward'));
	await leadsTo(10, browser.click('#slider', 0.5));
	await leadsTo(9, browser.click('#back'));
	await leadsTo(20, browser.click('#strip .string [data-step="20"]'));
	await leadsTo(20, browser.click('#forward'));
});

pageTest('the keys step once, whatever has the focus', async () => {
	await openPage(FOUR);
	for (const focused of ['', 'back', 'play', 'forward', 'difference', 'slider']) {
		assert.equal(await browser.run(() => document.activeElement.id), focused);
		for (const [key, step] of [['End', 20], ['ArrowLeft', 19], ['PageUp', 18], ['Home', 0],
			['ArrowRight', 1], ['PageDown', 2]])
			await leadsTo(step, browser.press(key));
		if (focused === 'forward')
			await leadsTo(3, browser.press(' '));
		await browser.press('Tab');
	}
});

pageTest('a step looks the same from either side', async () => {
	const panels = () => browser.texts('#strip, .panel');

	await openPage(FOUR);
	await browser.click('#slider', 0.5);

	const fromTheStart = await panels();

	await browser.press('End');
	assert.notDeepEqual(await panels(), fromTheStart);
	for (let step = 20; step > 10; step--)
		await browser.press('ArrowLeft');
	assert.deepEqual(await panels(), fromTheStart);
});

pageTest('it plays to the end, and pauses', async context => {
	// This tab's time never runs by itself again, so the next test needs another.
	context.after(() => browser.newTab());

	// Time passes only when the test says so, or a slow machine would fail it.
	const pass = milliseconds => Promise.all([
		browser.waitFor('Emulation.virtualTimeBudgetExpired'),
		browser.send('Emulation.setVirtualTimePolicy', { policy: 'advance', budget: milliseconds }),
	]);
	const press = key => browser.run(
		pressed => document.dispatchEvent(new KeyboardEvent('keydown', { key: pressed })), key);

	await openPage(FOUR);
	await pass(1);
	await leadsTo(1, press(' '));
	assert.deepEqual(await browser.texts('#play'), ['Pause']);
	await leadsTo(3, pass(3000));
	await press('p');
	await leadsTo(3, pass(3000));
	await browser.run(() => {
		document.getElementById('speed').selectedIndex = 2;
		document.getElementById('play').click();
	});
	await leadsTo(20, pass(4000));
	assert.deepEqual(await browser.texts('#play'), ['Play']);
	await leadsTo(1, press('p'));
});

pageTest('it jumps to each reference at which the shown policies differ', async () => {
	const all = differencesOf(['fifo', 'lru', 'clock', 'opt']), two = differencesOf(['lru', 'clock']);

	assert.ok(two.length > 1 && two.length < all.length);
	await openPage(FOUR);
	for (const step of [...all, all[all.length - 1]])
		await leadsTo(step, browser.click('#difference'));
	await browser.click('#totals tr:first-child input');
	await browser.click('#totals tr:last-child input');
	assert.deepEqual(await browser.texts('.panel h2'), ['lru', 'clock']);
	await browser.press('Home');
	for (const step of two)
		await leadsTo(step, browser.press('d'));
	await leadsTo(two[two.length - 2], browser.press('D', { shift: true }));
});

pageTest('the string marks hits and misses by shape, up to the present step', async () => {
	await openPage(FOUR);
	await browser.click('#strip .string [data-step="8"]');
	assert.deepEqual(await browser.texts('#strip .results'),
		['fifo✕✕✕✕•✕✕✕', 'lru✕✕✕✕•✕•✕', 'clock✕✕✕✕•✕•✕', 'opt✕✕✕✕•✕•✕']);
});

for (const [screen, { width, height, mobile }] of Object.entries(SCREENS))
	pageTest(`it fits the ${screen}`, async () => {
		await openPage(FOUR, screen);
		for (let step = 1; step <= 8; step++)
			await (mobile ? browser.tap('#forward') : browser.press('ArrowRight'));
		assert.equal(await presentStep(), 8);
		await browser.run(() => scrollTo(0, 0));
		await browser.screenshot(`steps-${screen}`);

		const boxes = await browser.run(() => [...document.querySelectorAll('.panel, .string .now')]
			.map(element => element.getBoundingClientRect().toJSON()));

		assert.equal(await browser.run(() => document.documentElement.scrollWidth), width);
		assert.ok(boxes.every(box => box.left >= 0 && box.right <= width));
		assert.ok(mobile || boxes.every(box => box.bottom <= height), 'a panel is off the screen');
	});
