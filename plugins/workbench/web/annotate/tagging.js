// Tagging: select, press a tag's key, and the selection goes on to what follows.

import {assign} from './assigning.js';
import {button, fill, h, labelled, menu} from '../dom.js';
import {tagSetDialog} from './tag_set_dialog.js';
import {isSameAttribute, swatch} from './tag_sets.js';
import {captionOf, cited, familyOf} from './wording.js';

export class Tagging {
  /** @param {import('./panel.js').Panel} panel */
  constructor(panel) {
    this.panel = panel;
    this.visit = panel.visit;
    this.element = h('div', {class: 'stack'});
    /** @type {TagSet | undefined | null} The set that is drawn. */
    this.drawn = null;
  }

  /** @returns {TagSet | undefined} */
  get set() {
    const {sets, choices} = this.panel;
    const chosen = choices.get('tag set');
    return (chosen && sets.find(chosen)) ?? sets.all[0];
  }

  /**
   * Where the objects lie that the set is for, in the order in which they begin; null if it is for words.
   * @param {TagSet} set
   * @returns {Spot[] | null}
   */
  spotsFor({type}) {
    const {objects, page: {work}} = this.panel.page.passage;
    return objects[familyOf(this.visit, type)]?.map(({units}) =>
      ({work, begin: units[0][0], end: units[units.length - 1][1]})) ?? null;
  }

  /**
   * What a tag would go to: the innermost object that holds the selection, or else all that it touches.
   * @param {TagSet} set
   * @param {Spot} spot
   * @returns {Spot}
   */
  reach(set, spot) {
    const touched = (this.spotsFor(set) ?? []).filter(({begin, end}) => begin < spot.end && spot.begin < end);
    const holder = touched.filter(({begin, end}) => begin <= spot.begin && end >= spot.end).pop();
    return holder ?? {
      work: spot.work,
      begin: Math.min(spot.begin, ...touched.map(({begin}) => begin)),
      end: Math.max(spot.end, ...touched.map(({end}) => end)),
    };
  }

  show() {
    const {panel, set} = this;
    const {spot} = panel.selecting;
    if (set && spot) {
      panel.quote(this.reach(set, spot));
    }
    if (this.drawn !== set) {
      this.drawn = set;
      fill(this.element, set ? this.tagsOf(set) : this.invitation());
    }
    this.element.querySelectorAll('.tags button').forEach(tag => tag.toggleAttribute('disabled', !spot));
  }

  /** @param {AttributeName} name */
  choose({type, attribute, plural}) {
    this.panel.choices.set('tag set', {type, attribute, plural});
    this.panel.show();
    this.panel.returnToText();
  }

  /** @param {TagSet} [set] */
  edit(set) {
    tagSetDialog(this.visit, this.panel.sets, set, name => {
      this.panel.choices.set('mode', 'tag');
      this.panel.highlights.draw();
      this.choose(name);
    });
  }

  invitation() {
    return [
      h('p', {class: 'faint'}, 'A tag set is a few labels, each with a colour and a key. ',
        this.visit.mayEdit ? 'There is none yet.' : 'An editor can make one.'),
      this.visit.mayEdit && button('Make a tag set', () => this.edit(), {class: 'primary'})];
  }

  /** @param {TagSet} set */
  tagsOf(set) {
    const {all} = this.panel.sets;
    const choice = menu(all.map((other, index) => [String(index), captionOf(this.visit, other)]),
      String(all.indexOf(set)), {name: 'tag-set', onchange: () => this.choose(all[choice.selectedIndex])});
    return [
      labelled('Tag set', choice),
      h('div', {class: 'tags'}, set.tags.map(tag =>
        h('button', {'type': 'button', 'aria-keyshortcuts': tag.key, 'onclick': () => this.apply(set, tag)},
          swatch(tag.colour), h('bdi', {class: 'grow'}, tag.name), tag.key && h('kbd', {}, tag.key)))),
      this.visit.mayEdit && h('div', {class: 'toolbar'},
        button('Edit the tags', () => this.edit(set), {class: 'quiet'}),
        button('New tag set', () => this.edit(), {class: 'quiet'}))];
  }

  /**
   * @param {TagSet} set
   * @param {Tag} tag
   */
  apply(set, {name}) {
    const {panel} = this;
    const at = panel.selecting.spot;
    if (!at) {
      return;
    }
    const {type, attribute, plural} = set;
    const reach = this.reach(set, at);
    const words = `Tagged ${cited(panel.selecting.textOf(reach))} as ${name}.`;
    assign(this.visit, {type, attribute, plural, at, value: name}, () => words, at);

    // The server is not waited for, so keys can be pressed as fast as the eye goes.
    const begin = this.spotsFor(set)?.find(next => next.begin >= reach.end)?.begin ?? reach.end;
    panel.select(begin < panel.page.passage.page.end ? {...at, begin, end: begin + 1} : null);
    panel.returnToText();
  }

  /** @param {KeyboardEvent} event */
  press({key}) {
    const {panel, set} = this;
    const {spot} = panel.selecting;
    if (!set || !spot) {
      return false;
    }
    const tag = set.tags.find(other => other.key === key.toLowerCase());
    const note = ['Delete', 'Backspace'].includes(key) &&
      panel.highlights.at(spot).find(other => isSameAttribute(other, set));
    if (tag) {
      this.apply(set, tag);
    } else if (note) {
      panel.remove(note);
    }
    return Boolean(tag || note);
  }

  enter() {
    this.element.querySelector('button')?.focus();
  }
}
