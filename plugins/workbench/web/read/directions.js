// The stage directions of a page, where a play keeps them apart from its words.

import {directionsProgram, recordsOf, stagesProgram, typesWith} from './programs.js';

/**
 * @typedef {object} Direction
 * @property {string} text
 * @property {number} unit The word that it stands before, or after if it `closes` its speech or scene.
 * @property {boolean} closes
 * @property {boolean} inLine
 * @property {boolean} inSpeech
 * @property {number} reach The length of its speech or scene.
 */

/**
 * The directions to set among the words, and the program that finds them, if the page has any.
 * @param {Visit} visit
 * @param {Passage} passage
 * @returns {Promise<{directions: Direction[], source: string}>}
 */
export async function directionsOn(visit, {page, objects}) {
  const types = typesWith(visit, 'staging');
  if (types.length === 0) {
    return {directions: [], source: objects.STAGE ? stagesProgram(visit, page) : ''};
  }
  const source = directionsProgram(visit, page, types);
  const spoken = typesWith(visit, 'speaker');
  /** @type {DirectionRow[]} */
  const rows = await recordsOf(visit, source);
  const directions = rows.map(({direction, part, words: {at: {begin, end}}, words_before, in_line}) => ({
    text: direction,
    unit: Math.min(begin + words_before, end - 1),
    closes: begin + words_before >= end,
    inLine: in_line.text === 'true',
    inSpeech: spoken.includes(part),
    reach: end - begin,
  })).filter(({unit}) => unit >= page.begin && unit < page.end);
  return {directions, source: directions.length > 0 ? source : ''};
}
