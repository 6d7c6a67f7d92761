// The layers view: what each layer holds, who may see them, where two differ, and merging one into another.

import {makeChange, watchChanges} from './changes.js';
import {conflictsLink} from './conflicts.js';
import {
  button, counted, figure, fill, form, h, labelled, menu, moment, pager, reporting, table, tick,
} from '../dom.js';
import {commandNote} from '../program.js';
import {sections} from './sections.js';
import {link} from '../visit.js';
import {inWords} from '../results/wording.js';
import {commandOn} from './wording.js';

const DIFFERENCES_A_PAGE = 100;

/**
 * `trope (words)` for `WORDS.trope`.
 * @param {string} key
 */
function attributeCaption(key) {
  const [type, attribute] = key.split('.');
  return [inWords(attribute), ' ', h('small', {class: 'faint'}, `(${inWords(type).toLowerCase()})`)];
}

/**
 * @param {Visit} visit
 * @param {Differences} differences
 * @param {string[]} names The two layers.
 */
function differenceTable(visit, {rows}, names) {
  const said = (/** @type {Entry | null} */ entry) => entry
    ? [h('bdi', {}, entry.value ?? 'removed'), ' ',
      entry.user !== entry.layer && h('small', {class: 'faint'}, entry.user)]
    : h('span', {class: 'faint'}, '—');
  return rows.length > 0 && table(['text', 'attribute', ...names, 'where'], rows.map(row => [
    row.at && h('a', {href: link('read', {...row.at}), dir: 'auto'}, row.text),
    attributeCaption(row.attribute), said(row.first), said(row.second),
    h('small', {class: 'faint'}, row.at && h('cite', {}, visit.titleOf(row.at.work)), ' ', row.place),
  ]));
}

/**
 * @param {Visit} visit
 * @param {HTMLElement} place
 * @param {string[]} names
 * @param {number} page
 * @returns {Promise<void>}
 */
function compare(visit, place, names, page) {
  const [first, second] = names;
  return reporting(place, async () => {
    const offset = page * DIFFERENCES_A_PAGE;
    const {agreements, differences} = await visit.ask('compare', {first, second, offset});
    fill(place,
      agreements.length > 0 && table(['attribute', 'both annotate', 'they agree', 'Cohen’s kappa'],
        agreements.map(({attribute, shared, agreed, kappa}) =>
          [attributeCaption(attribute), figure(shared), figure(agreed), kappa?.toFixed(2) ?? '—']),
        [false, true, true, true]),
      h('div', {class: 'toolbar'}, h('h3', {role: 'status'}, counted(differences.total, 'difference')),
        visit.mayEdit && differences.total > 0 &&
          h('a', {href: conflictsLink(names)}, 'Settle them one by one')),
      differenceTable(visit, differences, names),
      pager(page, DIFFERENCES_A_PAGE, differences.total, to => compareAnew(visit, place, names, to)),
      commandNote(commandOn(visit, 'layers', 'diff', first, second)));
  });
}

/**
 * The same when it is asked for, which goes into the address.
 * @type {typeof compare}
 */
function compareAnew(visit, place, names, page) {
  visit.remember({first: names[0], second: names[1], page: page || ''});
  return compare(visit, place, names, page);
}

/**
 * A merge that would replace anything changes nothing, until it is told whose values stand.
 * @param {Visit} visit
 * @param {HTMLElement} place
 * @param {string[]} names
 * @param {string} [prefer]
 * @returns {Promise<unknown>}
 */
function merge(visit, place, names, prefer) {
  const [from, into] = names;
  return makeChange(async () => {
    const {done, copied, change, conflicts} = await visit.ask('merge', {from, into, prefer}, null);
    const words = `${counted(copied, 'annotation')} copied into ${into}.`;
    const settle = (/** @type {string} */ side, /** @type {string} */ name) =>
      button(`Merge, preferring ${name}`, () => merge(visit, place, names, side), {class: 'quiet'});
    fill(place, done
      ? h('h3', {role: 'status'}, words)
      : [h('div', {class: 'toolbar'},
        h('h3', {role: 'status', class: 'grow'},
          `${counted(conflicts.total, 'conflict')}; nothing has changed`),
        h('a', {href: conflictsLink(names, into)}, 'Settle them one by one'),
        settle('from', from), settle('into', into)),
      differenceTable(visit, conflicts, names)],
    commandNote(commandOn(visit, 'layers', 'merge', from, into, ...prefer ? ['--prefer', prefer] : [])));
    return change === null ? null : {change, words};
  });
}

