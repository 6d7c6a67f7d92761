// Annotations drawn on a page: a band of colour under all of each, and a note in the margin.

import {button, fill, h, tick} from '../dom.js';
import {swatch} from './tag_sets.js';
import {link} from '../visit.js';
import {inWords} from '../results/wording.js';
import {captionOf, cited, keyOf} from './wording.js';

/** A band and the gap after it, in pixels. */
const LANE = 4;
const BAND = 3;
/** In hexadecimal, to follow a colour. */
const WASH_OPACITY = '24';
/** An attribute with more annotations on a page, as from a tagger, would hide the text. It starts off. */
const MOST_SHOWN = 200;

/** @param {Note} note */
function lengthOf({at}) {
  return at.end - at.begin;
}

/**
 * @param {HTMLElement} element
 * @param {({colour: string, isWashed: boolean} | undefined)[]} lanes From the text downwards.
 */
function paint({style}, lanes) {
  const height = (/** @type {number} */ lane) => (lanes.length - lane) * LANE - BAND;
  const layers = lanes.flatMap((band, lane) => band
    ? [[band.colour, `left 0 bottom ${height(lane)}px`, `100% ${BAND}px`, 'padding-box']]
    : []);
  if (layers.length > 0) {
    // The style sheet takes the wash off a word that is selected, and gives the word a colour of its own.
    const wash = lanes.find(band => band?.isWashed)?.colour.concat(WASH_OPACITY) ?? 'transparent';
    layers.push([`var(--wash, ${wash})`, '0 0', 'auto', 'content-box']);
  }
  style.backgroundImage = layers.map(([colour]) => `linear-gradient(${colour}, ${colour})`).join();
  style.backgroundPosition = layers.map(([, position]) => position).join();
  style.backgroundSize = layers.map(([, , size]) => size).join();
  style.backgroundClip = layers.map(([, , , box]) => box).join();
  style.backgroundRepeat = layers.length > 0 ? 'no-repeat' : '';
  style.paddingBottom = layers.length > 0 ? `${lanes.length * LANE}px` : '';
}

export class Highlights {
  /**
   * @param {Visit} visit
   * @param {import('../read/page.js').Page} page
   * @param {import('./tag_sets.js').TagSets} sets
   * @param {(note: Note) => unknown} open
   */
  constructor(visit, page, sets, open) {
    this.visit = visit;
    this.page = page;
    this.sets = sets;
    this.open = open;
    this.notes = page.passage.notes;
    this.nextRequest = visit.relay();
    /** @type {HTMLElement[]} */
    this.glosses = [];
    /** They choose the attributes that are drawn. */
    this.ticks = h('div', {class: 'stack'});
  }

  async reload() {
    this.notes = (await this.visit.ask('notes', this.page.passage.page, this.nextRequest())).notes;
    this.draw();
  }

  /**
   * Those that touch a spot of this page.
   * @param {Spot} spot
   */
  at({begin, end}) {
    return this.notes.filter(({units}) => units.some(([from, to]) => from < end && begin < to))
      .sort((a, b) => lengthOf(a) - lengthOf(b));
  }

  /** @param {Note} note */
  colourOf(note) {
    return this.sets.colourOf(note, note.value);
  }

  draw() {
    const shown = this.offerAttributes();
    const notes = this.notes.filter(note => shown.has(keyOf(this.visit, note)));
    this.drawBands(notes);
    this.glosses.forEach(gloss => gloss.remove());
    this.glosses = notes.sort((a, b) => lengthOf(b) - lengthOf(a)).map(note => {
      const gloss = this.gloss(note);
      this.page.inMargin(Math.max(note.at.begin, this.page.passage.page.begin), gloss);
      return gloss;
    });
  }

