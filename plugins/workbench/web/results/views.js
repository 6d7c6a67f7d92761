// The ways to show a result, each under a tab. The workbench and the pages of `--format html` share them.

import {counted, fill, h} from '../dom.js';
import {Pictures} from './pictures.js';
import {concordance, dataTable, passages, singleValue} from './tables.js';
import {headingsOf, typeInWords} from './wording.js';
import {showDispersion, showDistribution} from './works.js';

/**
 * @typedef {object} View
 * @property {string} tab
 * @property {number} offset The index of the first thing that is shown.
 * @property {number} limit How many works are shown at most. The rows are those that the result has.
 * @property {AbortSignal} signal
 * @property {(row: Cell[], column: number) => string} [linkOf]
 * @property {number[]} [linked]
 * @property {number[]} [measures]
 * @property {string[]} [marked]
 * @property {(spot: Spot) => string} [linkWithin] The address of the hits that begin there.
 */

/** @type {Record<string, string>} */
const TAB_LABELS = {chart: 'Bars', distribution: 'Distribution', line: 'Line', scatter: 'Scatter',
  concordance: 'Concordance', passages: 'Passages'};

/**
 * @param {Result} result
 * @returns {result is HitsResult}
 */
export function hasHits(result) {
  return result.shape === 'concordance' || result.shape === 'passages';
}

/**
 * Whether it shows the works that have hits, and not the hits.
 * @param {string} tab
 */
export function isAboutWorks(tab) {
  return tab === 'distribution' || tab === 'dispersion';
}

/**
 * The first is shown at first.
 * @param {Result} result
 */
export function tabsOf(result) {
  if (hasHits(result)) {
    return ['rows', 'distribution'];
  }
  return result.shape === 'table' ? new Pictures(result).tabs() : ['rows'];
}

/**
 * @param {string} tab
 * @param {Result} result
 */
export function tabLabel(tab, result) {
  return TAB_LABELS[tab === 'rows' ? result.shape : tab] ?? 'Table';
}

/**
 * The result, with what a reader is told of each column.
 * @param {Result} result
 * @param {{headings?: string[], hasScale?: boolean}} [given]
 * @returns {Result}
 */
export function withHeadings(result, given) {
  if (hasHits(result) || result.shape === 'nothing') {
    return result;
  }
  const headings = given?.headings ?? headingsOf(result.columns.map(({name}) => name));
  const columns = result.columns.map((column, at) =>
    ({...column, heading: headings[at], isScale: given && at === 0 && Boolean(given.hasScale)}));
  return {...result, columns};
}

/**
 * @param {Visit} visit
 * @param {Result} result
 */
export function summaryOf(visit, result) {
  if (!hasHits(result)) {
    return result.shape === 'table'
      ? counted(result.total, 'row')
      : typeInWords(result.type).replace(/^./, first => first.toUpperCase());
  }
  const works = result.distribution.filter(Boolean).length;
  const things = result.shape === 'concordance'
    ? counted(result.total, 'hit')
    : counted(result.total, visit.noun(result.of, 1), visit.noun(result.of));
  const areWorks = visit.corpus.works.some(work => work.type === result.of);
  return works > 1 && !areWorks ? `${things} in ${counted(works, 'work')}` : things;
}

/**
 * Fills `place`, which must be in the document, with the rows that `result` has.
 * @param {HTMLElement} place
 * @param {Visit} visit
 * @param {Result} result
 * @param {View} view
 */
export function showView(place, visit, result, view) {
  const {tab} = view;
  if (result.total === 0) {
    fill(place, h('p', {class: 'faint'}, 'Nothing was found.'));
  } else if (hasHits(result) && isAboutWorks(tab)) {
    (tab === 'dispersion' ? showDispersion : showDistribution)(place, visit, result, view);
  } else if (hasHits(result)) {
    fill(place, result.shape === 'concordance'
      ? concordance(visit, result.rows, view.marked)
      : passages(visit, result.rows));
  } else if (tab === 'chart') {
    new Pictures(result).showBars(place, visit, view);
  } else if (tab === 'line') {
    new Pictures(result).showLine(place, visit, view);
  } else if (tab === 'scatter') {
    new Pictures(result).showScatter(place, visit, view);
  } else {
    fill(place, result.shape === 'value' ? singleValue(result) : dataTable(visit, result, view));
  }
}
