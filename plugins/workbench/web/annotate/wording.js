// Attributes in a reader's words, and what a reader has typed in a program's.

import {inWords} from '../results/wording.js';

/**
 * `figure_of_speech` for `figure of speech`.
 * @param {string} typed
 */
export function identifier(typed) {
  return (typed.normalize().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('_').replace(/^(?=\p{N})/u, '_');
}

/**
 * Tells one attribute from all others, as `WORDS.trope`.
 * @param {Visit} visit
 * @param {AttributeName} name
 */
export function keyOf(visit, {type, attribute, plural}) {
  return `${plural ? visit.type(type).plural : type}.${attribute}`;
}

/**
 * What an attribute is said of: `passages`, `words`, `groups of lines`.
 * @param {Visit} visit
 * @param {{type: string, plural: boolean}} name
 */
export function reachOf(visit, {type, plural}) {
  if (!plural) {
    return visit.noun(type);
  }
  return type === visit.corpus.unit ? 'passages' : `groups of ${visit.noun(type)}`;
}

/**
 * `trope, of passages`.
 * @param {Visit} visit
 * @param {AttributeName} name
 */
export function captionOf(visit, name) {
  return `${inWords(name.attribute)}, of ${reachOf(visit, name)}`;
}

/**
 * For a menu, in which a value is `TYPE` or `TYPE plural`: what a new attribute may be said of.
 * @param {Visit} visit
 * @returns {[string, string][]}
 */
export function reaches(visit) {
  const {types, unit} = visit.corpus;
  const others = types.filter(({name, count, plural}) => name !== unit && count > 0 && plural)
    .sort((a, b) => b.count - a.count).map(({name}) => name);
  return [[`${unit} plural`, 'any passage'], ...[unit, ...others].map(name =>
    /** @type {[string, string]} */ ([name, `each ${visit.noun(name, 1)}`]))];
}

/**
 * The sentence that gives a type a new attribute, or an attribute more tags.
 * @param {AttributeName} name
 * @param {string} what The type of its values, or the tags.
 * @param {'attributes' | 'tags'} clause
 */
export function declaration({type, attribute, plural}, what, clause = 'attributes') {
  return `alter schema\n  type ${type} add ${plural ? 'plural ' : ''}${clause} ${attribute} : ${what}\nend`;
}

/**
 * The words of a command on the repository.
 * @param {Visit} visit
 * @param {string} command
 * @param {string[]} others
 */
export function commandOn({corpus}, command, ...others) {
  return ['manuzio', command, `${corpus.name}.mzdb`, ...others];
}

/**
 * The beginning of a text, on one line.
 * @param {string} text
 * @param {number} longest In characters.
 */
export function abridged(text, longest) {
  const letters = [...text.trim().replace(/\s*\n\s*/g, ' / ')];
  return letters.slice(0, longest).join('') + (letters.length > longest ? '…' : '');
}

/**
 * A few words of a text, in quotation marks. The value of a link has them already.
 * @param {string} text
 */
export function cited(text) {
  const longest = 48;
  return `“${abridged(text.replace(/^“(.*)”$/s, '$1'), longest)}”`;
}

/**
 * The type from which a type inherits in the end.
 * @param {Visit} visit
 * @param {string} type
 * @returns {string}
 */
export function familyOf(visit, type) {
  const {base} = visit.type(type);
  return base ? familyOf(visit, base) : type;
}
