// SPDX-License-Identifier: GPL-2.0
// Ids and file names stay text, whatever they hold, and the page reaches for nothing outside.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { SCREENS } = require('./browser');
const { checkAgainstSteps } = require('./drawn');
const { browser, folder, openPage, pageTest, shell } = require('./lab');

function writeIds(name, ids) {
	const lines = ids.map(id => `"${id.replace(/"/g, '""')}"\n`);

	fs.writeFileSync(path.join(folder, name), `page\n${lines.join('')}`, 'latin1');
}

const injected = () => browser.run(() => document.querySelectorAll('img, i, script').length - 2);

pageTest('markup, quotes and invalid UTF-8 in ids are shown as they are', async () => {
	writeIds('ids.csv', ['</script><i>', '<!--<script>', '<img/src=x>', 'a"b\'c\\', '&lt;', '${x}`',
		'__proto__', 'x\xff\xfe', '</script><i>']);
	await checkAgainstSteps('--policy clock,lru --frames 3 ids.csv', { sentences: false });
	assert.ok((await browser.texts('#strip bdi')).includes('x\\xff\\xfe'));
	assert.equal(await injected(), 0);

	writeIds('short.csv', ['<i>', '<!--', '"', '&amp;']);
	await checkAgainstSteps('--policy clock --frames 3 short.csv', { sentences: false });
	assert.equal(await injected(), 0);
});

pageTest('ids beyond 2^53 keep every digit', async () => {
	const ids = '9007199254740992 9007199254740993 18446744073709551615w 9007199254740992';

	await checkAgainstSteps(`--policy clock,fifo --frames 2 --refs '${ids}'`);
	assert.deepEqual(await browser.texts('#strip .string td'), ids.split(' '));
});

pageTest('a long or invisible id neither widens a phone\'s page nor reorders the text', async () => {
	const long = `${'W'.repeat(300)}end`;

	writeIds('long.csv', [long, 'a\xe2\x80\xaeb', `${long}2`]);
	await openPage('sim --policy clock,arc --frames 2 long.csv', 'phone');
	await browser.press('End');
	assert.match((await browser.texts('#status'))[0], /W…W+end2$/);
	assert.equal(await browser.run(() => document.querySelector('#status bdi').title), `${long}2`);
	assert.ok((await browser.texts('.panel bdi')).includes('a\\u202eb'));
	assert.equal(await browser.run(() => document.documentElement.scrollWidth), SCREENS.phone.width);
});

pageTest('so are file names', async () => {
	const file = '$\'<!--<i>"\\xff<\'/\'script><img src=x>\'';

	shell(`file=${file}; mkdir "\${file%/*}"; seq 9 | tee plain >"$file"`);
	await openPage(`sim ${file}`);
	assert.deepEqual(await browser.texts('h1'), ['script><img src=x>']);
	assert.equal(await injected(), 0);
	await openPage(`compare --policy lru plain ${file}`);
	await browser.press('Tab');
	await browser.press('End');
	assert.deepEqual(await browser.texts('h1'), ['<!--<i>"\\xff</script><img src=x>']);
	assert.equal(await injected(), 0);
});

pageTest('the page is one file that names no other', async () => {
	for (const command of ['sim', 'compare']) {
		await openPage(`${command} --refs '1 2 3'`);

		const source = shell('cat page.html').replace('http://www.w3.org/2000/svg', '');

		assert.doesNotMatch(source, /https?:|\b(src|href)=|url\(|@import/);
		assert.match(source, /default-src 'none'/);
	}
});
