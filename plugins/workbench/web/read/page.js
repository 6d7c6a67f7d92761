// One page of a work, set as rows of words with notes in the margin.

import {directionOf, h} from '../dom.js';
import {Hierarchy} from './hierarchy.js';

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

export class Page {
  /**
   * @param {Visit} visit
   * @param {Passage} passage
   */
  constructor(visit, passage) {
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
    this.typeset();
  }

  /** The titles and speakers to set before each unit. */
  findRubrics() {
    const {contents, objects} = this.passage;
    const headings = new Hierarchy(this.passage, 'HEADING');
    /** @type {Map<number, HTMLElement[]>} */
    const rubrics = new Map();
    const add = (/** @type {number} */ unit, /** @type {HTMLElement} */ rubric) =>
      rubrics.set(unit, [...rubrics.get(unit) ?? [], rubric]);
    for (const {begin, label, depth} of contents.divided ? contents.entries : []) {
      if (headings.shade(begin) === null) {
        add(begin, h(depth === 0 ? 'h3' : 'h4', {dir: 'auto'}, label));
      }
    }
    const spoken = Object.keys(objects).filter(type =>
      this.visit.attributesOf(type).some(({name}) => name === 'speaker'));
    for (const {units, label} of spoken.flatMap(type => objects[type])) {
      add(units[0][0], h('p', {class: 'speaker', dir: 'auto'}, label));
    }
    return rubrics;
  }

  typeset() {
    const {words, gaps, page, language, objects} = this.passage;
    const rubrics = this.findRubrics();
    const styles = STYLED.map(type =>
      ({name: type.toLowerCase(), hierarchy: new Hierarchy(this.passage, type)}));
    const numbers = lineNumbers(objects.LINE ?? []);
    const parts = gaps.map(partsOf);
    let text = h('p');
    words.forEach((word, index) => {
      const unit = page.begin + index;
      const {space, opening, closing} = parts[index];
      if (index === 0 || space.includes('\n') || rubrics.has(unit)) {
        text = h('p', {dir: 'auto', lang: language || undefined});
        const style = /\n\s*\n/.test(space) ? 'row apart' : 'row';
        this.element.append(...rubrics.get(unit) ?? [], h('div', {class: style},
          h('span', {'class': 'line-number', 'aria-hidden': 'true'}, numbers.get(unit)), text));
      } else if (space) {
        this.spaces[index] = text.appendChild(h('span', {}, space));
      }
      const style = styles.filter(({hierarchy}) => hierarchy.shade(unit) !== null).map(({name}) => name);
      this.words.push(text.appendChild(h('span', {'data-unit': unit, 'class': style.join(' ') || undefined},
        unit === 0 && closing, opening, word, parts[index + 1].closing)));
    });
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
