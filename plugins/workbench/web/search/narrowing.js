// The line under the search box: the conditions in force, the way to add one, and the named subcorpora.

import {button, dropdown, figure, fill, form, h, labelled, menu, reporting} from '../dom.js';
import {endsOf, quoted, UNKNOWN} from './facets.js';
import {joined} from './scope.js';
import {textOf} from '../results/tables.js';

/** @typedef {import('./facets.js').Facet} Facet */
/** @typedef {import('./question.js').Question} Question */
/** @typedef {(changes: Record<string, string>) => unknown} Change */

const MOST_NAMED = 3;
const MOST_VALUES = 300;
const TYPING_PAUSE = 200;

/**
 * A menu of facets, under the names of their types.
 * @param {Visit} visit
 * @param {Facet[]} facets
 * @param {[string, string][]} first Other options, which come before them.
 * @param {string} chosen
 * @param {import('../dom.js').Attributes} attributes
 */
export function facetMenu(visit, facets, first, chosen, attributes) {
  const headingOf = (/** @type {Facet} */ {member, type}) =>
    member ? `Of the ${visit.noun(type.name, 1)}` : 'Only in';
  const headings = new Set([...facets].sort((a, b) => Number(!a.member) - Number(!b.member)).map(headingOf));
  const control = menu(first, chosen, attributes);
  control.append(...[...headings].map(label => h('optgroup', {label},
    facets.filter(facet => headingOf(facet) === label).map(({key, label, type}) =>
      h('option', {value: key, selected: key === chosen}, label || visit.noun(type.name))))));
  return control;
}

/** @param {string} value */
function shown(value) {
  return value === UNKNOWN ? 'not known' : value || 'empty';
}

/**
 * @param {Question} question
 * @param {import('./scope.js').Condition} condition
 */
function conditionInWords(question, {facet, values}) {
  if (!facet.member) {
    return `only in ${question.visit.noun(facet.type.name)}`;
  }
  const [from, to] = endsOf(values[0]);
  const span = from === to ? from : [from && `from ${from}`, to && `to ${to}`].filter(Boolean).join(' ');
  const list = values.length > MOST_NAMED
    ? `${shown(values[0])} and ${values.length - 1} more`
    : values.map(shown).join(', ');
  return `${facet.label}: ${facet.isNumeric && values[0] !== UNKNOWN ? span : list}`;
}

/**
 * The fields for a span of numbers.
 * @param {Question} question
 * @param {Facet} facet
 * @param {string[]} chosen
 * @param {string} groups The program that has the facet's values as `groups`.
 */
function spanFields({visit}, facet, chosen, groups) {
  const ends = endsOf(chosen[0] ?? '').map((value, at) =>
    h('input', {name: at ? 'to' : 'from', type: 'number', step: facet.kind === 'real' ? 'any' : 1, value}));
  const notices = h('div');
  reporting(notices, async () => {
    const source = `${groups}let keys = select key from groups where exists key order by key\n` +
      'keys[1..1] append (reverse of keys)[1..1]';
    const {rows} = await visit.ask('run', {source, composed: true});
    rows.forEach((row, at) => ends[at].setAttribute('placeholder', String(row)));
  });
  return {
    element: [h('div', {class: 'span'}, labelled('From', ends[0]), labelled('To', ends[1])), notices],
    read: async () => ends.some(end => end.value) ? [ends.map(end => end.value).join('..')] : [],
  };
}

/**
 * The values to tick, the commonest first, and a field that finds one among many.
 * @param {Question} question
 * @param {Facet} facet
 * @param {string[]} chosen
 * @param {string} groups
 */
function valueList({visit}, facet, chosen, groups) {
  const ticked = new Set(chosen);
  const list = h('div', {class: 'values'});
  const nextList = visit.relay();
  const item = (/** @type {string} */ value, /** @type {number} */ count) => h('label', {class: 'tick'},
    h('input', {type: 'checkbox', value, checked: ticked.has(value),
      onchange: ({target}) => target.checked ? ticked.add(value) : ticked.delete(value)}),
    h('bdi', {class: 'grow'}, shown(value)), count > 1 && h('span', {class: 'faint'}, figure(count)));
  let timer = 0;
  const load = () => reporting(list, async () => {
    const like = sought.value.trim() &&
      `where exists key and contains(fold(key%String), fold(${quoted(sought.value.trim())}))`;
    const source =
      `${groups}select {key = key, n = size of partition} from groups ${like} order by n desc, key`;
    const result = await visit.ask('run', {source, composed: true, limit: MOST_VALUES}, nextList());
    const counts = new Map(/** @type {Cell[][]} */ (result.rows)
      .map(([key, count]) => [key === null ? UNKNOWN : textOf(key), Number(count)]));
    fill(list, [...new Set([...ticked, ...counts.keys()])].map(value => item(value, counts.get(value) ?? 0)),
      result.total === 0 && h('p', {class: 'faint'}, 'There is none.'),
      result.total > MOST_VALUES &&
        h('p', {class: 'faint'}, `Type to find one of all ${figure(result.total)}.`));
  });
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(load, TYPING_PAUSE);
  };
  const sought = h('input', {type: 'search', name: 'value', dir: 'auto', oninput});
  load();
  // Whoever types a value and presses Enter means that one.
  const read = async () => {
    if (ticked.size > 0 || !sought.value.trim()) {
      return [...ticked];
    }
    clearTimeout(timer);
    await load();
    const values = [...list.querySelectorAll('input')].map(box => box.value);
    const same = values.filter(value => value.toLowerCase() === sought.value.trim().toLowerCase());
    return same.length > 0 ? same : (values.length === 1 ? values : null);
  };
  return {element: [labelled('Find', sought), list], read};
}

