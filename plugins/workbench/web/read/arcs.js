// A dependency tree as arcs from each governor to its dependents: over a row of words, or beside a column.

import {svg} from '../dom.js';

/**
 * @typedef {object} TreeWord
 * @property {string} form
 * @property {string} relation
 * @property {string} lemma
 * @property {string} tag
 * @property {string} features
 * @property {number} governor Its index, or -1 for a root.
 */

/** @typedef {(text: string, size: number) => number} Measure */

// Sizes of type, and distances, in pixels.
const [FORM, SMALL] = [18, 13];
const MARGIN = 8;

/**
 * For each word, how far its arc stands from the words: one step beyond the shorter ones that it covers.
 * @param {TreeWord[]} words
 */
function levelsOf(words) {
  const levels = words.map(() => 0);
  /** The highest arc so far between each word and the next. */
  const skyline = words.map(() => 0);
  const arcs = words.map(({governor}, word) => [Math.min(word, governor), Math.max(word, governor), word])
    .filter(([from]) => from >= 0).sort((a, b) => (a[1] - a[0]) - (b[1] - b[0]));
  for (const [from, to, word] of arcs) {
    levels[word] = 1 + Math.max(0, ...skyline.slice(from, to));
    skyline.fill(levels[word], from, to);
  }
  return levels;
}

/**
 * An arc with round corners and an arrowhead at `to`. `point` says where a place along the sentence, at a
 * height over it, is in the drawing. An arc from nowhere is a root's.
 * @param {(along: number, height: number) => string} point
 * @param {number | null} from
 * @param {number} to
 * @param {number} height
 */
function arc(point, from, to, height) {
  const [radius, head] = [7, 3];
  let line = `M${point(to, height)}`;
  if (from !== null) {
    const turn = Math.sign(to - from) * Math.min(radius, Math.abs(to - from) / 2);
    line = `M${point(from, 0)}L${point(from, height - radius)}Q${point(from, height)} ` +
      `${point(from + turn, height)}L${point(to - turn, height)}Q${point(to, height)} ` +
      point(to, height - radius);
  }
  const tip = `M${point(to, 0)}L${point(to - head, 2 * head)} ${point(to + head, 2 * head)}Z`;
  return [svg('path', {class: 'arc', d: `${line}L${point(to, head)}`}), svg('path', {class: 'tip', d: tip})];
}

/**
 * All that is drawn of one word, which lights up together.
 * @param {TreeWord[]} words
 * @param {number} index
 * @param {Child[]} parts
 */
function wordGroup(words, index, ...parts) {
  const {form, relation, governor, features} = words[index];
  const role = governor < 0 ? 'root' : `${relation || 'dependent'} of ${words[governor].form}`;
  return svg('g', {class: relation === 'punct' ? 'word minor' : 'word'},
    svg('title', {}, [`${form}: ${role}`, ...features.split('|').filter(Boolean)].join('\n')), parts);
}

/**
 * @param {number} width
 * @param {number} height
 * @param {Child} content
 */
function drawing(width, height, content) {
  const viewBox = `0 0 ${width} ${height}`;
  return svg('svg', {'class': 'arcs', width, height, viewBox, 'aria-label': 'The dependency tree'}, content);
}

/**
 * @param {TreeWord[]} words
 * @param {Measure} measure
 * @param {boolean} rightToLeft
 */
export function arcsOverRow(words, measure, rightToLeft) {
  const [step, space, aside] = [21, 13, 6];
  const widths = words.map(({form, lemma, tag}) =>
    Math.max(measure(form, FORM), measure(lemma, SMALL), measure(tag, SMALL)));
  const labelRoom = words.map(({relation}) => measure(relation, SMALL) + 3 * aside);
  const centres = [MARGIN + Math.max(widths[0], labelRoom[0]) / 2];
  for (let at = 1; at < words.length; ++at) {
    // An arc must be long enough for its label.
    const labelled = words.flatMap(({governor}, word) => governor >= 0 && governor !== word &&
      Math.max(word, governor) === at ? [centres[Math.min(word, governor)] + labelRoom[word]] : []);
    centres.push(Math.max(centres[at - 1] + (widths[at - 1] + widths[at]) / 2 + space, ...labelled));
  }
  const last = words.length - 1;
  const width = Math.ceil(centres[last] + Math.max(widths[last], labelRoom[last]) / 2 + MARGIN);
  const levels = levelsOf(words);
  const top = Math.max(...levels) + 1;
  const base = top * step + MARGIN + SMALL;
  const x = (/** @type {number} */ along) => rightToLeft ? width - along : along;
  const point = (/** @type {number} */ along, /** @type {number} */ height) => `${x(along)},${base - height}`;
  /** @type {(style: string, along: number, y: number, content: string) => SVGElement} */
  const text = (style, along, y, content) =>
    svg('text', {'class': style, 'x': x(along), y, 'text-anchor': 'middle'}, content);

  return drawing(width, base + 62, words.map(({form, relation, lemma, tag, governor}, at) => {
    const from = governor < 0 ? null : centres[governor] + Math.sign(at - governor) * aside;
    const height = (levels[at] || top) * step;
    return wordGroup(words, at, arc(point, from, centres[at], height),
      text('relation', ((from ?? centres[at]) + centres[at]) / 2, base - height - 4, relation),
      text('form', centres[at], base + 19, form), text('tag', centres[at], base + 38, tag),
      text('lemma', centres[at], base + 54, lemma));
  }));
}

/**
 * For a narrow screen, where a row would not fit.
 * @param {TreeWord[]} words
 * @param {Measure} measure
 */
export function arcsBesideColumn(words, measure) {
  const [step, pitch, space, aside] = [11, 27, 10, 6];
  const levels = levelsOf(words);
  const top = Math.max(...levels) + 1;
  const base = top * step + MARGIN;
  const point = (/** @type {number} */ along, /** @type {number} */ height) => `${base - height},${along}`;
  const middle = (/** @type {number} */ at) => (at + .5) * pitch;
  let width = base + space / 2;
  const columns = /** @type {const} */ (['form', 'relation', 'tag', 'lemma']).map(field => {
    const x = width;
    width += Math.ceil(Math.max(...words.map(word => measure(word[field], field === 'form' ? FORM : SMALL))));
    width += space;
    return {field, x};
  });
  return drawing(width, words.length * pitch, words.map((word, at) => {
    const from = word.governor < 0 ? null : middle(word.governor) + Math.sign(at - word.governor) * aside;
    return wordGroup(words, at, arc(point, from, middle(at), (levels[at] || top) * step + aside),
      columns.map(({field, x}) => svg('text', {class: field, x, y: middle(at) + 5}, word[field])));
  }));
}
