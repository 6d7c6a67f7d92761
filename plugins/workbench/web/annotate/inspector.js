// What lies under a selection of text: the objects there, their attributes, and the form that annotates them.

import {annotationForm} from './annotation.js';
import {button, counted, figure, fill, h, reporting, switcher} from '../dom.js';
import {focusIn} from './fields.js';

export class Inspector {
  /**
   * @param {Visit} visit
   * @param {{chosen: (at: Spot) => void, annotated: () => Promise<void>, closed: () => void}} events
   */
  constructor(visit, events) {
    this.visit = visit;
    this.events = events;
    this.nextRequest = visit.relay();
    const onkeydown = (/** @type {KeyboardEvent} */ event) => event.key === 'Escape' && this.close();
    this.element = h('aside', {'class': 'inspector', 'aria-label': 'Selection', 'hidden': true, onkeydown});
  }

  close() {
    this.nextRequest();
    this.element.hidden = true;
    this.events.closed();
  }

  focus() {
    const form = this.element.querySelector('form');
    if (form) {
      focusIn(form);
    } else {
      this.element.querySelector('button')?.focus();
    }
  }

  /**
   * @param {Spot} spot
   * @param {{type?: string, attribute?: string, index?: number}} wanted What to show first.
   */
  open(spot, wanted = {}) {
    this.element.hidden = false;
    return reporting(this.element, async () => {
      const {place, choices} = await this.visit.ask('selection', spot, this.nextRequest());
      const first = wanted.index ?? Math.max(0, choices.findIndex(({type}) => this.isA(type, wanted.type)));
      const body = h('div', {class: 'stack'});
      const show = (/** @type {number} */ index, attribute = '') => {
        const done = async (/** @type {number} */ count, /** @type {string} */ name) => {
          await Promise.all([this.events.annotated(), this.open(spot, {index, attribute: name})]);
          this.focus();
        };
        this.events.chosen(choices[index].at);
        fill(body, this.describe(choices[index], attribute, done));
      };
      const names = choices.map(({type, count}, index) => /** @type {[string, string]} */ (
        [String(index), `${count === 1 ? '' : `${figure(count)} `}${this.visit.noun(type, count)}`]));
      fill(this.element,
        h('div', {class: 'toolbar'}, h('span', {class: 'caption grow', dir: 'auto'}, place),
          button('×', () => this.close(), {'class': 'quiet', 'aria-label': 'Close'})),
        switcher('Object', names, String(first), index => show(Number(index))), body);
      show(first, wanted.attribute);
    });
  }

  /**
   * @param {string} type
   * @param {string | undefined} ancestor
   * @returns {boolean}
   */
  isA(type, ancestor) {
    return type === ancestor || (type !== '' && this.isA(this.visit.type(type).base, ancestor));
  }

  /**
   * @param {Choice} choice
   * @param {string} attribute
   * @param {(count: number, attribute: string) => unknown} done
   */
  describe({type, runs, count, position, text, attributes}, attribute, done) {
    const {visit} = this;
    const noun = visit.noun(type, 1);
    const all = counted(count, noun, visit.noun(type));
    const reach = (/** @type {Attribute} */ {plural}) => {
      if (plural) {
        return `For the ${all} together`;
      }
      return count === 1 ? `For this ${noun}` : `For each of the ${all}`;
    };
    const known = attributes.filter(state => state.text !== null);
    return [
      h('blockquote', {dir: 'auto'}, text),
      h('dl', {}, count === 1 && [h('dt', {}, 'position'), h('dd', {}, figure(position))],
        known.map(state => [h('dt', {}, state.name), h('dd', {}, h('bdi', {}, state.text))])),
      annotationForm(visit, {type, request: {type, runs}, states: attributes, reach, done}, attribute),
    ];
  }
}
