// SPDX-License-Identifier: GPL-2.0
// Reading the data that the command has put into the file, and saying where it came from.
/* global byId, printable */
/* exported whenLoaded, drawHeading */
'use strict';

/**
 * @typedef {object} Origin
 * @property {'simulator' | 'kernel'} machine
 * @property {{name: string, value: string}[]} options those given that change the results
 */

/**
 * The data stands last in the file, so it is not there while this script is read.
 * @template Data
 * @param {(data: Data) => void} start
 */
function whenLoaded(start) {
	document.addEventListener('DOMContentLoaded',
		() => start(JSON.parse(byId('data', HTMLScriptElement).text)));
}

/**
 * @param {string} title
 * @param {string} size
 * @param {Origin} origin
 */
function drawHeading(title, size, origin) {
	const machine = origin.machine === 'kernel' ? 'measured in the kernel' : 'simulated';
	const options = origin.options.map(({ name, value }) => `--${name} ${value}`.trim()).join(' ');

	document.title = `${printable(title)} – pagelab`;
	byId('title', HTMLElement).textContent = printable(title);
	byId('origin', HTMLElement).textContent =
		`${size}, ${machine} by pagelab${options && ` with ${printable(options)}`}`;
}
