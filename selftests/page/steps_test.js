// SPDX-License-Identifier: GPL-2.0
// What the page of sim draws and says.
'use strict';
const assert = require('node:assert/strict');
const { checkAgainstSteps, readPanels } = require('./drawn');
const { TEXTBOOK, browser, openPage, pageTest, shell } = require('./lab');

shell('pagelab gen zipf --pages 24 --count 70 --writes 0.3 >trace');

async function sentencesOf(options, steps) {
	await openPage(`sim ${options}`);
	return (await browser.run(readPanels, steps)).map(({ panels }) => panels[0].sentence);
}

pageTest('every policy is drawn as --steps has it', async () => {
	const drawn = await checkAgainstSteps('--policy all --frames 4 trace');

	assert.ok(drawn[0].panels.length >= 26);
});

pageTest('so is every size of clock and table', async () => {
	await checkAgainstSteps('--policy clock,wsclock,sieve --frames 1,2,8,9,17 trace');
	await checkAgainstSteps('--policy clock,lru trace');
	assert.match((await browser.texts('.figure p'))[0], /^The frames from \d+ on stay free/);
});

for (const options of [
	'--tick 1', '--warmup 31', '--sampled --tick 5', '--param load_referenced=0 --param tau=0',
	'--set readahead=2', '--set page_buffer=2', '--set write_through=1', '--set cluster=4',
	'--set low_watermark=1 --set high_watermark=3', '--set preload=2-4',
])
	pageTest(`and the frames under ${options}`, async () => {
		await checkAgainstSteps(`--policy clock,wsclock,aging,mru --frames 6 ${options} trace`);
		assert.ok((await browser.texts('#origin'))[0].endsWith(`with ${options}`));
	});

pageTest('a policy of one\'s own is drawn, but not with a built-in one\'s caption', async () => {
	shell(`pagelab new-policy mine
		sed 's/"builtin.h"/<pagelab\\/policy.h>/; s/pagelab_clock_policy/own/; /^EXPORT/d' \\
			"$top/module/policy/clock.c" >own.c
		echo 'module_pagelab_policy(own);' >>own.c`);
	await checkAgainstSteps('--policy mine/mine.c,./own.c --frames 4 trace');
	assert.deepEqual(await browser.texts('.idea'), ['', '']);
	assert.deepEqual(await browser.texts('.panel:last-child:has(.circle) h2'), ['clock']);
});

pageTest('the clocks are circles', async () => {
	await openPage('sim --policy all --frames 30 --refs 1');
	assert.deepEqual((await browser.texts('.panel:has(.circle) h2')).sort(),
		['clock', 'enhanced_clock', 'two_hand', 'wsclock']);
});

pageTest('a sentence tells the hit or miss, the cleared bits, the victim and a write-back', async () => {
	assert.deepEqual(await sentencesOf('--policy clock --frames 3 --refs "1w 2 3 4 2w 5"', 6), [
		'✕ Miss Page 1 is not in memory. Page 1 takes the free frame 0.',
		'✕ Miss Page 2 is not in memory. Page 2 takes the free frame 1.',
		'✕ Miss Page 3 is not in memory. Page 3 takes the free frame 2.',
		'✕ Miss Page 4 is not in memory. The hand passes 4 frames. ' +
			'R is cleared for pages 1, 2 and 3. The victim is page 1. ' +
			'It was modified, so it is written back. Page 4 takes frame 0.',
		'✓ Hit Page 2 is already in frame 1. Its R and M bits are set.',
		'✕ Miss Page 5 is not in memory. The hand passes 2 frames. R is cleared for page 2. ' +
			'The victim is page 3. Page 5 takes frame 2.',
	]);
	assert.deepEqual(await browser.texts('.cleared'), ['R1→0']);
	assert.deepEqual(await browser.texts('.tally'), ['So far: 5 misses, 1 write-back']);
});

pageTest('what a tick does is told apart from what the reference does', async () => {
	assert.equal((await sentencesOf('--policy aging --frames 2 --refs "1 2 1"', 3))[2],
		'First the timer ticks. R is cleared for pages 1 and 2. ' +
		'✓ Hit Page 1 is already in frame 0. Its R bit is set.');
});

pageTest('fifo, lru and opt show the steps that explain their victims', async () => {
	await openPage(`sim --policy fifo,lru,opt --frames 3 --refs '${TEXTBOOK}'`);

	const { panels } = (await browser.run(readPanels, 6))[5];

	assert.match(panels[0].sentence, /victim is page 0, loaded at step 2\./);
	assert.match(panels[1].sentence, /victim is page 1, last used at step 3\./);
	assert.match(panels[2].sentence, /victim is page 1, next needed at step 14\./);
	assert.deepEqual(await browser.texts('.fact'), ['4', '6', '3', '4', '5', '6', '9', '7', '10']);
	assert.deepEqual(await browser.texts('.page s'), ['0', '1', '1']);
});

pageTest('a long trace is cut to a window, and the page says so', async () => {
	shell('seq 5000 >long; seq 2000 >fitting');
	await openPage('sim --frames 3 fitting');
	assert.deepEqual(await browser.texts('#window'), []);
	await openPage('sim --frames 3 long');
	assert.match((await browser.texts('#window'))[0], /1 to 2,000 of 5,000\. .*at most 2,000/);
	await openPage('sim --frames 3 --warmup 2500 long');
	assert.match((await browser.texts('#window'))[0], /2,501 to 4,500 of 5,000/);
	await browser.press('End');
	assert.deepEqual(await browser.texts('#status'), ['Step 4,500 of 4,500: read page 4500']);
	assert.deepEqual(await browser.texts('#totals td'), ['clock', '3', '2,500', '0', '1.0000']);
});
