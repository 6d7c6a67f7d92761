// Lists of words: the commonest, the key words of a part of the corpus, and the collocates of some hits.

import {counted, h} from '../dom.js';
import {whyNothing} from './nothing.js';
import {cqlWord, literally} from './patterns.js';
import {joined, Scope} from './scope.js';
import {textOf} from '../results/tables.js';

/** @typedef {import('./question.js').Likeness} Likeness */
/** @typedef {import('./question.js').Question} Question */
/** @typedef {import('./studies.js').Choices} Choices */
/** @typedef {import('./studies.js').Study} Study */

/** @type {[string, string, string][]} A field of `associations`, its name, and how to read it. */
const SCORES = [
  ['log_likelihood', 'log-likelihood', 'says how sure it is that a word is drawn to the hits'],
  ['log_dice', 'logDice', 'is at most 14, and can be compared between corpora'],
  ['mi', 'mutual information', 'favours rare words that are seldom found elsewhere'],
  ['t_score', 't-score', 'favours common words'],
];
const ALPHABETICALLY = ' order by sort_key(form, "und")';
/** @type {Record<string, string>} What follows `keywords`. A difference that chance explains is none. */
const KEYWORD_ORDERS = {
  size: ' where log_likelihood > 3.84 order by log_ratio desc',
  rarest: ' order by log_likelihood',
};
const REACHES = [0, 1, 2, 3, 4, 5, 7, 10];

/**
 * The parameters of a search for just these words, or for words with these values.
 * @param {Cell[]} cells
 * @param {Likeness['facet']} [facet]
 * @param {string} flags Of CQL.
 */
function searchFor(cells, facet, flags = '') {
  const words = cells.map(textOf).map(word => facet ? cqlWord(facet.member, word, flags) : literally(word));
  return {words: words.join(' '), match: facet ? 'cql' : ''};
}

/**
 * A `let` for the words of a scope that meet its conditions, and have a value.
 * @param {Scope} scope
 * @param {Likeness} likeness
 * @param {string} name
 */
function declareWords(scope, {facet, of}, name) {
  const tests = [...scope.testsOf('w'), ...facet ? [`exists ${of('w')}`] : []];
  const words = tests.length > 0
    ? `select ${facet ? of('w') : 'w'} from w in ${scope.words}\n  where ${tests.join(' and ')}`
    : scope.words;
  return `let ${name} = ${words}\n`;
}

/**
 * @param {Question} question
 * @param {Likeness} likeness
 * @param {string} order
 * @param {string} omitted Empty for punctuation, `nothing`, or a number of the corpus's commonest words.
 * @returns {Study}
 */
function singleWords(question, likeness, order, omitted) {
  const {visit, scope} = question;
  const {facet, label} = likeness;
  const counts = facet
    ? '(select {form = form, n = size of partition} from form in counted groupby form)'
    : 'frequencies(counted)';
  const common =
    Number(omitted) > 0 ? `let common = select form from frequencies(collection)[1..${omitted}]\n` : '';
  const test =
    omitted === 'nothing' ? '' : ` where form ~ regexp /\\w/${common && ' and not form isin common'}`;
  return {
    source: scope.declarations + declareWords(scope, likeness, 'counted') +
      `${common}let all = size of ${scope.words}\n` +
      `${counts}${test}\n  extend* {rate = ratio(10000 * n, all)}` +
      (order ? ALPHABETICALLY : facet ? ' order by n desc, form' : ''),
    presentation: {
      name: 'word list',
      tabs: ['rows', 'chart'],
      headings: [label, 'count', `in 10,000 ${visit.noun(visit.corpus.unit)}`],
      summary: ({total}) => counted(total, `different ${facet ? 'value' : label}`),
      linkOf: ([cell]) => question.link(facet ? {[facet.key]: joined([textOf(cell)])} : searchFor([cell])),
    },
  };
}

/**
 * @param {Question} question
 * @param {Likeness} likeness
 * @param {string} order
 * @param {number} length
 * @returns {Study}
 */
function runsOfWords(question, {facet, label, of}, order, length) {
  const sentence = question.facets.find(({key}) => key === 'SENTENCE');
  const inSentences = sentence && question.scope.holds(sentence.type) &&
                      question.scope.conditions.every(condition => condition.facet.type !== sentence.type);
  const within = inSentences ? question.changed({SENTENCE: 'any'}) : question;
  const {scope} = within;
  const names = [...'abcde'].slice(0, length);
  const presentation = {
    name: `${length}-grams`,
    tabs: ['rows', 'chart'],
    summary: (/** @type {Result} */ {total}) => counted(total, `different ${length}-gram`),
    note: inSentences ? 'Each lies within a sentence.' : '',
  };
  if (!facet && scope.ofWords.length === 0) {
    return {
      source: `${scope.declarations}ngrams(${scope.text}, ${length})${order && ALPHABETICALLY}`,
      presentation: {...presentation, headings: ['words', 'count'],
        linkOf: ([cell]) => within.link(searchFor([cell]))},
    };
  }
  const fields = names.map((name, at) => `w${at + 1}`);
  const anyFits = `(${names.map(name => scope.testsOf(name).join(' and ')).join(' or ')})`;
  const tests = [...names.map(name => facet && `exists ${of(name)}`), scope.ofWords.length > 0 && anyFits];
  return {
    source: scope.declarations +
      `select {${fields.map(field => `${field} = ${field}`).join(', ')}, n = size of partition}\n` +
      `from cql_matches { ${names.map(name => `${name}:[]`).join(' ')} } of ${scope.text}\n` +
      `where ${tests.filter(Boolean).join(' and ')}\n` +
      `groupby {${names.map((name, at) => `${fields[at]} = ${of(name)}`).join(', ')}}\n` +
      `order by ${order ? fields.map(field => `sort_key(${field}, "und")`).join(', ') : 'n desc'}`,
    presentation: {
      ...presentation,
      headings: [...names.map((name, at) => `${label} ${at + 1}`), 'count'],
      linkOf: row => within.link(searchFor(row.slice(0, length), facet)),
    },
  };
}

