// Making a tag set, or giving one more tags and other colours and keys.

import {openDialog} from './assigning.js';
import {button, fill, form, h, labelled, menu, reporting} from '../dom.js';
import {choicesOf} from './memory.js';
import {programNote} from '../program.js';
import {styled} from './tag_sets.js';
import {inWords} from '../results/wording.js';
import {declaration, identifier, keyOf, reaches} from './wording.js';

/**
 * What makes the schema have these tags; empty if it has them.
 * @param {AttributeName} name
 * @param {Tag[]} tags
 * @param {TagSet | undefined} known
 */
function programFor(name, tags, known) {
  const added = tags.filter(tag => !known?.tags.some(other => other.name === tag.name));
  const list = `[${added.map(tag => JSON.stringify(tag.name)).join(', ')}]`;
  if (added.length === 0) {
    return '';
  }
  return known ? declaration(name, list, 'tags') : declaration(name, `String one of ${list}`);
}

/** @typedef {{name: HTMLInputElement, colour: HTMLInputElement, key: HTMLInputElement}} TagRow */

/** A row for each tag, and always an empty one after them. */
class TagRows {
  /**
   * @param {Partial<Tag>[]} tags
   * @param {number} fixed So many of them are in the schema, which never loses a tag.
   * @param {number} firstColour
   */
  constructor(tags, fixed, firstColour) {
    this.firstColour = firstColour;
    /** @type {TagRow[]} */
    this.rows = [];
    /** @type {Set<Element>} The keys that someone has chosen. The others follow their tags' names. */
    this.chosen = new Set();
    this.element = h('div', {class: 'tag-rows', oninput: ({target}) => this.adjust(target)},
      ['Colour', 'Tag', 'Key'].map(caption => h('span', {class: 'caption'}, caption)));
    tags.forEach((tag, index) => this.add(tag, index < fixed));
    this.add({}, false);
  }

  /**
   * @param {Partial<Tag>} tag
   * @param {boolean} isFixed
   */
  add(tag, isFixed) {
    const [{colour}] = styled([{...tag, name: ''}], this.firstColour + this.rows.length);
    const onkeydown = (/** @type {KeyboardEvent} */ event) => {
      if (event.key === 'Enter' && row.name.value && !event.isComposing) {
        event.preventDefault();
        this.rows[this.rows.indexOf(row) + 1].name.focus();
      }
    };
    /** @type {TagRow} */
    const row = {
      colour: h('input', {'type': 'color', 'name': 'colour', 'value': colour, 'aria-label': 'Colour'}),
      name: h('input', {'name': 'tag', 'value': tag.name, 'readonly': isFixed, 'dir': 'auto', onkeydown,
        'placeholder': this.rows.length === 0 ? 'metaphor' : 'another', 'aria-label': 'Tag'}),
      key: h('input', {'name': 'key', 'value': tag.key, 'maxlength': 1, 'aria-label': 'Key',
        'onfocus': () => row.key.select()}),
    };
    if (tag.key !== undefined) {
      this.chosen.add(row.key);
    }
    this.rows.push(row);
    this.element.append(row.colour, row.name, row.key);
  }

  /** @param {HTMLInputElement} edited */
  adjust(edited) {
    if (edited.name === 'key') {
      this.chosen.add(edited);
    }
    if (this.rows.at(-1)?.name.value) {
      this.add({}, false);
    }
    const given = this.rows.map(({name, key}) =>
      ({name: name.value, key: this.chosen.has(key) ? key.value.toLowerCase() : undefined}));
    styled(given, 0).forEach(({key}, index) => {
      this.rows[index].key.value = key;
    });
  }

  /** @returns {Tag[]} */
  read() {
    return this.rows.filter(({name}) => name.value.trim()).map(({name, colour, key}) => ({
      name: name.readOnly ? name.value : name.value.trim().normalize(),
      colour: colour.value,
      key: key.value.trim(),
    }));
  }
}

/** @param {Tag[]} tags */
function complaintAbout(tags) {
  const twice = (/** @type {string[]} */ texts) => texts.find((text, at) => text && texts.indexOf(text) < at);
  const name = twice(tags.map(tag => tag.name));
  const key = twice(tags.map(tag => tag.key));
  if (tags.length === 0) {
    return 'Name at least one tag.';
  }
  return name ? `Two tags are called ${name}.` : key && `Two tags have the key ${key}.`;
}

/**
 * @param {Visit} visit
 * @param {import('./tag_sets.js').TagSets} sets
 * @param {TagSet | undefined} set The one to change, if not a new one.
 * @param {(name: AttributeName) => unknown} saved
 */
export function tagSetDialog(visit, sets, set, saved) {
  const choices = choicesOf(visit);
  const draftKey = `tag set ${set ? keyOf(visit, set) : ''}`;
  /** @type {{title?: string, reach?: string, tags?: Tag[]}} */
  const draft = choices.get(draftKey) ?? {};
  const drafted = (/** @type {Tag} */ tag) => draft.tags?.find(({name}) => name === tag.name) ?? tag;
  const known = set?.tags ?? [];
  const fresh = (draft.tags ?? []).filter(tag => !known.some(({name}) => name === tag.name));
  const rows = new TagRows([...known.map(drafted), ...fresh], known.length, sets.size - known.length);
  const title =
    h('input', {name: 'title', required: true, placeholder: 'figure of speech', value: draft.title});
  const reach = menu(reaches(visit), draft.reach ?? '', {name: 'reach'});
  const named = () => {
    const [type, plural] = reach.value.split(' ');
    return set ?? {type, attribute: identifier(title.value), plural: Boolean(plural)};
  };
  const source = () => programFor(named(), rows.read(), sets.find(named()));

  const program = h('div');
  const outcome = h('div');
  const showProgram = () => fill(program, named().attribute && source() && programNote(visit, source()));
  const oninput = () => {
    choices.set(draftKey, {title: title.value, reach: reach.value, tags: rows.read()});
    showProgram();
  };
  const save = () => reporting(outcome, async () => {
    const {type, attribute, plural} = named();
    const complaint = attribute ? complaintAbout(rows.read()) : 'Give the set a name with a letter in it.';
    if (complaint) {
      fill(outcome, h('p', {class: 'problem', role: 'alert'}, complaint));
      return;
    }
    await sets.load();
    if (source()) {
      await visit.ask('write', {source: source(), composed: true}, null);
    }
    await visit.ask('style-tags', {type, attribute, plural, tags: rows.read()}, null);
    await visit.reloadCorpus();
    await sets.load();
    choices.set(draftKey, undefined);
    dialog.close();
    saved({type, attribute, plural});
  });
  const discard = () => {
    choices.set(draftKey, undefined);
    dialog.close();
  };
  const dialog = openDialog(set ? `The tags of ${inWords(set.attribute)}` : 'A new tag set',
    form({class: 'stack', oninput}, save,
      !set && h('div', {class: 'pair'}, labelled('Name', title), labelled('It is for', reach)),
      rows.element,
      h('p', {class: 'faint'}, 'Tags can be added later, but not renamed or removed.'),
      outcome,
      h('div', {class: 'toolbar'}, h('button', {class: 'primary'}, 'Save the tag set'),
        button('Discard', discard, {class: 'quiet'})),
      program));
  showProgram();
  (set ? rows.rows[known.length].name : title).focus();
}
