// Annotating a page of the reading view: its notes, the choice of words, and the panel beside it.

import {h} from '../dom.js';
import {Inspector} from './inspector.js';
import {watchSelection} from './selecting.js';

/**
 * @param {import('../read/page.js').Page} page
 * @param {Note[]} notes
 * @param {(note: Note) => unknown} open
 */
function showNotes(page, notes, open) {
  page.element.querySelectorAll('.gloss.annotation').forEach(gloss => gloss.remove());
  page.words.forEach(word => word.classList.remove('noted'));
  for (const note of notes) {
    const {begin, end} = note.at;
    const lemma = page.passage.words[begin - page.passage.page.begin] + (end - begin > 1 ? ' …' : '');
    page.wordAt(begin).classList.add('noted');
    page.inMargin(begin, h('button', {
      type: 'button',
      class: 'gloss annotation',
      onclick: () => open(note),
      onpointerenter: () => page.mark('glossed', note.at),
      onpointerleave: () => page.mark('glossed', null),
    }, h('bdi', {}, lemma), '] ', h('span', {class: 'caption'}, note.attribute), ' ',
    h('bdi', {}, note.value)));
  }
}

/**
 * Gives the controls for the page's toolbar, and the panel.
 * @param {Visit} visit
 * @param {import('../read/page.js').Page} page
 * @param {Spot} spot Where the page was opened.
 * @returns {{tools: Child, panel: HTMLElement}}
 */
export function annotating(visit, page, spot) {
  const openNote = (/** @type {Note} */ note) => inspector.open(note.at, note).then(() => inspector.focus());
  /** @type {Inspector} */
  const inspector = new Inspector(visit, {
    chosen: at => page.mark('chosen', at),
    annotated: async () =>
      showNotes(page, (await visit.ask('read', {work: spot.work, unit: spot.begin})).notes, openNote),
    closed: () => {
      page.mark('chosen', null);
      page.element.focus({preventScroll: true});
    },
  });
  watchSelection(page, spot.begin, async (selected, byKeyboard) => {
    visit.remember({...selected});
    page.mark('found', null);
    await inspector.open(selected);
    if (byKeyboard) {
      inspector.focus();
    }
  });
  showNotes(page, page.passage.notes, openNote);
  return {tools: null, panel: inspector.element};
}
