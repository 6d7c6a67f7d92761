// The part of a corpus that a search is narrowed to, and the program that stands for it.

import {endsOf, initialOf, UNKNOWN} from './facets.js';

/** @typedef {import('./facets.js').Facet} Facet */
/** @typedef {{facet: Facet, values: string[]}} Condition */

/**
 * Several values as one parameter of an address. An empty parameter would be dropped from it.
 * @param {string[]} values
 */
export function joined(values) {
  return values.length > 0 ? values.join('\n') || '\n' : '';
}

/**
 * Whether the schema says that the objects of `part` lie inside those of `whole`.
 * @param {Corpus} corpus
 * @param {ObjectType} part
 * @param {ObjectType} whole
 * @returns {boolean}
 */
function isPartOf(corpus, part, whole) {
  const named = (/** @type {string} */ name) => corpus.types.filter(type => type.name === name);
  return corpus.works.some(work => work.type === whole.name) ||
    whole.components.some(({type}) => type === part.name || type === part.base ||
                                      named(type).some(between => isPartOf(corpus, part, between))) ||
    named(whole.base).some(base => isPartOf(corpus, part, base));
}

export class Scope {
  /**
   * @param {Corpus} corpus
   * @param {Facet[]} facets
   * @param {URLSearchParams} parameters Those that name a facet are the conditions.
   * @param {string} prefix Of the names that its program declares.
   */
  constructor(corpus, facets, parameters, prefix = '') {
    this.corpus = corpus;
    this.facets = facets;
    this.prefix = prefix;
    /** @type {Condition[]} */
    this.conditions = facets.flatMap(facet => {
      const given = parameters.get(facet.key);
      return given ? [{facet, values: [...new Set(given.split('\n'))]}] : [];
    });
    /** Conditions on words choose among the hits, and leave the text whole. */
    this.ofWords = this.conditions.filter(({facet}) => facet.type.name === corpus.unit);

    /** The `let`s that `text` and `words` need. */
    this.declarations = '';
    this.text = 'collection';
    this.words = `getall ${corpus.unit} of collection`;
    /** @type {ObjectType | null} That of the objects of `text`, if it is narrowed. */
    this.type = null;
    const types = [...new Set(this.conditions.map(({facet}) => facet.type))]
      .filter(type => type.name !== corpus.unit);
    const depth = (/** @type {ObjectType} */ type) =>
      types.filter(whole => whole !== type && isPartOf(corpus, type, whole)).length;
    [...types].sort((a, b) => depth(a) - depth(b)).forEach(type => this.narrowTo(type));
  }

  /** @param {ObjectType} type */
  narrowTo(type) {
    const {corpus} = this;
    const each = initialOf(type);
    const tests = this.conditions.filter(({facet}) => facet.type === type && facet.member)
      .map(({facet, values}) => facet.test(each, values));
    const isInside = this.holds(type);
    const all = `getall ${type.name} of ${isInside ? this.text : 'collection'}`;
    const objects = this.declare(type,
      tests.length > 0 ? `select ${each} from ${each} in ${all}\n  where ${tests.join(' and ')}` : all);
    const words = `getall ${corpus.unit} of ${objects}`;
    // Structures that cut across each other have only words in common.
    this.type = isInside ? type : corpus.types.filter(({name}) => name === corpus.unit)[0];
    this.text = isInside ? objects : this.declare(this.type, `${this.words} intersect ${words}`);
    this.words = isInside ? words : this.text;
  }

  /**
   * Its type makes the objects a set, so that the words of those that nest count once.
   * @param {ObjectType} type
   * @param {string} objects
   */
  declare(type, objects) {
    const name = this.prefix + (type.plural || `${type.name}s`).toLowerCase();
    this.declarations += `let ${name}${type.plural && ':'}${type.plural} = ${objects}\n`;
    return name;
  }

  /**
   * Whether its text can be taken apart into objects of a type.
   * @param {ObjectType} type
   */
  holds(type) {
    return !this.type || isPartOf(this.corpus, type, this.type);
  }

  /**
   * The objects of a type that have words in it.
   * @param {ObjectType} type
   */
  touching(type) {
    if (type.name === this.corpus.unit) {
      return this.words;
    }
    return `getall ${type.name} ${this.type ? 'overlapping' : 'of'} ${this.text}`;
  }

  /**
   * What a word must meet, as conditions.
   * @param {string} name
   */
  testsOf(name) {
    return this.ofWords.map(({facet, values}) => facet.test(name, values));
  }

  /**
   * A facet's value, which is cut to the span that the scope has if it is a span too.
   * @param {Facet} facet
   * @param {string} value
   */
  bounded(facet, value) {
    const own = this.conditions.find(condition => condition.facet === facet);
    if (!own || !facet.isNumeric || value === UNKNOWN) {
      return value;
    }
    const [[from, to], [least, most]] = [endsOf(value), endsOf(own.values[0])];
    return `${Math.max(Number(from), Number(least || from))}..${Math.min(Number(to), Number(most || to))}`;
  }

  /** Its conditions, for an address. */
  get parameters() {
    return Object.fromEntries(this.conditions.map(({facet, values}) => [facet.key, joined(values)]));
  }

  /** The changes to an address that drop them. */
  get undoing() {
    return Object.fromEntries(this.conditions.map(({facet}) => [facet.key, '']));
  }

  /** Its conditions as one string, by which a subcorpus is kept. */
  toString() {
    return new URLSearchParams(this.parameters).toString();
  }

  /**
   * @param {Record<string, string>} changes An empty value removes a condition.
   * @param {string} prefix
   */
  changed(changes, prefix = this.prefix) {
    return new Scope(this.corpus, this.facets, new URLSearchParams({...this.parameters, ...changes}), prefix);
  }
}
