// The list of all annotations, which can be filtered and downloaded.

import {announcingFailure, watchChanges} from './changes.js';
import {button, counted, fill, form, h, labelled, menu, moment, pager, reporting, table} from '../dom.js';
import {commandNote, programNote} from '../program.js';
import {saveTable} from '../results/saving.js';
import {sections} from './sections.js';
import {swatch, TagSets} from './tag_sets.js';
import {link} from '../visit.js';
import {inWords} from '../results/wording.js';
import {abridged, captionOf, commandOn, reachOf} from './wording.js';

const PAGE = 50;
/** The most rows that the server gives at once. */
const BLOCK = 20000;
const LONGEST_TEXT = 160;
const FILTERS = ['words', 'attribute', 'value', 'user', 'in', 'work'];

/** @param {Visit} visit */
function filtersOf(visit) {
  const given = Object.fromEntries(FILTERS.map(name => [name, visit.get(name) || undefined]));
  return {...given, work: Number(given.work) || undefined};
}

/**
 * @param {Visit} visit
 * @param {Cited | undefined} cited
 */
function citationOf(visit, cited) {
  return cited?.at ? [visit.titleOf(cited.at.work), cited.place].filter(Boolean).join(', ') : '';
}

/** @param {Visit} visit */
async function download(visit) {
  /** @type {ListedAnnotation[]} */
  let rows = [];
  for (let total = 1; rows.length < total;) {
    const block = await visit.ask('annotations', {...filtersOf(visit), offset: rows.length, limit: BLOCK});
    rows = rows.concat(block.rows);
    total = block.total;
  }
  const linked = rows.some(row => row.link) ? ['linked to'] : [];
  saveTable(`${visit.corpus.name} annotations`,
    ['text', 'attribute', 'of', 'value', ...linked, 'user', 'layer', 'time', 'citation'],
    rows.map(row => [
      row.text, inWords(row.attribute), reachOf(visit, row), row.value ?? '',
      ...linked.map(() => citationOf(visit, row.link)),
      row.user, row.layer, row.time, citationOf(visit, row)]));
}

/**
 * The sentence that gives the listed annotations of one attribute in one layer; empty if there is none, as
 * for marks, or for a filter on values that a program would spell otherwise.
 * @param {Visit} visit
 * @param {AttributeName & {key: string}} name
 * @param {string} layer
 */
function sentenceFor(visit, {key, type, attribute}, layer) {
  const kind = visit.attributesOf(type).find(({name}) => name === attribute)?.form.kind;
  const value = kind === 'string' ? 'a.value' : 'a.value%String';
  const [user, wanted, words] = [visit.get('user'), visit.get('value'), visit.get('words').toLowerCase()]
    .map(text => text && JSON.stringify(text));
  const {works} = visit.corpus;
  const work = works.find(({id}) => String(id) === visit.get('work'));
  if (!kind || work?.type === '' || ((wanted || words) && !['string', 'integer'].includes(kind))) {
    return '';
  }
  const place = works.filter(other => other.type === work?.type).findIndex(other => other === work) + 1;
  const whole = work ? `(getall ${work.type} of collection)[${place}]` : 'collection';
  const conditions = [
    `a.layer = ${JSON.stringify(layer)}`,
    user && `a.user = ${user}`,
    wanted && `${value} = ${wanted}`,
    words && `(contains(lower(text of a.target), ${words}) or contains(lower(${value}), ${words}))`,
  ];
  return 'select {words = text of a.target, value = a.value, user = a.user}\n' +
    `from a in annotations ${key} of ${whole}\nwhere ${conditions.filter(Boolean).join(' and ')}`;
}

/**
 * A program reads one layer, so a list of several stands for a command.
 * @param {Visit} visit
 * @param {Answers['annotations']} list
 */
function whatItStandsFor(visit, {found, attributes}) {
  const [layer, ...others] = Object.keys(found);
  const sentences = attributes.filter(({key}) => found[layer].includes(key))
    .map(name => sentenceFor(visit, name, layer));
  if (others.length > 0 || sentences.includes('')) {
    return commandNote(commandOn(visit, 'export', '--as', 'annotations'), 'All of them, at the command line');
  }
  const source = sentences.join('\n\n');
  const note = programNote(visit, source);
  note.querySelector('a')?.setAttribute('href', link('query', {source, layer, composed: 1}));
  return note;
}

/**
 * @param {Visit} visit
 * @param {TagSets} sets
 * @param {ListedAnnotation[]} rows
 */
