// SPDX-License-Identifier: GPL-2.0
// What the tests of the page share: the command, a scratch folder, and one browser for a file's tests.
'use strict';
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { Browser } = require('./browser');

const top = path.resolve(__dirname, '../..');
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'pagelab-page-'));
const browser = new Browser();
const started = browser.newTab();

const TEXTBOOK = '7 0w 1 2 0 3w 0 4 2 3 0w 3 2 1 2 0 1 7 0 1';

// Runs a shell's line in the scratch folder, and returns its output.
function shell(line) {
	return execFileSync('bash', ['-eo', 'pipefail', '-c', line], {
		cwd: folder,
		env: { ...process.env, PATH: `${top}/build:${process.env.PATH}`, top },
		encoding: 'utf8',
		maxBuffer: Infinity,
		stdio: 'pipe',
	});
}

function rowsOf(command) {
	return JSON.parse(shell(`pagelab ${command} --json`));
}

function openPage(command, screen) {
	shell(`pagelab ${command} --html page.html`);
	return browser.open(path.join(folder, 'page.html'), screen);
}

// Every test also fails on an error in the page, and on any request that it makes.
function pageTest(name, body) {
	test(name, { timeout: 600000 }, async context => {
		await started;
		browser.complaints = [];
		await body(context);
		assert.deepEqual(browser.complaints, []);
	});
}

after(async () => {
	await browser.stop();
	fs.rmSync(folder, { recursive: true });
});

module.exports = { TEXTBOOK, browser, folder, openPage, pageTest, rowsOf, shell };
