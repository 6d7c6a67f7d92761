// The program that a view stands for, folded away under it.

import {fill, h, reporting} from './dom.js';
import {highlighted, loadLanguage} from './query/language.js';
import {link} from './visit.js';

/**
 * @param {Visit} visit
 * @param {string} source
 * @param {string} label
 */
export function programNote(visit, source, label = 'In Manuzio') {
  const code = h('pre', {dir: 'ltr'}, source);
  const notices = h('div');
  // Colouring needs the language's words, which are not fetched for a reader who never looks.
  const colour = () => reporting(notices, async () => {
    if (code.childElementCount === 0) {
      const language = await loadLanguage(visit);
      fill(code, highlighted(language, await language.spelt(visit, source)));
    }
  });
  return h('details', {class: 'program-note', ontoggle: colour},
    h('summary', {class: 'caption'}, label), code,
    h('a', {href: link('query', {source, composed: 1})}, 'Open in the editor'), notices);
}

/** @param {string} word */
function quotedForShell(word) {
  return /^[\p{L}\p{N}_./=:,+@%-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** @param {string[]} words */
export function commandLine(words) {
  return h('pre', {dir: 'ltr'}, words.map(quotedForShell).join(' '));
}

/**
 * The note of a view that stands for a command.
 * @param {string[]} words
 * @param {string} label
 */
export function commandNote(words, label = 'At the command line') {
  return h('details', {class: 'program-note'}, h('summary', {class: 'caption'}, label), commandLine(words));
}