function annotationTable(visit, sets, rows) {
  const toText = (/** @type {Spot | null} */ at, /** @type {string} */ text, /** @type {string} */ layer) =>
    h(at ? 'a' : 'bdi', {href: at !== null && link('read', {...at, layer}), dir: 'auto'},
      abridged(text, LONGEST_TEXT));
  const shown = table(['text', 'annotation', 'by', 'where'], rows.map(row => [
    toText(row.at, row.text || 'the whole collection', row.layer),
    [swatch(sets.colourOf(row, row.value)), h('span', {class: 'caption'}, inWords(row.attribute)), ' ',
      toText(row.link?.at ?? null, row.value ?? '', row.layer)],
    h('span', {title: moment(row.time)}, h('bdi', {}, row.user),
      row.layer !== row.user && h('small', {class: 'faint'}, ' in ', h('bdi', {}, row.layer))),
    h('small', {class: 'faint', dir: 'auto'},
      visit.corpus.works.length > 1 ? citationOf(visit, row) : row.place),
  ]));
  shown.classList.add('annotation-list');
  return shown;
}

/**
 * A menu for each filter that has something to choose between.
 * @param {Visit} visit
 * @param {Answers['annotations']} list
 * @param {(changes: Record<string, string>) => unknown} change
 */
function filterMenus(visit, {attributes, values, users, layers}, change) {
  const pair = (/** @type {string} */ value, label = value) =>
    /** @type {[string, string]} */ ([value, label]);
  /** @type {[string, string, [string, string][]][]} */
  const filters = [
    ['attribute', 'Attribute', attributes.map(name => pair(name.key, captionOf(visit, name)))],
    ['value', 'Value', values.map(value => pair(value))],
    ['user', 'By', users.map(user => pair(user))],
    ['in', 'In the layer', layers.map(layer => pair(layer))],
    ['work', 'Work', visit.corpus.works.map(({id, title}) => pair(String(id), title))],
  ];
  return filters.map(([name, caption, options]) => {
    const chosen = visit.get(name);
    if (chosen && !options.some(([value]) => value === chosen)) {
      options.push(pair(chosen));
    }
    const onchange = () => change({[name]: choice.value, ...name === 'attribute' && {value: ''}});
    const choice = menu([pair('', 'any'), ...options], chosen, {name, onchange});
    return (options.length > 1 || Boolean(chosen)) && labelled(caption, choice);
  });
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showAnnotations(main, visit) {
  const sets = await new TagSets(visit).load();
  const nextRequest = visit.relay();
  const menus = h('div', {class: 'filters'});
  const result = h('div');
  const show = () => reporting(result, async () => {
    const page = Math.max(0, parseInt(visit.get('page')) || 0);
    const list = await visit.ask('annotations', {...filtersOf(visit), offset: page * PAGE, limit: PAGE},
      nextRequest());
    const focused = menus.querySelector(':focus')?.getAttribute('name');
    fill(menus, filterMenus(visit, list, change));
    /** @type {HTMLElement | null} */ (menus.querySelector(`[name="${focused}"]`))?.focus();
    fill(result,
      h('div', {class: 'toolbar ruled'},
        h('h2', {class: 'grow', role: 'status'}, counted(list.total, 'annotation')),
        list.total > 0 &&
          button('Download', () => announcingFailure(() => download(visit)), {class: 'quiet'})),
      list.attributes.length === 0 && h('p', {class: 'faint'},
        'Nothing is annotated yet. ', visit.mayAnnotate &&
          ['In ', h('a', {href: link('read')}, 'Read'), ', select some words to begin.']),
      list.total > 0 && [annotationTable(visit, sets, list.rows),
        pager(page, PAGE, list.total, to => change({page: String(to || '')}).then(() => main.scrollTo(0, 0))),
        whatItStandsFor(visit, list)]);
  });
  /** @type {(changes: Record<string, string>) => Promise<void>} */
  const change = changes => {
    visit.remember({page: '', words: words.value.trim(), ...changes});
    return show();
  };
  /** @type {HTMLInputElement} */
  const words = h('input', {type: 'search', name: 'words', value: visit.get('words'), dir: 'auto',
    placeholder: 'text or value', oninput: () => words.value || change({})});
  fill(main, sections(visit),
    form({class: 'filters'}, () => change({}), labelled('Find', words), menus), result);
  watchChanges(visit, show);
  await show();
}
