// A treebank's sentences, each of which unfolds into its dependency tree.

import {arcsBesideColumn, arcsOverRow} from './arcs.js';
import {button, fill, h, reporting} from '../dom.js';
import {textMeasure} from './lettering.js';
import {programNote} from '../program.js';
import {hasTrees, recordsOf, treeProgram} from './programs.js';
import {savePicture} from '../results/saving.js';

/** In pixels. Where there is less room, a tree that does not fit runs down the page. */
const LEAST_ROOM_FOR_A_ROW = 560;

/**
 * @param {TreeRow[]} rows
 * @returns {import('./arcs.js').TreeWord[]}
 */
function wordsOf(rows) {
  const indices = new Map(rows.map(({word}, index) => [word.at.begin, index]));
  return rows.map(({word, governor, form, deprel, lemma, upos, pos, feats}) => ({
    form: form || word.text,
    relation: deprel ?? '',
    lemma: lemma ?? '',
    tag: upos ?? pos ?? '',
    features: feats ?? '',
    governor: indices.get(governor?.at.begin ?? -1) ?? -1,
  }));
}

/**
 * @param {Visit} visit
 * @param {import('./page.js').Page} page
 * @param {number} unit The sentence's first.
 * @param {HTMLElement} figure
 */
async function drawTree(visit, page, unit, figure) {
  const {work} = page.passage.page;
  const source = treeProgram(visit, work, unit);
  const [words, measure] = await Promise.all([recordsOf(visit, source).then(wordsOf), textMeasure()]);
  if (words.every(({governor, relation}) => governor < 0 && !relation)) {
    fill(figure, h('p', {class: 'faint'}, 'This sentence has not been parsed.'));
    return;
  }
  const row = arcsOverRow(words, measure, page.element.dir === 'rtl');
  const room = figure.clientWidth;
  const fits = room >= Math.min(LEAST_ROOM_FOR_A_ROW, row.viewBox.baseVal.width);
  const picture = fits ? row : arcsBesideColumn(words, measure);
  // A little too wide is better shrunk than scrolled.
  picture.style.minWidth = `${.8 * picture.viewBox.baseVal.width}px`;
  fill(figure, h('div', {class: 'drawing', tabindex: 0}, picture),
    h('figcaption', {}, programNote(visit, source),
      button('Save picture', () => savePicture(`${visit.titleOf(work)} tree`, picture), {class: 'quiet'})));
}

/**
 * Puts a button beside each sentence, if words have governors, and unfolds the tree that the address names.
 * @param {Visit} visit
 * @param {import('./page.js').Page} page
 */
export async function offerTrees(visit, page) {
  if (!hasTrees(visit)) {
    return;
  }
  const {objects, page: {begin, end}} = page.passage;
  const unfolded = new Set(visit.get('trees').split(' ').filter(Boolean).map(Number));
  const sentences = (objects.SENTENCE ?? []).map(({units}) => [units[0][0], units[units.length - 1][1]]);
  await Promise.all(sentences.filter(([first]) => first >= begin).map(([first, after]) => {
    const figure = h('figure', {class: 'tree', hidden: true});
    const show = async () => {
      figure.hidden = !unfolded.has(first);
      toggle.setAttribute('aria-expanded', String(!figure.hidden));
      if (!figure.hidden) {
        await reporting(figure, () => drawTree(visit, page, first, figure));
      }
    };
    const toggle = button('tree', async () => {
      if (!unfolded.delete(first)) {
        unfolded.add(first);
      }
      visit.remember({trees: [...unfolded].join(' ')});
      await show();
      figure.scrollIntoView({block: 'nearest'});
    }, {class: 'quiet unfold', title: 'Show or hide this sentence’s dependency tree'});
    page.rowOf(first).prepend(toggle);
    page.rowOf(Math.min(after, end) - 1).after(figure);
    return show();
  }));
}
