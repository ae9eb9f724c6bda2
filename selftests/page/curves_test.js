// SPDX-License-Identifier: GPL-2.0
// The page of compare, against the rows of compare --json.
'use strict';
const assert = require('node:assert/strict');
const { SCREENS } = require('./browser');
const { browser, openPage, pageTest, rowsOf, shell } = require('./lab');

shell(`pagelab gen zipf --pages 60 --count 900 --writes 0.3 >zipf
	pagelab gen 80-20 --pages 40 --count 500 >other`);

const FOUR = 'compare --policy fifo,clock,lru --frames 4,8,16,32 zipf';

// Runs in the page. It reads each curve off the axes, and finds its name by its look in the key.
function readCurves(logarithmic) {
	const look = curve => curve.querySelector('polyline').getAttribute('stroke-dasharray') +
		curve.querySelector('.marker').getAttribute('d') + curve.matches('.opt');
	const names = new Map([...document.querySelectorAll('#ranking label')].map(
		label => [look(label.querySelector('.curve')), label.textContent]));

	function axis(selector, coordinate, stretch, back) {
		const [[from, low], [to, high]] = [...document.querySelectorAll(selector)].map(tick => [
			tick.transform.baseVal[0].matrix[coordinate],
			stretch(Number(tick.textContent.replace(/,/g, ''))),
		]);

		return place => back(low + (high - low) * (place - from) / (to - from));
	}

	const x = axis('.x-tick', 'e', ...logarithmic.x ? [Math.log, Math.exp] : [Number, Number]);
	const y = axis('.y-tick', 'f', ...logarithmic.y ? [Math.log, Math.exp] : [Number, Number]);

	return Object.fromEntries([...document.querySelectorAll('#drawing .curve')].map(curve => [
		names.get(look(curve)),
		[...curve.querySelector('polyline').points].map(point => [x(point.x), y(point.y)]),
	]));
}

async function checkCurves(rows, logarithmic = {}) {
	const curves = await browser.run(readCurves, logarithmic);

	assert.equal(Object.values(curves).flat().length, rows.length);
	for (const { policy, frames, miss_ratio: ratio } of rows)
		assert.ok(curves[policy].some(([x, y]) => Math.abs(x - frames) < 0.01 &&
			Math.abs(y - ratio) < 1e-4), `${policy} at ${frames}: ${curves[policy]}`);
}

function readoutFor(rows, policy, frames) {
	const row = rows.find(each => each.policy === policy && each.frames === frames);

	return [`${frames} frames`, policy, row.miss_ratio.toFixed(4), String(row.misses)];
}

const readout = () => browser.texts('#readout b, #readout .chosen td');

pageTest('each policy has the right curve, and a look that needs no colour', async () => {
	await openPage('compare zipf');
	await checkCurves(rowsOf('compare zipf'));
});

pageTest('the axes can be logarithmic', async () => {
	await openPage(`${FOUR} --log`);
	await checkCurves(rowsOf(FOUR), { y: true });
	await browser.click('#log-x');
	await checkCurves(rowsOf(FOUR), { x: true, y: true });
});

pageTest('one frame limit, and no misses at all, are drawn too', async () => {
	await openPage('compare --policy lru --frames 5 zipf');
	await checkCurves(rowsOf('compare --policy lru --frames 5 zipf'));
	await openPage('compare --policy lru --frames 2,3 --warmup 2 --log --refs "1 2 1 2"');
	assert.doesNotMatch(await browser.run(
		() => new XMLSerializer().serializeToString(document.querySelector('main'))), /NaN|Infinity/);
});

pageTest('the ranking is the one that the command prints', async () => {
	const command = 'compare --disk-time 1us --memory-time 1ns zipf';
	const printed = shell(`pagelab ${command}`).split('\n\n')[0].split('\n').slice(2);

	await openPage(command);

	const cells = await browser.texts('#ranking td'), columns = cells.length / printed.length;

	printed.forEach((line, i) => {
		const [policy, , misses, writebacks, ratio, vsOpt, time, rank] = line.split(/ +/);
		const row = cells.slice(i * columns, (i + 1) * columns);

		assert.deepEqual([row[0], row[1], row[2], row[4], row[5]],
			[rank, policy, ratio, misses, writebacks]);
		assert.ok(Math.abs(row[3] - vsOpt) < 0.006 && Math.abs(parseFloat(row[6]) - time) < 0.6);
	});
});

pageTest('the pointer and the keys show the values', async () => {
	const rows = rowsOf(FOUR);
	const above = rows.filter(row => row.frames === 16).sort((a, b) => a.misses - b.misses)[1].policy;

	await openPage(FOUR);
	assert.deepEqual(await readout(), []);
	await browser.hover('#drawing .opt .marker:nth-of-type(2)');
	assert.deepEqual(await readout(), readoutFor(rows, 'opt', 8));
	await browser.hover('h1');
	assert.deepEqual(await readout(), []);

	for (let presses = 0; presses < 9 && !(await readout()).length; presses++)
		await browser.press('Tab');
	for (const key of ['End', 'ArrowLeft', ...Array(4).fill('ArrowDown')])
		await browser.press(key);
	assert.deepEqual(await readout(), readoutFor(rows, 'opt', 16));
	await browser.press('ArrowUp');
	assert.deepEqual(await readout(), readoutFor(rows, above, 16));
});

pageTest('policies can be hidden', async () => {
	const rows = rowsOf('compare --frames 4,8 zipf');

	await openPage('compare --frames 4,8 zipf');
	await browser.click('#ranking input');
	await checkCurves(rows.filter(row => row.policy !== 'opt'));
	await browser.press(' ');
	await checkCurves(rows);
	await browser.click('#best');

	const best = (await browser.texts('#ranking label')).slice(0, 5);

	await checkCurves(rows.filter(row => best.includes(row.policy)));
	await browser.click('#none');
	await browser.hover('#chart');
	await checkCurves([]);
	await browser.click('#all');
	await checkCurves(rows);
});

pageTest('several traces have a view each, and one of their mean', async () => {
	const command = `${FOUR} other`, rows = rowsOf(command);
	const [first, second] = ['zipf', 'other'].map(trace => rows.filter(row => row.trace === trace));
	const partner = row => second.find(each => each.policy === row.policy && each.frames === row.frames);

	await openPage(command);
	await checkCurves(first.map(
		row => ({ ...row, miss_ratio: (row.miss_ratio + partner(row).miss_ratio) / 2 })));
	await browser.press('Tab');
	await browser.press('End');
	assert.deepEqual(await browser.texts('h1'), ['other']);
	await checkCurves(second);

	await openPage('compare --policy lru zipf other');
	await browser.hover('#drawing .opt .marker');
	assert.equal((await readout())[0], '10% of the footprint');
});

for (const [screen, { width, height, mobile }] of Object.entries(SCREENS))
	pageTest(`it fits the ${screen}`, async () => {
		await openPage(FOUR, screen);
		await browser[mobile ? 'tap' : 'hover']('#drawing .opt .marker:nth-of-type(3)');
		assert.deepEqual(await readout(), readoutFor(rowsOf(FOUR), 'opt', 16));
		await browser.screenshot(`curves-${screen}`);

		const boxes = await browser.run(() => [...document.querySelectorAll('#chart, #readout')]
			.map(element => element.getBoundingClientRect().toJSON()));

		assert.equal(await browser.run(() => document.documentElement.scrollWidth), width);
		assert.ok(boxes.every(box => box.left >= 0 && box.right <= width && box.bottom <= height));
	});
