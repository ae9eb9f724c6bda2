// SPDX-License-Identifier: GPL-2.0
// The page of compare: what is shown and chosen, and the controls that change it.
/* global html, byId, counted, printable, whenLoaded, drawHeading */
/* global Pens, Chart, Ranking, fromTheTop, drawReadout */
'use strict';

const BEST = 5;

class CurvesPage {
	/** @param {CurvesData} data */
	constructor(data) {
		this.data = data;
		this.pens = new Pens(data.opt);
		/** @type {Set<number>} the ids of the hidden policies */
		this.hidden = new Set();
		/** @type {Choice | undefined} */
		this.choice = undefined;
		this.view = data.views[0];
		byId('log-y', HTMLInputElement).checked = Boolean(data.logarithmic);
		this.ranking = this.drawRanking();
		this.chart = this.drawChart();
	}

	listen() {
		const chart = byId('chart', HTMLElement), menu = byId('view', HTMLSelectElement);

		menu.hidden = this.data.views.length === 1;
		menu.append(...this.data.views.map(view => html('option', {}, printable(view.title))));
		menu.onchange = () => {
			this.view = this.data.views[menu.selectedIndex];
			this.ranking = this.drawRanking();
			this.redraw();
		};
		byId('all', HTMLElement).onclick = () => this.showBest(Infinity);
		byId('best', HTMLElement).onclick = () => this.showBest(BEST);
		byId('best', HTMLElement).hidden = this.view.ranking.length <= BEST;
		byId('none', HTMLElement).onclick = () => this.showBest(0);
		byId('log-x', HTMLElement).onchange = byId('log-y', HTMLElement).onchange =
			window.onresize = () => this.redraw();

		chart.onpointermove = chart.onpointerdown = ({ clientX, clientY }) => {
			const { left, top } = chart.getBoundingClientRect();

			this.choose(this.chart.pointNear(clientX - left, clientY - top));
		};
		// A finger leaves as soon as it is lifted, which is when the values can be read.
		chart.onpointerleave = ({ pointerType }) =>
			this.choose(pointerType === 'touch' ? this.choice : undefined);
		chart.onfocus = () => this.choose(this.choice ?? this.chart.pointNear(0, 0));
		chart.onblur = () => this.choose(undefined);
		chart.onkeydown = event => this.onKey(event);
	}

	drawRanking() {
		const { title, ranking: [{ references }] } = this.view;
		const size = counted(this.view.ranking.length, 'policy', 'policies');

		drawHeading(title === 'refs' || title === '-' ? 'Miss ratio against frames' : title,
			references ? `${size} on ${counted(references, 'reference')}` : size, this.data);
		return new Ranking(this.view, this.pens, {
			point: curve => this.emphasise(curve),
			toggle: ({ id }) => {
				if (!this.hidden.delete(id))
					this.hidden.add(id);
				this.redraw();
			},
		});
	}

	drawChart() {
		const shown = this.view.ranking.filter(curve => !this.hidden.has(curve.id));

		this.ranking.markShown(shown);
		return new Chart(this.view, shown, this.pens, {
			x: byId('log-x', HTMLInputElement).checked,
			y: byId('log-y', HTMLInputElement).checked,
		});
	}

	redraw() {
		this.chart = this.drawChart();
		this.choose(undefined);
	}

	/** @param {number} count */
	showBest(count) {
		this.hidden = new Set(this.view.ranking.slice(count).map(curve => curve.id));
		this.redraw();
	}

	/** @param {Curve | undefined} curve */
	emphasise(curve) {
		this.chart.emphasise(curve);
		this.ranking.emphasise(curve);
	}

	/** @param {Choice | undefined} choice */
	choose(choice) {
		this.choice = choice;
		this.emphasise(choice?.curve);
		this.chart.markPoint(choice);
		drawReadout(this.chart, choice, this.view, this.pens);
	}

	/** @param {KeyboardEvent} event */
	onKey(event) {
		const from = this.choice ?? this.chart.pointNear(0, 0);
		const move = new Map([
			['ArrowLeft', [-1, 0]], ['ArrowRight', [1, 0]],
			['ArrowUp', [0, -1]], ['ArrowDown', [0, 1]],
			['Home', [-Infinity, 0]], ['End', [Infinity, 0]],
		]).get(event.key);

		if (event.key === 'Escape')
			this.choose(undefined);
		if (!from || !move || event.ctrlKey || event.altKey || event.metaKey)
			return;

		const index = Math.max(0, Math.min(from.index + move[0], from.curve.points.length - 1));
		const curves = fromTheTop(this.chart.curves, index);

		this.choose({ index, curve: curves[curves.indexOf(from.curve) + move[1]] ?? from.curve });
		event.preventDefault();
	}
}

whenLoaded((/** @type {CurvesData} */ data) => new CurvesPage(data).listen());
