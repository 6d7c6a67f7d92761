// Hits work by work: how many each has, and where in it they lie.

import {drawBars, drawStrips} from './charts.js';
import {fill, h, switcher} from '../dom.js';

/**
 * The works that have hits, each with its index.
 * @param {Visit} visit
 * @param {HitsResult} result
 */
export function worksWithHits({corpus}, {distribution}) {
  return corpus.works.map((work, at) => ({...work, at, hits: distribution[at]})).filter(({hits}) => hits > 0);
}

/**
 * What a tab about works shows, as headings and rows.
 * @param {Visit} visit
 * @param {HitsResult} result
 * @param {string} tab
 * @returns {[string[], (string | number)[][]]}
 */
export function tableOfWorks(visit, result, tab) {
  const units = visit.noun(visit.corpus.unit);
  const works = worksWithHits(visit, result);
  if (tab === 'dispersion') {
    const unit = visit.noun(visit.corpus.unit, 1);
    const rows = works.flatMap(({at, title, units: size}) =>
      (result.marks?.[at] ?? []).map(([begin, end, hits]) => [title, begin + 1, end, size, hits]));
    return [['work', `from ${unit}`, `to ${unit}`, `of all ${units}`, 'hits'], rows];
  }
  return [['work', 'hits', units, `in 10,000 ${units} of the whole work`],
    works.map(({title, hits, units: size}) => [title, hits, size, 10000 * hits / size])];
}

/**
 * @param {HTMLElement} place
 * @param {Visit} visit
 * @param {HitsResult} result
 * @param {import('./views.js').View} view
 */
export function showDistribution(place, visit, result, {offset, limit, signal, linkWithin}) {
  // A program does not say what it searched, so a rate can only be by the whole work.
  const rate = `hits in 10,000 ${visit.noun(visit.corpus.unit)} of the whole work`;
  const chart = h('div');
  const draw = (/** @type {string} */ measure) => {
    const works = worksWithHits(visit, result)
      .map(work => ({...work, value: measure === rate ? 10000 * work.hits / work.units : work.hits}))
      .sort((a, b) => b.value - a.value).slice(offset, offset + limit);
    drawBars(fill(chart), measure, works.map(({id, title, units, value}) =>
      ({label: title, value, href: linkWithin?.({work: id, begin: 0, end: units})})), signal);
  };
  const choose = (/** @type {string} */ measure) => {
    visit.remember({measure});
    draw(measure ? rate : 'hits');
  };
  const first = visit.get('measure') === 'rate' ? 'rate' : '';
  fill(place, switcher('Measure', [['', 'Hits'], ['rate', 'By length of the work']], first, choose), chart);
  draw(first ? rate : 'hits');
}

/**
 * @param {HTMLElement} place
 * @param {Visit} visit
 * @param {HitsResult} result
 * @param {import('./views.js').View} view
 */
export function showDispersion(place, visit, result, {offset, limit, signal, linkWithin}) {
  const works = worksWithHits(visit, result).slice(offset, offset + limit);
  drawStrips(fill(place), works.map(({id, at, title, units, hits}) => ({
    label: title,
    hits,
    href: linkWithin?.({work: id, begin: 0, end: units}),
    marks: (result.marks?.[at] ?? []).map(([begin, end, count]) =>
      ({percent: 50 * (begin + end) / units, hits: count, href: linkWithin?.({work: id, begin, end})})),
  })), signal);
}
