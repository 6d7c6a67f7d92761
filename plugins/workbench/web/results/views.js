// The ways to show a result, each under a tab. The workbench and the pages of `--format html` share them.

import {drawBars} from './charts.js';
import {counted, fill, h, switcher} from '../dom.js';
import {Pictures} from './pictures.js';
import {concordance, dataTable, passages, singleValue} from './tables.js';

/**
 * @param {Result} result
 * @returns {result is HitsResult}
 */
export function hasHits(result) {
  return result.shape === 'concordance' || result.shape === 'passages';
}

/**
 * The first is shown at first.
 * @param {Result} result
 * @returns {[string, string][]}
 */
export function tabsOf(result) {
  if (hasHits(result)) {
    return [['rows', result.shape === 'concordance' ? 'Concordance' : 'Passages'],
      ['distribution', 'Distribution']];
  }
  return result.shape === 'table' ? new Pictures(result).tabs() : [['rows', 'Table']];
}

/**
 * @param {Visit} visit
 * @param {Result} result
 */
export function summaryOf(visit, result) {
  if (!hasHits(result)) {
    return result.shape === 'table' ? counted(result.total, 'row') : result.type;
  }
  const works = result.distribution.filter(Boolean).length;
  const things = result.shape === 'concordance'
    ? counted(result.total, 'hit')
    : counted(result.total, visit.noun(result.of, 1), visit.noun(result.of));
  return works > 1 ? `${things} in ${counted(works, 'work')}` : things;
}

/**
 * Fills `place`, which must be in the document, with the rows that `result` has.
 * @param {HTMLElement} place
 * @param {Visit} visit
 * @param {Result} result
 * @param {{tab: string, offset: number, signal: AbortSignal}} view The offset is that of the first row.
 */
export function showView(place, visit, result, {tab, offset, signal}) {
  if (result.total === 0) {
    fill(place, h('p', {class: 'faint'}, 'Nothing was found.'));
  } else if (hasHits(result) && tab === 'distribution') {
    showDistribution(place, visit, result, signal);
  } else if (hasHits(result)) {
    fill(place, (result.shape === 'concordance' ? concordance : passages)(visit, result.rows));
  } else if (tab === 'chart') {
    new Pictures(result).showBars(place, offset, signal);
  } else if (tab === 'line') {
    new Pictures(result).showLine(place, signal);
  } else if (tab === 'scatter') {
    new Pictures(result).showScatter(place, signal);
  } else {
    fill(place, result.shape === 'value' ? singleValue(result) : dataTable(visit, result));
  }
}

/**
 * @param {HTMLElement} place
 * @param {Visit} visit
 * @param {HitsResult} result
 * @param {AbortSignal} signal
 */
function showDistribution(place, visit, {distribution}, signal) {
  const {works, unit} = visit.corpus;
  const rate = `hits in 10,000 ${visit.noun(unit)}`;
  const chart = h('div');
  const draw = (/** @type {string} */ measure) => {
    /** @type {[string, number][]} */
    const bars = works.map(({title, units}, at) =>
      [title, measure === rate ? Math.round(1e6 * distribution[at] / units) / 100 : distribution[at]]);
    drawBars(fill(chart), measure, bars.filter((bar, at) => distribution[at] > 0).sort((a, b) => b[1] - a[1]),
      signal);
  };
  fill(place, switcher('Measure', [[rate, 'Relative'], ['hits', 'Absolute']], rate, draw), chart);
  draw(rate);
}
