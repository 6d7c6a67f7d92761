// Highlighting, made from what the server's bundles say of themselves.

import {h} from '../dom.js';

/** The tokens that need no table. */
const LITERALS = /** @type {[RegExp, string][]} */ ([
  [/^#.*/, 'comment'],
  [/^"(\\.|[^"\\])*"?/, 'string'],
  [/^\d+(\.\d+)?/, 'number'],
  [/^\.\./, ''],
  [/^\.[\p{L}_][\p{L}\p{M}\p{N}_]*/u, 'property'],
]);

export class Vocabulary {
  /** @param {Language} language */
  constructor({keywords, variables, types, respelt}) {
    this.styles = new Map(/** @type {[string, string][]} */ ([
      ...keywords.map(word => [word, 'keyword']),
      ...variables.map(({name}) => [name, 'builtin']),
      ...types.map(({name}) => [name, 'type']),
    ]));
    this.respelt = respelt;
  }

  /**
   * A program that the pages composed, with the keywords that its reader would write.
   * @param {Visit} visit
   * @param {string} source
   */
  async spelt(visit, source) {
    return this.respelt ? (await visit.ask('respell', {source})).source : source;
  }

  /**
   * The style and length of the token that `rest` begins with.
   * @param {string} rest
   * @param {string} before The line up to there.
   * @returns {[string, number]}
   */
  token(rest, before) {
    const pattern = /regexp\s*$/.test(before) && rest.match(/^\/(\\.|[^/\\])*\/?/);
    if (pattern) {
      return ['string', pattern[0].length];
    }
    for (const [literal, style] of LITERALS) {
      const found = rest.match(literal);
      if (found) {
        return [style, found[0].length];
      }
    }
    const [text] = rest.match(/^([\p{L}_][\p{L}\p{M}\p{N}_]*|.)/su) ?? [rest];
    return [this.styles.get(text) ?? '', text.length];
  }
}

/** @param {Visit} visit */
export async function loadLanguage(visit) {
  return new Vocabulary(await visit.ask('language'));
}

/**
 * A program, coloured as the editor would colour it.
 * @param {Vocabulary} vocabulary
 * @param {string} source
 */
export function highlighted(vocabulary, source) {
  const pieces = [];
  for (let at = 0; at < source.length;) {
    const [style, length] = vocabulary.token(source.slice(at), source.slice(0, at));
    const text = source.slice(at, at += length);
    pieces.push(style ? h('span', {class: `cm-${style}`}, text) : text);
  }
  return h('code', {class: 'cm-s-manuzio'}, pieces);
}