/**
 * @param {Question} question
 * @param {Choices} choices
 * @returns {Study}
 */
export function wordListOf(question, choices) {
  const length = Number(choices.among('length', 'Count',
    [['1', 'single words'], ['2', 'pairs'], ['3', 'runs of 3'], ['4', 'runs of 4'], ['5', 'runs of 5']]));
  const likeness = choices.likeness(question, 'By');
  const order = choices.among('order', 'Sort by', [['', 'count'], ['alphabet', 'alphabet']]);
  if (length > 1) {
    return runsOfWords(question, likeness, order, length);
  }
  const omitted = likeness.facet ? 'nothing' : choices.among('omit', 'Leave out', [['', 'punctuation'],
    ['100', 'the 100 commonest too'], ['300', 'the 300 commonest too'], ['nothing', 'nothing']]);
  return singleWords(question, likeness, order, omitted);
}

/**
 * @param {Question} question
 * @param {Choices} choices
 * @param {SavedQuery[]} subcorpora
 * @returns {Study}
 */
export function keywordsOf(question, choices, subcorpora) {
  const {visit, scope, scope: {corpus, facets}} = question;
  const nameOf = (/** @type {string} */ narrowing) =>
    subcorpora.find(saved => saved.narrowing === narrowing)?.name;
  // A link holds the conditions themselves, so it outlasts a subcorpus's name.
  const narrowings = new Set([...subcorpora.map(({narrowing = ''}) => narrowing), visit.get('against')]);
  /** @type {[string, string][]} */
  const others = [...narrowings].filter(narrowing => narrowing && narrowing !== String(scope))
    .map(narrowing => [narrowing, nameOf(narrowing) ?? 'another subcorpus']);
  const against = choices.among('against', 'Against', [['', 'the rest of the corpus'], ...others]);
  const likeness = choices.likeness(question, 'By');
  const order = choices.among('order', 'Show',
    [['', 'the most typical'], ['size', 'the greatest differences'], ['rarest', 'the least typical']]);
  if (!against && !scope.type) {
    const advice = 'Keywords are what sets a part of the corpus apart. Narrow it to a work, a speaker or a ' +
      'period, and that is compared with the rest, or with a subcorpus that you have kept.';
    return {advice: h('p', {class: 'faint'}, advice)};
  }

  const own = new Scope(corpus, facets, new URLSearchParams(against), 'other_');
  // Verbs are compared with verbs.
  const ofWords = Object.fromEntries(scope.ofWords.map(({facet, values}) => [facet.key, joined(values)]));
  const other = own.changed({...ofWords, ...own.parameters});
  if (!against) {
    other.words = `${other.words} difference ${scope.words}`;
  }
  const {facet, label} = likeness;
  const there = against ? nameOf(against) ?? 'the other' : 'the rest';
  const elsewhere = question.changed({...scope.undoing, ...other.parameters});
  return {
    source: scope.declarations + other.declarations + declareWords(scope, likeness, 'these') +
      declareWords(other, likeness, 'others') + `keywords(these, others)${KEYWORD_ORDERS[order] ?? ''}`,
    presentation: {
      name: 'keywords',
      tabs: ['rows', 'chart'],
      headings: [label, `count in ${nameOf(String(scope)) ?? 'this part'}`, `count in ${there}`, 'keyness',
        'log ratio'],
      measures: order === 'size' ? [4, 3] : [3, 4],
      summary: () => `Keywords against ${there}`,
      note: 'Keyness is the log-likelihood: above 15.13, chance gives such a difference less than once in ' +
        '10,000 times. A log ratio of 1 is twice as frequent here, and 2 is four times.',
      linkOf: ([cell], column) =>
        (column === 2 && against ? elsewhere : question).link(searchFor([cell], facet, '%c')),
      linked: against ? [2] : [],
    },
  };
}

/**
 * @param {Question} question
 * @param {Choices} choices
 * @returns {Study}
 */
export function collocatesOf(question, choices) {
  const before = choices.number('before', 'Words before', REACHES, 5);
  const after = choices.number('after', 'after', REACHES, 5);
  const {key, label, facet, of} = choices.likeness(question, 'By');
  const score = choices.among('score', 'Measure', SCORES.map(([field, name]) => [field, name]));
  const least = choices.number('least', 'At least', [1, 2, 3, 5, 10, 25], score === 'log_likelihood' ? 1 : 3);
  const [, name, reading] = SCORES.filter(([field]) => field === score)[0];
  return {
    source: `${question.declarations}let key = fun(w:${question.visit.corpus.unit}):String is ${of('w')}\n` +
      `associations(hits, ${before}, ${after}, key)${least > 1 ? ` where n >= ${least}` : ''}\n` +
      `  project* {form, n, total, ${score}} order by ${score} desc`,
    presentation: {
      name: 'collocates',
      tabs: ['rows', 'chart'],
      headings: [label, 'near the hits', 'in the corpus', name],
      measures: [3, 1],
      summary: ({total}) => counted(total, facet ? 'value' : 'collocate'),
      note: `The ${name} ${reading}. A window stays inside its sentence.`,
      linkOf: ([cell]) => question.linkToOnly('near', key, before, after, textOf(cell)),
      nothing: signal => whyNothing(question, signal, 'No word is that often near the hits.'),
    },
  };
}
