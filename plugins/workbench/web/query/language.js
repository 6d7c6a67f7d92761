// Highlighting and completion, made from what the server's bundles say of themselves.

import {h} from '../dom.js';

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/gu;
const NAME_AT_END = /[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

/** The tokens that need no table. */
const LITERALS = /** @type {[RegExp, string][]} */ ([
  [/^#.*/, 'comment'],
  [/^"(\\.|[^"\\])*"?/, 'string'],
  [/^\d+(\.\d+)?/, 'number'],
  [/^\.\./, ''],
  [/^\.[\p{L}_][\p{L}\p{M}\p{N}_]*/u, 'property'],
]);

/**
 * @typedef {object} Suggestion
 * @property {string} text
 * @property {string} detail
 */

export class Vocabulary {
  /**
   * @param {Language} language
   * @param {Corpus} corpus
   */
  constructor(language, corpus) {
    /** Each word, with its style and what there is to say of it. */
    this.words = /** @type {Map<string, {style: string, detail: string}>} */ (new Map());
    for (const word of language.words.flatMap(text => text.match(NAME) ?? [])) {
      this.words.set(word, {style: 'keyword', detail: ''});
    }
    for (const {form, usage} of language.syntax) {
      for (const word of form.replace(/<\w+>|_(?!\w)/g, '').match(NAME) ?? []) {
        const detail = this.words.get(word)?.detail || usage || form.replace(/\b_\b/g, '…');
        this.words.set(word, {style: 'keyword', detail});
      }
    }
    for (const {name, type} of language.variables) {
      this.words.set(name, {style: 'builtin', detail: language.help[name] ?? type});
    }
    for (const {name} of language.types) {
      this.words.set(name, {style: 'type', detail: language.help[name] ?? ''});
    }
    this.corpus = corpus;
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
    return [this.words.get(text)?.style ?? '', text.length];
  }

  /** @returns {Suggestion[]} */
  members() {
    return this.corpus.types.flatMap(type => [
      ...type.components.map(({name}) => name),
      ...type.attributes.map(({name}) => name),
      ...type.methods.map(({name}) => name),
    ].map(text => ({text, detail: `of ${type.name}`})));
  }

  /**
   * The word that is being typed at the end of `before`, and what it may become.
   * @param {string} before
   * @param {string} program
   */
  complete(before, program) {
    const typed = before.match(NAME_AT_END)?.[0] ?? '';
    const lead = before.slice(0, before.length - typed.length);
    let candidates = this.members();
    if (/\b(getall|parent)\s+$/.test(lead)) {
      candidates = this.corpus.types.map(({name}) => ({text: name, detail: ''}));
    } else if (!/(^|[^.])\.$/.test(lead)) {
      const declared = [...program.matchAll(/\blet\s+([\p{L}\p{N}_]+)|([\p{L}\p{N}_]+)\s+in\b/gu)];
      candidates = [
        ...declared.map(found => ({text: found[1] ?? found[2], detail: ''})),
        ...[...this.words].map(([text, {detail}]) => ({text, detail})),
        ...candidates,
      ];
    }
    const fitting = candidates.filter(({text}) => text.toLowerCase().startsWith(typed.toLowerCase()));
    const distinct = fitting.filter(({text}, at) => fitting.findIndex(other => other.text === text) === at);
    return {typed, suggestions: distinct.sort((a, b) => a.text.localeCompare(b.text))};
  }
}

/** @param {Visit} visit */
export async function loadLanguage(visit) {
  return new Vocabulary(await visit.ask('language'), visit.corpus);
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
