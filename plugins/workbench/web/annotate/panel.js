// The panel beside a page: what is selected, the three ways to annotate it, and what it already has.

import {prefer} from './annotation.js';
import {assign} from './assigning.js';
import {canUndo, isTyping, undo} from './changes.js';
import {Describing} from './describing.js';
import {button, fill, h, reporting, switcher} from '../dom.js';
import {Linking} from './linking.js';
import {choicesOf, draftsOf} from './memory.js';
import {programNote} from '../program.js';
import {Tagging} from './tagging.js';
import {link} from '../visit.js';
import {inWords} from '../results/wording.js';
import {cited, familyOf} from './wording.js';

/** How long the selection must rest before the server is asked about it, in milliseconds. */
const RESTING = 120;
/** @type {[string, string][]} */
const MODES = [['tag', 'Tag'], ['describe', 'Describe'], ['link', 'Link']];

/**
 * @typedef {object} Manner One way to annotate.
 * @property {HTMLElement} element
 * @property {() => void} show Draws itself for the present selection.
 * @property {(selection: Answers['selection']) => void} [learn] Takes what the server knows of it.
 * @property {(event: KeyboardEvent) => boolean} [press] Whether it has used the key.
 * @property {() => void} enter Takes Enter, pressed in the text.
 */

export class Panel {
  /**
   * @param {Visit} visit
   * @param {{page: import('../read/page.js').Page, sets: import('./tag_sets.js').TagSets,
   *          highlights: import('./highlights.js').Highlights,
   *          selecting: import('./selecting.js').Selecting}} parts
   */
  constructor(visit, {page, sets, highlights, selecting}) {
    this.visit = visit;
    this.page = page;
    this.sets = sets;
    this.highlights = highlights;
    this.selecting = selecting;
    this.choices = choicesOf(visit);
    this.nextRequest = visit.relay();
    this.resting = 0;
    this.listedDrafts = '';
    /** Whether something was selected when it was last drawn. */
    this.hasSelection = false;
    this.linking = new Linking(this);
    /** @type {Record<string, Manner>} */
    this.manners = {tag: new Tagging(this), describe: new Describing(this), link: this.linking};

    this.place = h('p', {class: 'place faint', dir: 'auto'});
    this.quotation = h('blockquote', {dir: 'auto'});
    this.tabs = h('div', {class: 'grow'});
    this.undo = button('Undo', undo, {class: 'quiet', disabled: !canUndo()});
    this.body = h('div');
    this.notices = h('div');
    this.here = h('div');
    this.drafts = h('div');
    this.program = h('div');
    const oninput = () => this.showDrafts();
    this.element = h('aside', {'class': 'inspector', 'aria-label': 'Annotate', 'hidden': true, oninput},
      h('div', {class: 'toolbar'}, this.tabs, visit.mayAnnotate && this.undo,
        button('×', () => this.toggle(), {'class': 'quiet dismiss', 'aria-label': 'Close'})),
      h('div', {class: 'selected'}, this.quotation, this.place),
      this.notices, this.body, this.here, this.drafts, this.program);
    document.addEventListener('keydown', event => this.press(event), {signal: visit.ending.signal});
  }

  /** The name of the manner in use. */
  get mode() {
    if (!this.visit.mayAnnotate) {
      return 'describe';
    }
    const usual = this.sets.size > 0 ? 'tag' : 'describe';
    return this.linking.isPointing ? 'link' : this.choices.get('mode') ?? usual;
  }

  /** Opens it if it was left open on another page, and shows it anew now that the tag sets are known. */
  start() {
    if (!this.element.hidden || (this.visit.mayAnnotate && this.choices.get('open'))) {
      this.show();
    }
  }

  toggle() {
    if (this.element.hidden) {
      // Whoever asks to annotate, and has no habit yet, is shown how to make a tag set.
      this.choices.set('mode', this.choices.get('mode') ?? (this.visit.mayEdit ? 'tag' : undefined));
      this.show();
    } else {
      clearTimeout(this.resting);
      this.nextRequest();
      this.linking.stop();
      this.element.hidden = true;
      this.choices.set('open', false);
      this.page.mark('chosen', null);
    }
    this.returnToText();
  }

  returnToText() {
    this.page.element.focus({preventScroll: true});
  }

  /**
   * The person has selected something.
   * @param {'pointer' | 'arrows' | 'enter'} how
   */
  follow(how) {
    this.page.mark('found', null);
    if (how === 'arrows' && this.element.hidden) {
      this.page.mark('chosen', this.selecting.spot);
      return;
    }
    this.visit.remember({...this.selecting.spot});
    if (how !== 'enter' || this.element.hidden || !this.hasSelection) {
      this.show();
      this.keepInSight();
    }
    if (how === 'enter') {
      this.manners[this.mode].enter();
    }
  }

  /** On a phone the panel takes the lower half of the screen, where the selection may have been. */
  keepInSight() {
    this.page.words[this.selecting.cursor].scrollIntoView({block: 'nearest'});
  }

  /** @param {Spot | null} spot */
  select(spot) {
    this.selecting.set(spot);
    this.page.mark('found', null);
    this.show();
    this.keepInSight();
  }

