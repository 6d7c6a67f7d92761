// One page of a work, set as rows of words with notes in the margin.

import {directionOf, h} from '../dom.js';
import {Hierarchy} from './hierarchy.js';
import {hasTrees} from './programs.js';

/** @typedef {import('./directions.js').Direction} Direction */

/** The types that are set in a style of their own, where a schema has them. */
const STYLED = ['HEADING', 'STAGE', 'NOTE', 'DELETION'];
const LINES_BETWEEN_NUMBERS = 5;

/**
 * Parts a gap into the punctuation of the word before, the space, and the punctuation of the word after.
 * @param {string} gap
 */
function partsOf(gap) {
  const [, closing, space, opening] = gap.match(/\n/.test(gap)
    ? /^([^\n]*?)(\s*\n\s*)(.*)$/s
    : /^(.*?)(\s*)((?<=\s)\S*|)$/s) ?? ['', gap, '', ''];
  return {closing, space, opening};
}

/**
 * The numbers to print, by the first units of their lines.
 * @param {PageObject[]} lines
 */
function lineNumbers(lines) {
  const numbered = lines.map(({units, label}) => ({unit: units[0][0], number: Number(label.split(' ')[1])}));
  // Counting on can reach a number just before the line to which the edition gives it.
  const printed = numbered.filter(({number}, at) => number % LINES_BETWEEN_NUMBERS === 0 &&
    numbered.slice(at + 1, at + LINES_BETWEEN_NUMBERS).every(later => later.number !== number));
  return new Map(printed.map(({unit, number}) => [unit, String(number)]));
}

/**
 * The numbers that an edition gives to its paragraphs, by their first units.
 * @param {PageObject[]} paragraphs
 * @returns {[number, string][]}
 */
function paragraphNumbers(paragraphs) {
  return paragraphs.map(({units, label}) => [units[0][0], label.match(/ (\S{1,4})$/)?.[1] ?? '']);
}

export class Page {
  /**
   * @param {Visit} visit
   * @param {Passage} passage
   * @param {Direction[]} directions
   */
  constructor(visit, passage, directions) {
    this.visit = visit;
    this.passage = passage;
    /** @type {HTMLElement[]} */
    this.words = [];
    /** The space before each word, where it has one. */
    this.spaces = /** @type {(HTMLElement | undefined)[]} */ ([]);
    this.element = h('div', {
      'class': 'page',
      'tabindex': 0,
      'role': 'document',
      'aria-label': 'The text. Arrow keys choose words, Shift extends the choice, and Enter annotates it.',
      'dir': directionOf(passage.words.join('')),
    });
    this.typeset(directions);
  }

  /**
   * The titles, speakers and stage directions that stand on lines of their own before each unit.
   * @param {Direction[]} directions
   */
  findRubrics(directions) {
    const {contents, objects, page} = this.passage;
    const headings = new Hierarchy(this.passage, 'HEADING');
    const titles = (contents.divided ? contents.entries : [])
      .filter(({begin}) => headings.shade(begin) === null)
      .map(({begin, end, label, depth}) =>
        ({unit: begin, reach: end - begin, element: h(depth === 0 ? 'h3' : 'h4', {dir: 'auto'}, label)}));
    const spoken = Object.keys(objects).filter(type =>
      this.visit.attributesOf(type).some(({name}) => name === 'speaker'));
    const speakers = spoken.flatMap(type => objects[type]).filter(({label}) => label).map(({units, label}) =>
      ({unit: units[0][0], reach: 0, element: h('p', {class: 'speaker', dir: 'auto'}, label)}));
    const staged = (/** @type {Direction} */ {text, unit, closes, inSpeech, reach}) => ({
      unit: closes ? unit + 1 : unit,
      reach: inSpeech ? 0 : reach,
      element: h('p', {class: inSpeech ? 'direction spoken' : 'direction', dir: 'auto'}, text),
    });
    // What ends is closed from the inside out, and what begins is opened from the outside in.
    const closing = directions.filter(({closes}) => closes).map(staged).sort((a, b) => a.reach - b.reach);
    const opening = [...titles, ...speakers, ...directions.filter(({closes}) => !closes).map(staged)]
      .filter(({unit}) => unit < page.end).sort((a, b) => b.reach - a.reach);
    /** @type {Map<number, HTMLElement[]>} */
    const rubrics = new Map();
    for (const {unit, element} of [...closing, ...opening]) {
      rubrics.set(unit, [...rubrics.get(unit) ?? [], element]);
    }
    return rubrics;
  }

