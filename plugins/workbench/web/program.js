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
      fill(code, highlighted(await loadLanguage(visit), source));
    }
  });
  return h('details', {class: 'program-note', ontoggle: colour},
    h('summary', {class: 'caption'}, label), code,
    h('a', {href: link('query', {source})}, 'Open in the editor'), notices);
}
