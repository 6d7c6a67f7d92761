// Which pictures the rows of a table can make, and which of its columns go where in them.

import {MOST_SERIES, drawBars, drawDots} from './charts.js';
import {fill, h, labelled, menu, switcher} from '../dom.js';
import {holdsYears, isNumeric, textOf} from './tables.js';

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
    this.names = this.words.find(at => at !== this.series) ?? -1;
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
   * @returns {[string, string][]}
   */
  tabs() {
    const {numbers, words, years, series, result: {columns, rows, total}} = this;
    const hasLine = years >= 0 && numbers.length > 1 && this.names < 0 && rows.length > 1 &&
                    this.variety(years, series) === rows.length;
    const isList = columns.length === 2 &&
      (words.length === 1 || (columns[0].type === 'Int' && this.variety(0) === rows.length));
    /** @type {[string, string, boolean, boolean][]} With whether it is possible, and whether it suits. */
    const tabs = [
      ['line', 'Line', hasLine, true],
      ['chart', 'Bars', numbers.length > 0, isList && total <= MOST_BARS_AT_FIRST],
      ['scatter', 'Scatter', numbers.length > 1, numbers.length === 2 && words.length <= 2 && total > 2],
    ];
    const possible = tabs.filter(([, , isPossible]) => isPossible);
    const best = possible.find(([, , , suits]) => suits);
    return [best, ['rows', 'Table'], ...possible.filter(tab => tab !== best)]
      .flatMap(tab => tab ? [[String(tab[0]), String(tab[1])]] : []);
  }

  /**
   * @param {HTMLElement} place
   * @param {number} offset The index of the first row in the whole result.
   * @param {AbortSignal} signal
   */
  showBars(place, offset, signal) {
    const {columns, rows} = this.result;
    const naming = this.words.length > 0 ? this.words : columns.length > 1 ? [Math.max(0, this.years)] : [];
    const labelOf = (/** @type {Cell[]} */ row, /** @type {number} */ index) => {
      const first = naming.length > 0 ? row[naming[0]] : offset + index + 1;
      return typeof first === 'number' ? first : naming.slice(0, 2).map(at => textOf(row[at])).join(', ');
    };
    this.offerMeasures(place, naming, (chart, measure) => drawBars(chart, columns[measure].name,
      rows.map((row, at) => [labelOf(row, at), Number(textOf(row[measure]))]), signal));
  }

  /**
   * @param {HTMLElement} place
   * @param {AbortSignal} signal
   */
  showLine(place, signal) {
    this.offerMeasures(place, [this.years], (chart, measure) => {
      const plot = this.plot(this.years, measure);
      plot.series.forEach(({dots}) => dots.sort((a, b) => a.x - b.x));
      drawDots(chart, {...plot, joined: true}, signal);
    });
  }

  /**
   * @param {HTMLElement} place
   * @param {AbortSignal} signal
   */
  showScatter(place, signal) {
    const chart = h('div');
    const draw = () =>
      drawDots(fill(chart), {...this.plot(Number(x.value), Number(y.value)), joined: false}, signal);
    const ordered = [...this.numbers].sort((a, b) => Number(b === this.years) - Number(a === this.years));
    const [x, y] = ['x', 'y'].map((name, at) =>
      menu(this.choices(this.numbers), String(ordered[at]), {name, onchange: draw}));
    const axes = h('div', {class: 'toolbar axes'}, labelled('Across', x), labelled('Up', y));
    fill(place, ordered.length > 2 && axes, chart);
    draw();
  }

  /**
   * Draws the first numeric column that is not `taken`, with a way to choose another.
   * @param {HTMLElement} place
   * @param {number[]} taken
   * @param {(chart: HTMLElement, measure: number) => void} draw
   */
  offerMeasures(place, taken, draw) {
    const measures = this.choices(this.numbers.filter(at => !taken.includes(at)));
    const chart = h('div');
    const choose = (/** @type {string} */ measure) => draw(fill(chart), Number(measure));
    fill(place, measures.length > 1 && switcher('Measure', measures, measures[0][0], choose), chart);
    choose(measures[0][0]);
  }

  /**
   * @param {number[]} columns
   * @returns {[string, string][]}
   */
  choices(columns) {
    return columns.map(at => [String(at), this.result.columns[at].name]);
  }

  /**
   * The rows that have a number in both columns, as dots.
   * @param {number} across
   * @param {number} up
   */
  plot(across, up) {
    const {columns, rows} = this.result;
    const textAt = (/** @type {Cell[]} */ row, /** @type {number} */ at) => at < 0 ? '' : textOf(row[at]);
    const plotted = rows.filter(row => row[across] !== null && row[up] !== null);
    const series = [...new Set(plotted.map(row => textAt(row, this.series)))].map(name => ({
      name,
      dots: plotted.filter(row => textAt(row, this.series) === name).map(row =>
        ({x: Number(textAt(row, across)), y: Number(textAt(row, up)), label: textAt(row, this.names)})),
    }));
    const [x, y] = [across, up].map(at =>
      ({name: columns[at].name, whole: columns[at].type === 'Int', years: at === this.years}));
    return {x, y, series};
  }
}