  /** @param {Direction[]} directions */
  typeset(directions) {
    const {words, gaps, page, language, objects} = this.passage;
    const rubrics = this.findRubrics(directions.filter(({inLine}) => !inLine));
    const inLines = directions.filter(({inLine}) => inLine);
    const asides = (/** @type {number} */ unit, /** @type {boolean} */ after) =>
      inLines.filter(direction => direction.unit === unit && direction.closes === after)
        .map(({text}) => h('span', {class: 'direction'}, after ? ` [${text}]` : `[${text}] `));
    const styles = STYLED.map(type =>
      ({name: type.toLowerCase(), hierarchy: new Hierarchy(this.passage, type)}));
    const numbers =
      new Map([...paragraphNumbers(objects.PARAGRAPH ?? []), ...lineNumbers(objects.LINE ?? [])]);
    const parsed = hasTrees(this.visit) ? objects.SENTENCE ?? [] : [];
    const sentenceStarts = new Set(parsed.map(({units}) => units[0][0]));
    const [lines, paragraphs] = ['LINE', 'PARAGRAPH'].map(type => new Hierarchy(this.passage, type));
    const isProse = (/** @type {number} */ unit) =>
      parsed.length === 0 && paragraphs.shade(unit) !== null && lines.shade(unit) === null;
    const parts = gaps.map(partsOf);
    let text = h('p');
    words.forEach((word, index) => {
      const unit = page.begin + index;
      const {space, opening, closing} = parts[index];
      if (index === 0 || space.includes('\n') || rubrics.has(unit) || sentenceStarts.has(unit)) {
        text = h('p', {dir: 'auto', lang: language || undefined});
        const style = `row${/\n\s*\n/.test(space) ? ' apart' : ''}${isProse(unit) ? ' prose' : ''}`;
        this.element.append(...rubrics.get(unit) ?? [], h('div', {class: style},
          h('span', {'class': 'line-number', 'aria-hidden': 'true'}, numbers.get(unit)), text));
      } else if (space) {
        this.spaces[index] = text.appendChild(h('span', {}, space));
      }
      const style = styles.filter(({hierarchy}) => hierarchy.shade(unit) !== null).map(({name}) => name);
      this.words.push(h('span', {'data-unit': unit, 'class': style.join(' ') || undefined},
        unit === 0 && closing, opening, word, parts[index + 1].closing));
      text.append(...asides(unit, false), this.words[index], ...asides(unit, true));
    });
    this.element.append(...rubrics.get(page.end) ?? []);
  }

  /**
   * Calls `visit` with each word, and each space between two, and the units at its two ends.
   * @param {(element: HTMLElement, first: number, last: number) => void} visit
   */
  each(visit) {
    this.words.forEach((word, index) => {
      const unit = this.passage.page.begin + index;
      const space = this.spaces[index];
      visit(word, unit, unit);
      if (space) {
        visit(space, unit - 1, unit);
      }
    });
  }

  /**
   * @param {'tint' | 'rule'} manner
   * @param {Hierarchy} hierarchy
   */
  draw(manner, hierarchy) {
    this.each((element, first, last) => {
      element.dataset[manner] = String(hierarchy.shade(first, last) ?? '');
    });
  }

  /**
   * Gives a class to the words of one spot, and takes it from all others.
   * @param {string} style
   * @param {Spot | null} spot
   */
  mark(style, spot) {
    this.each((element, first, last) =>
      element.classList.toggle(style, spot !== null && first >= spot.begin && last < spot.end));
  }

  /** @param {number} unit */
  wordAt(unit) {
    return this.words[unit - this.passage.page.begin];
  }

  /**
   * The line or paragraph in which a unit is set.
   * @param {number} unit
   */
  rowOf(unit) {
    return /** @type {HTMLElement} */ (this.wordAt(unit).closest('.row'));
  }

  /**
   * Sets a remark beside the line that has a unit, after those that are there, or under it if room lacks.
   * @param {number} unit
   * @param {HTMLElement} gloss Of the class `gloss`.
   */
  inMargin(unit, gloss) {
    let last = /** @type {Element} */ (this.wordAt(unit));
    while (last.nextElementSibling?.matches('.gloss')) {
      last = last.nextElementSibling;
    }
    last.after(gloss);
  }
}
