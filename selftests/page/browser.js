// SPDX-License-Identifier: GPL-2.0
// Drives a headless Chromium through its DevTools pipe, with real key, mouse and touch events.
// CHROMIUM names another browser, and PAGE_SHOTS a folder that gets screenshots.
'use strict';
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');

const SCREENS = {
	desktop: { width: 1440, height: 900, mobile: false, deviceScaleFactor: 1 },
	projector: { width: 1280, height: 720, mobile: false, deviceScaleFactor: 1 },
	phone: { width: 375, height: 740, mobile: true, deviceScaleFactor: 2 },
};
const KEY_CODES = {
	Tab: 9, Enter: 13, Escape: 27, ' ': 32, PageUp: 33, PageDown: 34, End: 35, Home: 36,
	ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40,
};
const SHIFT = 8;

class Browser {
	constructor() {
		this.profile = fs.mkdtempSync(path.join(os.tmpdir(), 'pagelab-browser-'));
		this.process = spawn(process.env.CHROMIUM || 'chromium', [
			'--headless', '--remote-debugging-pipe', '--disable-gpu', '--disable-quic',
			'--no-first-run', '--disable-background-networking', '--disable-component-update',
			'--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND', '--hide-scrollbars',
			`--user-data-dir=${this.profile}`, ...process.getuid() === 0 ? ['--no-sandbox'] : [],
		], { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] });
		this.waiting = new Map();
		this.lastId = 0;
		// Exceptions, errors in the console, and requests for anything but the page.
		this.complaints = [];

		let unread = '';

		this.process.stdio[4].setEncoding('utf8').on('data', text => {
			const messages = (unread + text).split('\0');

			unread = messages.pop();
			messages.forEach(message => this.receive(JSON.parse(message)));
		});
		this.process.on('exit', () => {
			for (const { reject } of this.waiting.values())
				reject(new Error('the browser has ended'));
		});
	}

	receive({ id, method, params, result, error }) {
		const waiter = this.waiting.get(id || method);

		this.waiting.delete(id || method);
		if (waiter && error)
			waiter.reject(new Error(error.message));
		else if (waiter)
			waiter.resolve(result);
		else if (method === 'Runtime.exceptionThrown')
			this.complaints.push(params.exceptionDetails.exception.description);
		else if (method === 'Log.entryAdded' && params.entry.level === 'error')
			this.complaints.push(params.entry.text);
		else if (method === 'Network.requestWillBeSent' && params.request.url !== this.url)
			this.complaints.push(`it asked for ${params.request.url}`);
	}

	waitFor(idOrEvent) {
		return new Promise((resolve, reject) => this.waiting.set(idOrEvent, { resolve, reject }));
	}

	send(method, params = {}) {
		const message = { id: ++this.lastId, method, params, sessionId: this.tab };

		this.process.stdio[3].write(`${JSON.stringify(message)}\0`);
		return this.waitFor(message.id);
	}

	// All later commands go to the new tab.
	async newTab() {
		this.tab = undefined;

		const { targetId } = await this.send('Target.createTarget', { url: 'about:blank' });

		this.tab = (await this.send('Target.attachToTarget', { targetId, flatten: true })).sessionId;
		for (const domain of ['Page', 'Runtime', 'Log', 'Network'])
			await this.send(`${domain}.enable`);
		await this.send('Emulation.setFocusEmulationEnabled', { enabled: true });
	}

	async stop() {
		const ended = once(this.process, 'exit');

		this.tab = undefined;
		await Promise.all([ended, this.send('Browser.close').catch(() => {})]);
		fs.rmSync(this.profile, { recursive: true, force: true, maxRetries: 10 });
	}

	async open(file, screen = 'desktop') {
		await this.send('Emulation.setDeviceMetricsOverride', SCREENS[screen]);
		await this.send('Emulation.setTouchEmulationEnabled', { enabled: SCREENS[screen].mobile });
		this.url = pathToFileURL(file).href;
		await Promise.all([
			this.waitFor('Page.loadEventFired'), this.send('Page.navigate', { url: this.url }),
		]);
	}

	// Calls the function in the page. It sees only its arguments, and must return plain data.
	async run(inPage, ...args) {
		const { result, exceptionDetails } = await this.send('Runtime.evaluate', {
			expression: `(${inPage})(...${JSON.stringify(args)})`,
			returnByValue: true,
			awaitPromise: true,
		});

		if (exceptionDetails)
			throw new Error(exceptionDetails.exception.description);
		return result.value;
	}

	// The texts of the visible elements that match.
	texts(selector) {
		return this.run(wanted => [...document.querySelectorAll(wanted)]
			.filter(element => element.getClientRects().length)
			.map(element => element.textContent.trim()), selector);
	}

	async press(key, { shift = false } = {}) {
		const event = { key, windowsVirtualKeyCode: KEY_CODES[key], modifiers: shift ? SHIFT : 0 };
		const text = key === 'Enter' ? '\r' : key.length === 1 ? key : undefined;

		await this.send('Input.dispatchKeyEvent', { ...event, type: 'keyDown', text });
		await this.send('Input.dispatchKeyEvent', { ...event, type: 'keyUp' });
	}

	// @across is how far from the element's left edge, as a share of its width.
	placeOf(selector, across = 0.5) {
		return this.run((wanted, share) => {
			const element = document.querySelector(wanted);

			element.scrollIntoView({ block: 'center' });

			const { x, y, width, height } = element.getBoundingClientRect();

			return { x: x + share * width, y: y + height / 2 };
		}, selector, across);
	}

	async hover(selector) {
		const place = await this.placeOf(selector);

		await this.send('Input.dispatchMouseEvent', { ...place, type: 'mouseMoved' });
	}

	async click(selector, across) {
		const event = { ...await this.placeOf(selector, across), button: 'left', clickCount: 1 };

		await this.send('Input.dispatchMouseEvent', { ...event, type: 'mousePressed' });
		await this.send('Input.dispatchMouseEvent', { ...event, type: 'mouseReleased' });
	}

	async tap(selector) {
		const touchPoints = [await this.placeOf(selector)];

		await this.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
		await this.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
	}

	async screenshot(name) {
		if (!process.env.PAGE_SHOTS)
			return;
		await this.run(() => document.getAnimations().forEach(animation => animation.finish()));
		fs.mkdirSync(process.env.PAGE_SHOTS, { recursive: true });
		fs.writeFileSync(path.join(process.env.PAGE_SHOTS, `${name}.png`),
			(await this.send('Page.captureScreenshot')).data, 'base64');
	}
}

module.exports = { Browser, SCREENS };
