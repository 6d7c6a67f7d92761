// A page's variant readings, in its margin, as an edition's apparatus has them.

import {h} from '../dom.js';
import {recordsOf, typesWith, variantsProgram} from './programs.js';

/**
 * The entries that begin on the page and say more than the text does, and the program that finds them.
 * @param {Visit} visit
 * @param {Passage} passage
 * @returns {Promise<{entries: ReadingRow[][], source: string}>}
 */
export async function variantsOn(visit, {page, objects}) {
  if (!objects.VARIANT || !typesWith(visit, 'readings').includes('VARIANT')) {
    return {entries: [], source: ''};
  }
  const source = variantsProgram(visit, page);
  /** @type {Map<number, ReadingRow[]>} */
  const byEntry = new Map();
  for (const row of /** @type {ReadingRow[]} */ (await recordsOf(visit, source))) {
    byEntry.set(row.entry, [...byEntry.get(row.entry) ?? [], row]);
  }
  const entries = [...byEntry.values()].filter(([first, ...others]) => first.passage.at.begin >= page.begin &&
    (others.length > 0 || first.witnesses || first.has_lemma.text !== 'true'));
  return {entries, source: entries.length > 0 ? source : ''};
}

/**
 * A long passage is cited by its two ends.
 * @param {string} text
 */
function lemmaOf(text) {
  const mostWords = 4;
  const words = text.trim().split(/\s+/);
  return (words.length > mostWords ? [words[0], '…', words[words.length - 1]] : words).join(' ');
}

/**
 * `lamp] A B · lump C · omitted D`, or `after lamp] nothing A · black B` where the text has no reading.
 * @param {ReadingRow[]} entry
 */
function apparatusOf(entry) {
  const [{passage, reading, has_lemma}] = entry;
  const hasLemma = has_lemma.text === 'true';
  const isAddition = hasLemma && !reading;
  const readings = entry.map((row, at) => {
    const isLemma = hasLemma && at === 0 && !isAddition;
    const words = row.reading ? h('bdi', {}, row.reading) : h('i', {}, isAddition ? 'nothing' : 'omitted');
    const sigla = row.witnesses && h('span', {class: 'sigla'}, row.witnesses);
    return isLemma ? sigla : [words, sigla && ' ', sigla];
  }).filter(Boolean);
  return [isAddition && h('i', {}, 'after '),
    h('span', {class: 'lemma', dir: 'auto'}, lemmaOf(hasLemma && reading || passage.text)), '] ',
    readings.map((shown, at) => [at > 0 && ' · ', shown])];
}

/**
 * @param {import('./page.js').Page} page
 * @param {ReadingRow[][]} entries
 */
export function showVariants(page, entries) {
  for (const entry of entries) {
    const {at} = entry[0].passage;
    page.words.slice(at.begin - page.passage.page.begin, at.end - page.passage.page.begin)
      .forEach(word => word.classList.add('varied'));
    page.inMargin(at.begin, h('span', {
      class: 'gloss variant',
      role: 'note',
      onpointerenter: () => page.mark('glossed', at),
      onpointerleave: () => page.mark('glossed', null),
    }, apparatusOf(entry)));
  }
}