/**
 * An editor's switch, and for others a word on what it does to them.
 * @param {Visit} visit
 * @param {boolean} isBlind
 */
function blinding(visit, isBlind) {
  if (visit.person.role !== 'editor') {
    return isBlind &&
      h('p', {class: 'blind'}, 'Annotators are working blind, so the layers of others are hidden.');
  }
  const outcome = h('div');
  const onchange = (/** @type {{target: HTMLInputElement}} */ {target}) => reporting(outcome, async () => {
    const blind = target.checked;
    // It shows what the server has, and not what was wished.
    target.checked = !blind;
    await visit.ask('blind', {blind}, null).then(() => {
      target.checked = blind;
    });
    fill(outcome, h('p', {role: 'status'},
      blind ? 'They are working blind now.' : 'Everyone can see every layer now.'));
  });
  return h('div', {class: 'blind'},
    tick('Annotators work blind', {name: 'blind', checked: isBlind, onchange}),
    h('p', {class: 'faint'},
      'Each then sees only main and their own layer, so that their agreement means something.'),
    outcome);
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showLayers(main, visit) {
  const summary = h('div');
  const summarize = async () => {
    const known = await visit.ask('layers');
    fill(summary, table(['layer', 'annotations', 'ever written', 'last change', 'by'],
      known.layers.map(({name, standing, entries, changed, users}) =>
        [h('bdi', {}, name), figure(standing), figure(entries), moment(changed), users.join(', ')]),
      [false, true, true]));
    return known;
  };
  const {layers, blind} = await summarize();
  const names = layers.map(layer => layer.name);
  const own = names.includes(visit.layer) && visit.layer !== 'main' ? visit.layer : names[1];
  const other = names.find(name => name !== own && name !== 'main') ?? 'main';
  const first = menu(names, visit.get('first') || own, {name: 'first'});
  const second = menu(names, visit.get('second') || other, {name: 'second'});
  const pair = () => [first.value, second.value];
  const outcome = h('div', {class: 'stack'});
  const from = menu(names, own, {name: 'from'});
  const into = menu(names, 'main', {name: 'into'});
  const merged = h('div', {class: 'stack'});
  const fresh = h('input', {name: 'fresh', required: true});

  fill(main, sections(visit),
    h('p', {class: 'faint'},
      'A layer is read over main, and main over what was imported. Nothing is overwritten.'),
    summary, blinding(visit, blind),
    visit.mayEdit && [
      h('details', {}, h('summary', {}, 'A new layer'),
        form({class: 'filters'}, () => visit.workIn(fresh.value.trim() || visit.layer),
          labelled('Its name', fresh), h('button', {}, 'Work in it'))),
      names.length > 1 && h('details', {}, h('summary', {}, 'Merge one layer into another'),
        form({class: 'filters'}, () => merge(visit, merged, [from.value, into.value]),
          labelled('From', from), labelled('Into', into), h('button', {}, 'Merge')),
        merged)],
    names.length > 1 && [
      h('h2', {}, 'Agreement'),
      form({class: 'filters'}, () => compareAnew(visit, outcome, pair(), 0),
        labelled('First', first), labelled('Second', second), h('button', {class: 'primary'}, 'Compare')),
      outcome]);
  const refresh = () => names.length > 1 &&
    compare(visit, outcome, pair(), Math.max(0, parseInt(visit.get('page')) || 0));
  watchChanges(visit, () => Promise.all([reporting(summary, summarize), refresh()]));
  await refresh();
}
