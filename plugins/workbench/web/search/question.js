// What the search view is asked, as its address says: some words, in a scope. It gives the program that finds
// the hits, and the addresses of other questions.

import {quoted} from './facets.js';
import {finding} from './patterns.js';
import {joined, Scope} from './scope.js';
import {link} from '../visit.js';

/**
 * @typedef {object} Likeness A way to tell which words are the same: by spelling, by lemma, and so on.
 * @property {string} key
 * @property {string} label
 * @property {import('./facets.js').Facet} [facet] The spelling has none.
 * @property {(word: string) => string} of The expression for a word.
 * @property {(hit: string) => string} ofAll The same for all the words of a hit.
 */

/**
 * @typedef {object} Refinement What a row that was followed adds to a search.
 * @property {string} label
 * @property {string} test A condition on `hit`.
 * @property {string} [neighbour] A word that stands near each hit.
 */

export class Question {
  /**
   * @param {Visit} visit
   * @param {import('./facets.js').Facet[]} facets
   * @param {URLSearchParams} parameters
   */
  constructor(visit, facets, parameters) {
    const {corpus} = visit;
    this.visit = visit;
    this.facets = facets;
    this.words = parameters.get('words')?.trim() ?? '';
    this.match = parameters.get('match') ?? '';
    /** @type {Map<string, number>} */
    this.counts = new Map();
    this.scope = new Scope(corpus, facets, parameters);
    /** @type {Likeness[]} */
    this.likenesses = [
      {key: '', label: 'word', of: word => `lower(text of ${word})`, ofAll: hit => `lower(text of ${hit})`},
      ...facets.filter(({type, kind, isList}) => type.name === corpus.unit && kind === 'string' && !isList)
        .map(facet => ({
          key: facet.member + (facet.field && `.${facet.field}`), label: facet.label, facet,
          of: (/** @type {string} */ word) => facet.valueOf(word),
          ofAll: (/** @type {string} */ hit) =>
            `join(select ${facet.valueOf('w')} from w in ${hit} where exists ${facet.valueOf('w')}, " ")`,
        })),
    ];
    /** Each is `is LIKENESS VALUE` or `near LIKENESS BEFORE AFTER VALUE`, with tabs between the parts. */
    this.only = (parameters.get('only') ?? '').split('\n').filter(Boolean);
  }

  /** @param {string} key */
  likeness(key) {
    return this.likenesses.find(other => other.key === key) ?? this.likenesses[0];
  }

  /**
   * @param {string} written One of `only`.
   * @returns {Refinement}
   */
  refinement(written) {
    const [kind, key, ...rest] = written.split('\t');
    const {label, of, ofAll} = this.likeness(key);
    const value = rest.at(-1) ?? '';
    if (kind !== 'near') {
      const test = `${ofAll('hit')} = ${quoted(value)}`;
      return {label: `${key ? label : 'hit'}: ${value || 'none'}`, test};
    }
    const [before, after] = rest.map(reach => parseInt(reach) || 0);
    return {
      label: `near ${key && `the ${label} `}“${value}”`,
      neighbour: value,
      test: `(some w in window(hit, ${before}, ${after ?? 0}) with ${of('w')} = ${quoted(value)})`,
    };
  }

  /** Whether it asks for any hits. */
  get seeks() {
    return this.words !== '' || this.scope.ofWords.length > 0;
  }

  /** The expression for its hits, which needs the scope's declarations. */
  get hits() {
    const {scope, words} = this;
    const ofWords = scope.testsOf('w').join(' and ');
    const found = words
      ? finding(words, this.match, scope.text)
      : `select w surround 0 from w in ${scope.words}\n  where ${ofWords}`;
    const tests = [words && ofWords && `(some w in hit with ${ofWords})`,
      ...this.only.map(written => this.refinement(written).test)].filter(Boolean);
    const source = found.startsWith('select') ? `(${found})` : found;
    return tests.length > 0 ? `select hit from hit in ${source}\n  where ${tests.join('\n    and ')}` : found;
  }

  /** The beginning of a program that goes on with `hits`. */
  get declarations() {
    return `${this.scope.declarations}let hits = ${this.hits}\n`;
  }

  /** @returns {Record<string, string>} */
  get parameters() {
    return {words: this.words, match: this.match, ...this.scope.parameters, only: joined(this.only)};
  }

  /** @param {Record<string, string>} changes */
  changed(changes) {
    return new Question(this.visit, this.facets, new URLSearchParams({...this.parameters, ...changes}));
  }

  /**
   * The address of a concordance.
   * @param {Record<string, string>} changes
   */
  link(changes = {}) {
    return link('search', {...this.parameters, ...changes});
  }

  /**
   * The address of the concordance of some of its hits.
   * @param {(string | number)[]} parts
   */
  linkToOnly(...parts) {
    return this.link({only: joined([...this.only, parts.join('\t')])});
  }

  /**
   * The number that a program gives. It is remembered, so that sorting does not ask for it again.
   * @param {string} source
   * @param {AbortSignal} signal
   */
  async count(source, signal) {
    const known = this.counts.get(source) ??
      Number((await this.visit.ask('run', {source, composed: true}, signal)).rows.flat()[0]);
    this.counts.set(source, known);
    return known;
  }

  /**
   * How many words are searched.
   * @param {AbortSignal} signal
   */
  async size(signal) {
    const {scope, visit} = this;
    return scope.type
      ? this.count(`${scope.declarations}size of ${scope.words}`, signal)
      : visit.type(visit.corpus.unit).count;
  }
}
