// SPDX-License-Identifier: GPL-2.0
// The page of sim and replay: it builds the parts, and joins them.
/* global html, byId, counted, grouped, ratioText, whenLoaded, drawHeading */
/* global ReferenceString, Run, Panel, Player, drawStrip */
'use strict';

/**
 * The steps at which some of the runs have another result or other victims than the rest.
 * @param {Run[]} runs
 * @param {number} steps
 */
function findDifferences(runs, steps) {
	return Array.from({ length: steps }, (_, i) => i + 1).filter(step => new Set(runs.map(
		run => `${run.step(step).result} ${run.pagesOf(step, 'victims').sort()}`)).size > 1);
}

/** @param {ReferenceString} string */
function stateWindow(string) {
	const notice = byId('window', HTMLElement);

	notice.hidden = string.steps === string.trace.length;
	notice.textContent = `These are references ${grouped(string.number(1))} to ${
		grouped(string.number(string.steps))} of ${grouped(string.trace.length)}.`;
	if (string.endsEarly)
		notice.append(` One file holds at most ${grouped(string.steps)};`,
			' with --warmup N it begins after the first N.');
}

/**
 * @param {ReferenceString} string
 * @param {number} step
 */
function drawStatus(string, step) {
	const status = byId('status', HTMLElement), reference = string.at(step);

	if (step)
		status.replaceChildren(
			`Step ${grouped(string.number(step))} of ${grouped(string.number(string.steps))}: `,
			html('b', {}, reference.write ? 'write page ' : 'read page ',
				string.element(reference.page)));
	else
		status.replaceChildren(`Before step ${grouped(string.number(1))}`);
}

/**
 * @param {Panel} panel
 * @param {Totals} totals
 * @param {() => void} onToggle
 */
function totalsRow(panel, totals, onToggle) {
	const box = html('input', { type: 'checkbox', checked: '', autocomplete: 'off' });
	const { policy, frames } = panel.run.data;

	box.onchange = () => {
		panel.element.hidden = !box.checked;
		onToggle();
	};
	return html('tr', {}, html('td', { class: 'name' }, html('label', {}, box, policy)),
		...[frames, totals.misses, totals.writebacks].map(count => html('td', {}, grouped(count))),
		html('td', {}, ratioText(totals.miss_ratio)));
}

/** @param {StepsData} data */
function startSteps(data) {
	const string = new ReferenceString(data), board = byId('panels', HTMLElement);
	const panels = data.runs.map(run => new Panel(new Run(run, string)));
	let shown = panels;
	const player = new Player(string.steps, step => {
		drawStatus(string, step);
		drawStrip(string, shown.map(panel => panel.run), player.differences, step);
		for (const panel of shown)
			panel.draw(step);
	});

	function arrange() {
		shown = panels.filter(panel => !panel.element.hidden);
		board.classList.toggle('alone', shown.length === 1);
		board.classList.toggle('tall', shown.some(panel => panel.isTall));
		board.classList.toggle('with-circles', shown.some(panel => panel.hasLargeCircle));
		player.differences = findDifferences(shown.map(panel => panel.run), string.steps);
		player.show();
	}

	drawHeading(data.trace === 'refs' || data.trace === '-' ? 'Page replacement, step by step' :
		data.trace, counted(data.length, 'reference'), data);
	stateWindow(string);
	byId('difference', HTMLElement).hidden = panels.length === 1;
	byId('totals', HTMLElement).append(
		...panels.map((panel, i) => totalsRow(panel, data.totals[i], arrange)));
	board.append(...panels.map(panel => panel.element));
	window.onresize = () => player.show();
	arrange();
}

whenLoaded(startSteps);