/**
 * Asks which values of a facet to keep.
 * @param {Question} question
 * @param {Facet} facet
 * @param {Change} change
 */
function chooseValues(question, facet, change) {
  const chosen = question.scope.conditions.find(condition => condition.facet === facet)?.values ?? [];
  const others = question.scope.changed({[facet.key]: ''});
  const groups = `${others.declarations}let groups = ${facet.groups(others.touching(facet.type))}\n`;
  const {element, read} = (facet.isNumeric ? spanFields : valueList)(question, facet, chosen, groups);
  const title = `Narrow by ${facet.label}`;
  const apply = async () => {
    const values = await read();
    if (values) {
      dialog.close();
      change({[facet.key]: joined(values)});
    }
  };
  /** @type {HTMLDialogElement} */
  const dialog = h('dialog', {'onclose': () => dialog.remove(), 'aria-label': title},
    form({class: 'stack'}, apply, h('h2', {}, title), element,
      h('div', {class: 'toolbar'}, h('button', {class: 'primary'}, 'Apply'),
        button('Cancel', () => dialog.close(), {class: 'quiet'}))));
  document.body.append(dialog);
  dialog.showModal();
}

/**
 * @param {string} label
 * @param {() => unknown} remove
 * @param {() => unknown} [edit]
 */
function pill(label, remove, edit) {
  return h('span', {class: 'pill'},
    edit ? button(label, edit, {title: label}) : h('span', {title: label}, label),
    button('×', remove, {'aria-label': `Drop ${label}`}));
}

/**
 * The ways to choose a subcorpus, to keep the present one, and to forget it.
 * @param {Question} question
 * @param {SavedQuery[]} subcorpora
 * @param {Change} change
 * @param {(work: () => Promise<unknown>) => unknown} store Does a change to the subcorpora, and shows it.
 */
function subcorpusControls({visit, scope}, subcorpora, change, store) {
  const isNarrowed = scope.conditions.length > 0;
  const current = subcorpora.find(({narrowing}) => narrowing === String(scope));
  const choose = () => choice.value !== 'unnamed' && change({
    ...scope.undoing,
    ...Object.fromEntries(new URLSearchParams(subcorpora.find(({id}) => id === choice.value)?.narrowing)),
  });
  /** @type {[string, string][]} */
  const options = subcorpora.map(({id, name}) => [id, name]);
  options.unshift(['', 'the whole corpus']);
  if (isNarrowed && !current) {
    options.push(['unnamed', 'a part of it']);
  }
  const choice = menu(options, current?.id ?? (isNarrowed ? 'unnamed' : ''),
    {name: 'subcorpus', onchange: choose});

  const name = h('input', {name: 'name', required: true, maxlength: 60, dir: 'auto'});
  const keep = () => store(() => visit.ask('save-query',
    {name: name.value.trim(), source: scope.declarations + scope.text, narrowing: String(scope)}, null));
  const forget = () => confirm(`Forget the name “${current?.name}”?`) &&
    store(() => visit.ask('delete-query', {id: current?.id}, null));
  const mayForget = current && (current.user === visit.person.name || visit.person.role === 'editor');
  return {
    chooser: subcorpora.length > 0 && labelled('In', choice),
    keeper: mayForget ? button('Forget this subcorpus', forget, {class: 'quiet'}) :
      isNarrowed && !current && !visit.isVisitor && dropdown('Keep as a subcorpus',
        form({class: 'stack'}, keep, labelled('Name', name), h('button', {}, 'Keep'))),
  };
}

/**
 * @param {Question} question
 * @param {SavedQuery[]} subcorpora
 * @param {Change} change
 * @param {(work: () => Promise<unknown>) => unknown} store
 */
export function narrowingLine(question, subcorpora, change, store) {
  const {visit, facets, scope, only} = question;
  const add = () => {
    const facet = facets.find(({key}) => key === adder.value);
    adder.value = '';
    return facet && (facet.member ? chooseValues(question, facet, change) : change({[facet.key]: 'any'}));
  };
  const adder = facetMenu(visit, facets, [['', 'Narrow by…']], '',
    {'name': 'narrow', 'aria-label': 'Narrow by', 'onchange': add});
  const {chooser, keeper} = subcorpusControls(question, subcorpora, change, store);
  return h('div', {class: 'toolbar narrowing'}, chooser,
    scope.conditions.map(condition => pill(conditionInWords(question, condition),
      () => change({[condition.facet.key]: ''}),
      condition.facet.member ? () => chooseValues(question, condition.facet, change) : undefined)),
    only.map(written => pill(question.refinement(written).label,
      () => change({only: joined(only.filter(other => other !== written))}))),
    facets.length > 0 && adder, keeper);
}
