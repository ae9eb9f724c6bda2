// SPDX-License-Identifier: GPL-2.0
// Names and numbers as a reader sees them.
/* exported printable, grouped, counted, ratioText */
'use strict';

/**
 * Spells out the characters that are invisible, or that would reorder the text around them.
 * @param {string} text
 */
function printable(text) {
	return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu,
		found => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** @param {number} number */
function grouped(number) {
	return number.toLocaleString('en');
}

/**
 * @param {number} number
 * @param {string} one
 * @param {string} many
 */
function counted(number, one, many = `${one}s`) {
	return `${grouped(number)} ${number === 1 ? one : many}`;
}

/**
 * Four decimals as the command prints them, unless those would hide a small ratio.
 * @param {number} ratio
 */
function ratioText(ratio) {
	return ratio > 0 && ratio < 0.001 ? ratio.toExponential(2) : ratio.toFixed(4);
}
