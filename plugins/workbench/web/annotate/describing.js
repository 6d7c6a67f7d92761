// Describing: each object that the selection touches, with its attributes and a form for any of them.

import {annotationForm} from './annotation.js';
import {counted, figure, fill, h, labelled, menu} from '../dom.js';
import {focusIn} from './fields.js';
import {inWords} from '../results/wording.js';
import {cited, familyOf} from './wording.js';

export class Describing {
  /** @param {import('./panel.js').Panel} panel */
  constructor(panel) {
    this.panel = panel;
    this.visit = panel.visit;
    this.element = h('div', {class: 'stack'});
    /** @type {{text: string, isEntered: boolean} | null} What was typed for a form that has yet to come. */
    this.ahead = null;
    /** The menu's choice for the present selection, which tells two objects of one family apart. */
    this.index = -1;
  }

  /** The form of the selection before stays in sight until the next has come, but takes nothing. */
  show() {
    this.ahead = null;
    this.index = -1;
    this.element.toggleAttribute('inert', true);
    if (!this.panel.selecting.spot) {
      fill(this.element);
    }
  }

  get isReady() {
    return !this.element.hasAttribute('inert');
  }

  focus() {
    focusIn(this.element.querySelector('form') ?? this.element);
  }

  enter() {
    if (this.isReady) {
      this.focus();
    } else {
      this.ahead = {text: this.ahead?.text ?? '', isEntered: Boolean(this.ahead?.text)};
    }
  }

  /**
   * What is typed in the text goes to the form, whether or not that has come.
   * @param {KeyboardEvent} event
   */
  press({key, target}) {
    const {page, selecting} = this.panel;
    const isCharacter = [...key].length === 1 && (key !== ' ' || this.ahead !== null);
    if (!this.visit.mayAnnotate || target !== page.element || !selecting.spot) {
      return false;
    }
    if (this.isReady) {
      if (isCharacter) {
        this.focus();
      }
      return false;
    }
    const typed = [...this.ahead?.text ?? ''];
    if (isCharacter || key === 'Backspace') {
      this.ahead = {text: (isCharacter ? [...typed, key] : typed.slice(0, -1)).join(''), isEntered: false};
    }
    return isCharacter;
  }

  /** @param {{text: string, isEntered: boolean}} ahead */
  catchUp({text, isEntered}) {
    this.focus();
    const field = document.activeElement;
    if (text && (field instanceof HTMLTextAreaElement || field instanceof HTMLInputElement)) {
      field.value += text;
      field.dispatchEvent(new Event('input', {bubbles: true}));
      if (isEntered) {
        field.form?.requestSubmit();
      }
    }
  }

  /** @param {Answers['selection']} selection */
  learn(selection) {
    const {visit, panel, element} = this;
    const {choices} = selection;
    const family = panel.choices.get('family');
    const index = choices[this.index]
      ? this.index
      : Math.max(0, choices.findIndex(({type}) => familyOf(visit, type) === family));
    const onchange = () => {
      this.index = choice.selectedIndex;
      panel.choices.set('family', familyOf(visit, choices[this.index].type));
      this.learn(selection);
      panel.showDrafts();
    };
    const choice = menu(choices.map(({type, count}, at) =>
      [String(at), `${count === 1 ? 'this' : `these ${figure(count)}`} ${visit.noun(type, count)}`]),
    String(index), {name: 'object', onchange});

    const focused = element.contains(document.activeElement) ? document.activeElement : null;
    panel.quote(choices[index].at);
    fill(element, labelled('About', choice), this.describe(choices[index]));
    element.toggleAttribute('inert', false);
    if (focused?.matches('[name=object]')) {
      choice.focus();
    } else if (this.ahead) {
      this.catchUp(this.ahead);
    } else if (focused) {
      this.focus();
    }
    this.ahead = null;
  }

  /** @param {Choice} choice */
  describe({type, runs, count, position, text, at, attributes}) {
    const {visit} = this;
    const noun = visit.noun(type, 1);
    const all = counted(count, noun, visit.noun(type));
    const reach = (/** @type {Attribute} */ {plural}) => {
      if (count === 1) {
        return `For this ${noun}`;
      }
      return plural ? `For the ${all} together` : `For each of the ${all}`;
    };
    const known = attributes.filter(state => state.text !== null);
    return [
      h('dl', {}, count === 1 && [h('dt', {}, 'position'), h('dd', {}, figure(position))],
        known.map(state => [h('dt', {}, inWords(state.name)), h('dd', {}, h('bdi', {}, state.text))])),
      annotationForm(visit, {
        type,
        request: {type, runs},
        place: {at, words: cited(text)},
        states: attributes,
        reach,
        done: () => this.panel.element.contains(document.activeElement) && this.panel.returnToText(),
      }),
    ];
  }
}
