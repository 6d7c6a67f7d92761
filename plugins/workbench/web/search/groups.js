// Hits counted by what is known of them or of their places, with the rate of each group.

import {counted, labelled} from '../dom.js';
import {UNKNOWN} from './facets.js';
import {facetMenu} from './narrowing.js';
import {whyNothing} from './nothing.js';
import {joined} from './scope.js';
import {isTimeWord, textOf} from '../results/tables.js';

/** @typedef {import('./question.js').Question} Question */
/** @typedef {import('./studies.js').Choices} Choices */
/** @typedef {import('./studies.js').Study} Study */

const STEPS = [1, 5, 10, 25, 50, 100];
/** @type {Record<string, string>} */
const ORDERS = {hits: 'hits desc, key', rate: 'rate desc, key', name: 'key'};

/**
 * @param {Choices} choices
 * @param {string} label That of the groups.
 * @param {string} usual
 */
function orderOf(choices, label, usual) {
  return choices.among('order', 'Sort by', [['hits', 'hits'], ['rate', 'rate'], ['name', label]], usual);
}

/**
 * By the hits' own spelling, lemma or tag.
 * @param {Question} question
 * @param {Choices} choices
 * @param {import('./question.js').Likeness} likeness
 * @returns {Study}
 */
function byTheirWords(question, choices, {key, label, ofAll}) {
  const {visit} = question;
  const order = orderOf(choices, label, 'hits');
  return {
    source: `${question.declarations}let searched = size of ${question.scope.words}\n` +
      'select {key = key, hits = size of partition, rate = ratio(10000 * size of partition, searched)}\n' +
      `from hit in hits groupby {key = ${ofAll('hit')}}\norder by ${ORDERS[order]}`,
    presentation: {
      tabs: ['rows', 'chart'],
      name: `hits by ${label}`,
      headings: [label, 'hits', `in 10,000 ${visit.noun(visit.corpus.unit)}`],
      measures: order === 'rate' ? [2, 1] : [1, 2],
      linkOf: ([cell]) => question.linkToOnly('is', key, textOf(cell)),
    },
  };
}

/**
 * @param {Question} question
 * @param {Choices} choices
 * @param {import('./facets.js').Facet} facet
 * @returns {Study}
 */
function byTheirPlaces(question, choices, facet) {
  const {visit, scope} = question;
  const units = visit.noun(visit.corpus.unit);
  const step = facet.kind === 'integer' ? choices.number('step', 'In steps of', STEPS, 1) : 1;
  const isScale = facet.isNumeric || (isTimeWord(facet.label) && facet.label !== 'date');
  const order = orderOf(choices, facet.label, isScale ? 'name' : 'hits');
  const valueOf = (/** @type {Cell} */ cell) => {
    const value = cell === null ? UNKNOWN : textOf(cell);
    return step > 1 && cell !== null ? `${value}..${Number(value) + step - 1}` : value;
  };
  return {
    source: `${question.declarations}let groups = ${facet.groups(scope.touching(facet.type), step)}\n` +
      `rates_by(hits, ${scope.text}, groups) order by ${ORDERS[order]}`,
    presentation: {
      tabs: isScale ? ['line', 'rows', 'chart'] : ['rows', 'chart'],
      name: `hits by ${facet.label}`,
      headings: [facet.label, 'hits', units, `in 10,000 ${units}`],
      measures: order === 'hits' ? [1, 3] : [3, 1],
      hasScale: isScale,
      // A group without hits is a finding, unless no group has any.
      isBlank: ({rows, total}) =>
        (order !== 'name' || rows.length === total) &&
        /** @type {Cell[][]} */ (rows).every(([, hits]) => hits === 0),
      // The group of a period may be wider than what the search was narrowed to.
      linkOf: ([cell]) => question.link({[facet.key]: joined([scope.bounded(facet, valueOf(cell))])}),
    },
  };
}

/**
 * @param {Question} question
 * @param {Choices} choices
 * @returns {Study}
 */
export function groupsOf(question, choices) {
  const {visit, likenesses} = question;
  const facets = question.facets.filter(facet => facet.member);
  const [first] = facets.filter(({type}) => type.count > 1 && type.name !== visit.corpus.unit);
  const given = visit.get('by') || first?.key;
  const facet = facets.find(({key}) => key === given);
  const control = facetMenu(visit, facets, [['hit', 'the hit itself']], facet?.key ?? 'hit',
    {name: 'by', onchange: () => choices.change({by: control.value, order: '', step: '', tab: ''})});
  choices.controls.push(labelled('Group by', control));

  const likeness = likenesses.find(other => other.facet === facet);
  const study = facet && !likeness
    ? byTheirPlaces(question, choices, facet)
    : byTheirWords(question, choices, likeness ?? likenesses[0]);
  return {
    source: study.source,
    presentation: study.presentation && {
      ...study.presentation,
      summary: ({total}) => counted(total, 'group'),
      nothing: signal => whyNothing(question, signal, 'No hit has a place of that kind.'),
    },
  };
}
