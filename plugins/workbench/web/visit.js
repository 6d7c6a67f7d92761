// The address of each view, and what a view works with while it is shown.

import {call} from './api.js';

/** The view and the parameters of the page's address. */
export function currentAddress() {
  const [view, query] = location.hash.slice(1).split(/\?(.*)/s);
  return {view, parameters: new URLSearchParams(query)};
}

/**
 * The address of a view. All that is needed to show it again is there, so every view can be linked to. Its
 * `layer` is the one that is being read, unless the parameters name another.
 * @param {string} view
 * @param {Record<string, string | number>} parameters
 */
export function link(view, parameters = {}) {
  const {layer = currentAddress().parameters.get('layer') ?? '', ...others} = parameters;
  const given = Object.entries({...others, layer}).filter(([, value]) => value !== '');
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `#${view}${query && '?'}${query}`;
}

/**
 * What a reader calls so many objects of a type.
 * @param {ObjectType} type
 * @param {number} count
 */
export function nounOf({name, plural}, count) {
  const word = (count === 1 ? name : plural || `${name}s`).toLowerCase().replaceAll('_', ' ');
  return name === 'STAGE' ? word.replace('stage', 'stage direction') : word;
}

/** One showing of one view: what it is about, and who is looking. Its requests end when it does. */
export class Visit {
  /**
   * @param {Corpus} corpus
   * @param {Person} person
   * @param {string} layer
   */
  constructor(corpus, person, layer) {
    const {view, parameters} = currentAddress();
    this.view = view;
    this.parameters = parameters;
    this.corpus = corpus;
    this.person = person;
    this.layer = layer;
    this.ending = new AbortController();
  }

  /**
   * @template {keyof Answers} Operation
   * @param {Operation} operation
   * @param {object} request
   * @param {AbortSignal | null} signal Null for a change, which must go through though the view is left.
   */
  ask(operation, request = {}, signal = this.ending.signal) {
    return call(operation, {layer: this.layer, ...request}, signal ?? undefined);
  }

  /**
   * For requests that supersede one another: each call stops the one before, and gives the next its signal.
   * @returns {() => AbortSignal}
   */
  relay() {
    let current = new AbortController();
    this.ending.signal.addEventListener('abort', () => current.abort());
    return () => {
      current.abort();
      current = new AbortController();
      return current.signal;
    };
  }

  /** @param {string} name */
  get(name) {
    return this.parameters.get(name) ?? '';
  }

  /**
   * Changes the address, without leaving the view. An empty value removes its parameter.
   * @param {Record<string, string | number>} changes
   */
  remember(changes) {
    if (!this.ending.signal.aborted) {
      history.replaceState(null, '', link(this.view, {...Object.fromEntries(this.parameters), ...changes}));
      this.parameters = currentAddress().parameters;
    }
  }

  /**
   * Gives the view other parameters, as a step that the Back button undoes. It does not show the view anew.
   * @param {Record<string, string | number>} parameters
   */
  advance(parameters) {
    const address = link(this.view, parameters);
    if (!this.ending.signal.aborted && address !== location.hash) {
      history.pushState(null, '', address);
      this.parameters = currentAddress().parameters;
    }
  }

  /**
   * Shows the view anew in another layer.
   * @param {string} layer
   */
  workIn(layer) {
    location.assign(link(this.view, {...Object.fromEntries(this.parameters), layer}));
  }

  async reloadCorpus() {
    Object.assign(this.corpus, await this.ask('corpus'));
  }

  /** Whether it is someone who has come to a public workbench without signing in. */
  get isVisitor() {
    return this.person.role === 'visitor';
  }

  get mayAnnotate() {
    return this.mayEdit || (this.corpus.writable && this.person.role === 'annotator' &&
                            this.layer === this.person.layer);
  }

  get mayEdit() {
    return this.corpus.writable && this.person.role === 'editor';
  }

  /** @param {string} name */
  type(name) {
    const type = this.corpus.types.find(other => other.name === name);
    if (!type) {
      throw new Error(`the schema has changed, and now has ${name}: reload the page`);
    }
    return type;
  }

  /**
   * Those that a type declares or inherits.
   * @param {string} name
   * @returns {Attribute[]}
   */
  attributesOf(name) {
    const {attributes, base} = this.type(name);
    return base ? [...attributes, ...this.attributesOf(base)] : attributes;
  }

  /**
   * @param {string} name That of a type.
   * @param {number} count
   */
  noun(name, count = 2) {
    return nounOf(this.type(name), count);
  }

  /** @param {number} id */
  titleOf(id) {
    return this.corpus.works.find(work => work.id === id)?.title ?? '';
  }
}
