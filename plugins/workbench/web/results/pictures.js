// Which pictures the rows of a table can make, and which of its columns go where in them.

import {MOST_SERIES, drawBars, drawDots} from './charts.js';
import {fill, h, labelled, menu, switcher} from '../dom.js';
import {holdsYears, isNumeric, textOf} from './tables.js';

/** @typedef {import('./views.js').View} View */

const MOST_BARS_AT_FIRST = 50;

/** The parts that the columns of a table play. Each is known by its index, and -1 is none. */
export class Pictures {
  /** @param {TableResult} result */
  constructor(result) {
    const {columns} = result;
    this.result = result;
    this.numbers = [...columns.keys()].filter(at => isNumeric(columns[at]));
    this.words = [...columns.keys()].filter(at => !isNumeric(columns[at]));
    this.years = columns.findIndex((column, at) => holdsYears(result, at));
    const few = Math.min(MOST_SERIES, result.rows.length - 1);
    /** The column whose few values recur, and part the rows into series. */
    this.series = this.words.find(at => this.variety(at) <= few) ?? -1;
    /** The column that names each row. */
    this.names = this.words.find(at => at !== this.series && at !== this.years) ?? -1;
  }

  /**
   * How many different values the rows have in some columns.
   * @param {number[]} columns
   */
  variety(...columns) {
    return new Set(this.result.rows.map(row => columns.map(at => textOf(row[at] ?? null)).join('\n'))).size;
  }

  /**
   * The tabs that can show the rows. The first suits them best.
   */
  tabs() {
    const {numbers, words, years, series, result: {columns, rows, total}} = this;
    const hasLine = years >= 0 && numbers.length > 1 && this.names < 0 && rows.length > 1 &&
                    this.variety(years, series) === rows.length;
    const isList = columns.length === 2 &&
      (words.length === 1 || (columns[0].type === 'Int' && this.variety(0) === rows.length));
    /** @type {[string, boolean, boolean][]} With whether it is possible, and whether it suits. */
    const tabs = [
      ['line', hasLine, true],
      ['chart', numbers.length > 0, isList && total <= MOST_BARS_AT_FIRST],
      ['scatter', numbers.length > 1, numbers.length === 2 && words.length <= 2 && total > 2],
    ];
    const possible = tabs.filter(([, isPossible]) => isPossible);
    const best = possible.filter(([, , suits]) => suits).slice(0, 1).map(([tab]) => tab);
    return [...new Set([...best, 'rows', ...possible.map(([tab]) => tab)])];
  }

  /**
   * @param {HTMLElement} place
   * @param {Visit} visit
   * @param {View} view
   */
  showBars(place, visit, view) {
    const {columns, rows} = this.result;
    const naming = this.words.length > 0 ? this.words : columns.length > 1 ? [Math.max(0, this.years)] : [];
    const labelOf = (/** @type {Cell[]} */ row, /** @type {number} */ index) => {
      const first = naming.length > 0 ? row[naming[0]] : view.offset + index + 1;
      // The words of a run are all needed.
      const parts = naming.slice(0, view.linkOf ? undefined : 2).map(at => textOf(row[at]));
      return typeof first === 'number' ? first : parts.join(view.linkOf ? ' ' : ', ');
    };
    this.offerMeasures(place, visit, view, naming, (chart, measure) => {
      const bars = rows.map((row, at) =>
        ({label: labelOf(row, at), value: Number(textOf(row[measure])), href: view.linkOf?.(row, measure)}));
      drawBars(chart, this.headingOf(measure), bars, view.signal);
    });
  }

  /**
   * @param {HTMLElement} place
   * @param {Visit} visit
   * @param {View} view
   */
  showLine(place, visit, view) {
    this.offerMeasures(place, visit, view, [this.years], (chart, measure) => {
      const plot = this.plot(this.years, measure, view);
      plot.series.forEach(({dots}) => dots.sort((a, b) => a.x - b.x));
      drawDots(chart, {...plot, joined: true}, view.signal);
    });
  }

  /**
   * @param {HTMLElement} place
   * @param {Visit} visit
   * @param {View} view
   */
  showScatter(place, visit, view) {
    const chart = h('div');
    const draw = () => {
      const plot = this.plot(Number(x.value), Number(y.value), view);
      drawDots(fill(chart), {...plot, joined: false}, view.signal);
    };
    const ordered = [...this.numbers].sort((a, b) => Number(b === this.years) - Number(a === this.years));
    const onchange = () => {
      visit.remember({x: x.value, y: y.value});
      draw();
    };
    const [x, y] = ['x', 'y'].map((name, at) =>
      menu(this.choices(this.numbers), visit.get(name) || String(ordered[at]), {name, onchange}));
    const axes = h('div', {class: 'toolbar axes'}, labelled('Across', x), labelled('Up', y));
    fill(place, ordered.length > 2 && axes, chart);
    draw();
  }

  /**
   * Draws a numeric column that is not `taken`, with a way to choose another.
   * @param {HTMLElement} place
   * @param {Visit} visit
   * @param {View} view
   * @param {number[]} taken
   * @param {(chart: HTMLElement, measure: number) => void} draw
   */
  offerMeasures(place, visit, view, taken, draw) {
    const measures = this.choices(view.measures ?? this.numbers.filter(at => !taken.includes(at)));
    const [first] = measures.find(([measure]) => measure === visit.get('measure')) ?? measures[0];
    const chart = h('div');
    const choose = (/** @type {string} */ measure) => {
      visit.remember({measure});
      draw(fill(chart), Number(measure));
    };
    fill(place, measures.length > 1 && switcher('Measure', measures, first, choose), chart);
    draw(chart, Number(first));
  }

  /** @param {number} column */
  headingOf(column) {
    const {name, heading = name} = this.result.columns[column];
    return heading;
  }

  /**
   * @param {number[]} columns
   * @returns {[string, string][]}
   */
  choices(columns) {
    return columns.map(at => [String(at), this.headingOf(at)]);
  }

  /**
   * The rows that have a number in both columns, as dots.
   * @param {number} across
   * @param {number} up
   * @param {View} view
   */
  plot(across, up, {linkOf}) {
    const {columns, rows} = this.result;
    const textAt = (/** @type {Cell[]} */ row, /** @type {number} */ at) => at < 0 ? '' : textOf(row[at]);
    const plotted = rows.filter(row => [across, up].every(at => Number.isFinite(Number(textAt(row, at)))));
    const series = [...new Set(plotted.map(row => textAt(row, this.series)))].map(name => ({
      name,
      dots: plotted.filter(row => textAt(row, this.series) === name).map(row =>
        ({x: Number(textAt(row, across)), y: Number(textAt(row, up)), label: textAt(row, this.names),
          ...linkOf && {href: linkOf(row, up)}})),
    }));
    const [x, y] = [across, up].map(at =>
      ({name: this.headingOf(at), whole: columns[at].type !== 'Real', years: at === this.years}));
    return {x, y, series};
  }
}
