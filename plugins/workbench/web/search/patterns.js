// What was typed into the search box, as an expression that finds it.

import {quoted} from './facets.js';

/** @type {[string, string, string][]} The ways to read it: the parameter `match`, a label, and examples. */
export const MATCHES = [
  ['', 'words', '`lov*` any ending · `l?ve` one letter · `my * lord` any word · `love|hate` either'],
  ['folded', 'words, ignoring accents', '`perche` finds `perché` · `*`, `?` and `|` work too'],
  ['pattern', 'regular expression', '`lov(e|ed|ing)` is for a whole word, in any letter case'],
  ['cased', 'regular expression, with case', '`[A-Z].*ly` is for a whole word, in just that letter case'],
  ['cql', 'CQL', 'Such as `"my" []{0,2} "lord"`, or else `[lemma="be"] [word=".*ing"]`'],
];

/**
 * A word as the search box must have it, to find just that.
 * @param {string} word
 */
export function literally(word) {
  return word.replace(/[*?|\\]/g, '\\$&');
}

/**
 * A condition of CQL that a word's attribute is this very string.
 * @param {string} attribute
 * @param {string} value
 * @param {string} flags
 */
export function cqlWord(attribute, value, flags = '') {
  const name = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(attribute) ? attribute : `\`${attribute}\``;
  return `[${name}="${value.replace(/[\][(){}.*+|?\\^$"]/g, '\\$&')}"${flags}]`;
}

/**
 * A bar parts whole phrases if it has spaces around it, or if a side may be several words.
 * @param {string} typed
 */
function alternativesIn(typed) {
  const mayBeSeveral = /[-'’\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(typed);
  const parts = typed.split(mayBeSeveral && !/\s/.test(typed) ? /(?<!\\)\|/ : /\s+\|\s+/).filter(Boolean);
  return parts.length > 0 ? parts : [typed];
}

/**
 * @param {string} words
 * @param {boolean} ignoresAccents
 * @param {string} text
 */
function phraseIn(words, ignoresAccents, text) {
  if (ignoresAccents || /[*?|]/.test(words.replace(/\\./g, ''))) {
    return `${ignoresAccents ? 'phrase_unaccented' : 'phrase_like'}(${text}, ${quoted(words)})`;
  }
  return `phrase(${text}, ${quoted(words.replace(/\\(.)/g, '$1'))})`;
}

/**
 * A regular expression for each word, in CQL.
 * @param {string} typed
 * @param {string} flags
 */
function wordPatterns(typed, flags) {
  const patterns = typed.match(/(\\.|\[(\\.|[^\]\\])*\]|\S)+/g) ?? [];
  // CQL takes a string as it stands unless it has one of some signs, and these two are not among them.
  return patterns.map(pattern => /^\^|\$$/.test(pattern) ? `(${pattern})` : pattern)
    .map(pattern => pattern.replace(/\\.|"/g, found => found === '"' ? '\\"' : found))
    .map(pattern => `"${pattern}"${flags}`).join(' ');
}

/**
 * The expression that gives the hits, each a repetition of words.
 * @param {string} typed
 * @param {string} match One of `MATCHES`.
 * @param {string} text What is searched.
 */
export function finding(typed, match, text) {
  if (['cql', 'pattern', 'cased'].includes(match)) {
    const query = match === 'cql' ? typed : wordPatterns(typed, match === 'cased' ? '' : '%c');
    // A comment would take the brace with it.
    return `cql { ${query}${query.includes('#') ? '\n' : ' '}}${text === 'collection' ? '' : ` of ${text}`}`;
  }
  const phrases = alternativesIn(typed).map(words => phraseIn(words, match === 'folded', text));
  return phrases.length === 1
    ? phrases[0]
    : `select hit from hit in distinct of (${phrases.join(' append ')})\n  order by hit[1]`;
}