  show() {
    const {visit, selecting, mode} = this;
    const {spot} = selecting;
    const manner = this.manners[mode];
    this.element.hidden = false;
    this.hasSelection = spot !== null;
    this.choices.set('open', true);
    this.quote(spot);
    const choose = (/** @type {string} */ chosen) => {
      this.linking.stop();
      this.choices.set('mode', chosen);
      this.show();
      this.returnToText();
    };
    fill(this.tabs, visit.mayAnnotate && switcher('Way to annotate', MODES, mode, choose));
    if (this.body.firstChild !== manner.element) {
      fill(this.body, manner.element);
    }
    manner.show();
    this.showAnnotations();
    this.ask(spot);
  }

  /**
   * Shows what would be annotated, which may be more than is selected.
   * @param {Spot | null} spot
   */
  quote(spot) {
    this.page.mark('chosen', spot);
    fill(this.quotation,
      spot ? this.selecting.textOf(spot) : h('span', {class: 'faint'}, 'Click a word, or select several.'));
  }

  /** @param {Spot | null} spot */
  ask(spot) {
    const signal = this.nextRequest();
    clearTimeout(this.resting);
    fill(this.notices);
    if (!spot) {
      fill(this.place);
      return;
    }
    this.resting = setTimeout(() => reporting(this.notices, async () => {
      const selection = await this.visit.ask('selection', spot, signal);
      signal.throwIfAborted();
      fill(this.place, selection.place);
      this.manners[this.mode].learn?.(selection);
      this.showDrafts();
    }), RESTING);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const isInPanel = event.target instanceof Node && this.element.contains(event.target);
    // Ctrl and Alt together are how some keyboards give a character.
    if (this.element.hidden || event.ctrlKey !== event.altKey || event.metaKey) {
      return;
    }
    if (event.key === 'Escape' && isInPanel && isTyping(event)) {
      this.returnToText();
    } else if (event.key === 'Escape' && (isInPanel || event.target === this.page.element)) {
      this.toggle();
    } else if (!isTyping(event) && !event.repeat && this.manners[this.mode].press?.(event)) {
      event.preventDefault();
    }
  }

  /**
   * @param {Deed} deed
   * @param {boolean} stands
   */
  noteChange({at, program}, stands) {
    this.undo.disabled = !canUndo();
    fill(this.program, stands && program && programNote(this.visit, program, 'The last change, in Manuzio'));
    if (this.element.hidden) {
      return;
    }
    if (!stands && at && this.selecting.isOnPage(at)) {
      this.select(at);
    } else if (this.mode === 'describe') {
      this.ask(this.selecting.spot);
    }
  }

  /**
   * Selects what a note is about, in the manner that suits it.
   * @param {Note} note
   */
  showNote(note) {
    if (this.sets.find(note)) {
      this.choices.set('tag set', {type: note.type, attribute: note.attribute, plural: note.plural});
      this.choices.set('mode', 'tag');
    } else if (!note.link) {
      this.describe(note);
    }
    this.select(note.at);
    this.returnToText();
  }

  /** @param {AttributeName} name */
  describe(name) {
    prefer(this.visit, name);
    this.choices.set('family', familyOf(this.visit, name.type));
    this.choices.set('mode', 'describe');
  }

  /** @param {Note} note */
  remove({type, attribute, plural, runs, at, value}) {
    const words = () => `Removed ${cited(value)} from ${cited(this.selecting.textOf(at))}.`;
    assign(this.visit, {type, attribute, plural, runs, value: null}, words, at);
    this.returnToText();
  }

  /** Lists those that touch the selection. */
  showAnnotations() {
    const {visit, selecting, highlights} = this;
    const notes = selecting.spot ? highlights.at(selecting.spot) : [];
    fill(this.here, notes.length > 0 && [h('h3', {class: 'caption'}, 'Annotated here'),
      h('ul', {class: 'listed'}, notes.map(note => h('li', {},
        h('span', {class: 'grow'}, highlights.label(note),
          h('small', {dir: 'auto'}, cited(selecting.textOf(note.at)))),
        visit.mayAnnotate && button('Remove', () => this.remove(note), {class: 'quiet'}))))]);
    this.showDrafts();
  }

  /** Lists what was typed elsewhere and never saved, each with the way back to it. */
  showDrafts() {
    const {visit} = this;
    const drafts = draftsOf(visit);
    const inForm = this.body.querySelector('[data-draft]')?.getAttribute('data-draft');
    const others = Object.entries(drafts.all())
      .filter(([key, {at, layer}]) => at && key !== inForm && layer === visit.layer);
    // A list that is drawn anew under the pointer would lose a click.
    if (JSON.stringify(others) === this.listedDrafts) {
      return;
    }
    this.listedDrafts = JSON.stringify(others);
    const rows = others.map(([key, draft]) => {
      const {value} = draft;
      const at = /** @type {Spot} */ (draft.at);
      const resume = () => {
        this.describe(draft);
        if (this.selecting.isOnPage(at)) {
          this.select(at);
        } else {
          location.assign(link('read', {...at}));
        }
      };
      const discard = () => {
        drafts.set(key, undefined);
        this.showDrafts();
      };
      return h('li', {},
        h('span', {class: 'grow'},
          button(typeof value === 'object' ? 'A value' : cited(String(value)), resume,
            {class: 'quiet', dir: 'auto'}),
          h('small', {}, `${inWords(draft.attribute)} of `, h('bdi', {}, draft.words))),
        button('Discard', discard, {class: 'quiet'}));
    });
    fill(this.drafts, rows.length > 0 &&
      [h('h3', {class: 'caption'}, 'Typed, and not saved'), h('ul', {class: 'listed drafts'}, rows)]);
  }
}