  /** Draws the ticks, and gives the keys of the ticked attributes. The address has those that were turned. */
  offerAttributes() {
    const {visit} = this;
    /** @type {Map<string, Note[]>} */
    const groups = new Map(this.notes.map(note => [keyOf(visit, note), []]));
    this.notes.forEach(note => groups.get(keyOf(visit, note))?.push(note));
    const unusual = new Set(visit.get('notes').split(',').filter(Boolean));
    const isShown = (/** @type {string} */ key) => {
      const notes = groups.get(key) ?? [];
      return (notes.length <= MOST_SHOWN || this.sets.find(notes[0]) !== undefined) !== unusual.has(key);
    };
    const toggle = (/** @type {string} */ key) => {
      if (!unusual.delete(key)) {
        unusual.add(key);
      }
      visit.remember({notes: [...unusual].join()});
      this.draw();
      this.ticks.querySelectorAll('input')[[...groups.keys()].indexOf(key)].focus();
    };
    fill(this.ticks, [...groups].map(([key, [note]]) =>
      tick(captionOf(visit, note), {name: key, checked: isShown(key), onchange: () => toggle(key)})));
    return new Set([...groups.keys()].filter(isShown));
  }

  /**
   * Annotations that overlap get lanes of their own, the shortest nearest to the text.
   * @param {Note[]} notes
   */
  drawBands(notes) {
    const {begin, end} = this.page.passage.page;
    /** @type {{colour: string, isWashed: boolean}[][]} By unit of the page, and then by lane. */
    const bands = Array.from({length: end - begin}, () => []);
    for (const note of notes.sort((a, b) => lengthOf(a) - lengthOf(b))) {
      const covered = note.units.flatMap(([from, to]) =>
        bands.slice(Math.max(0, from - begin), Math.max(0, to - begin)));
      let lane = 0;
      while (covered.some(lanes => lanes[lane])) {
        lane += 1;
      }
      const band = {colour: this.colourOf(note), isWashed: covered.length < bands.length};
      covered.forEach(lanes => {
        lanes[lane] = band;
      });
    }

    /** @type {Map<HTMLElement | null, number>} */
    const depths = new Map();
    this.page.each((element, first, last) => {
      const lanes = Array.from(bands[last - begin], (band, lane) =>
        band === bands[first - begin][lane] ? band : undefined);
      paint(element, lanes);
      const row = element.closest('p');
      depths.set(row, Math.max(depths.get(row) ?? 0, lanes.length));
    });
    depths.forEach((depth, row) => {
      row?.classList.toggle('banded', depth > 1);
      row?.style.setProperty('--bands', depth > 1 ? `${(depth - 1) * LANE}px` : '');
    });
  }

  /**
   * A note's value, in its colour. A tag needs no more, and a link leads to its other end.
   * @param {Note} note
   */
  label(note) {
    const value = note.link
      ? h('a', {href: link('read', {...note.link}), dir: 'auto'}, cited(note.value))
      : h('bdi', {}, note.value);
    const arrow = note.link ? (note.incoming ? '← ' : '→ ') : '';
    return [
      swatch(this.colourOf(note)),
      !this.sets.find(note) && [h('span', {class: 'caption'}, inWords(note.attribute)), ` ${arrow}`],
      value];
  }

  /** @param {Note} note */
  gloss(note) {
    const {page} = this;
    const {work, begin} = page.passage.page;
    const word = note.at.begin < begin ? '' : page.passage.words[note.at.begin - begin];
    const point = (/** @type {boolean} */ isOn) => {
      page.mark('glossed', isOn ? note.at : null);
      page.mark('linked', isOn && note.link?.work === work ? note.link : null);
    };
    const onclick = (/** @type {Event} */ {target}) => target instanceof HTMLAnchorElement || this.open(note);
    return h('span', {class: 'gloss annotation', onclick, onpointerenter: () => point(true),
      onpointerleave: () => point(false)},
    button(`${word}${lengthOf(note) > 1 ? ' …' : ''}]`, () => null, {class: 'lemma', dir: 'auto'}), ' ',
    this.label(note));
  }
}
