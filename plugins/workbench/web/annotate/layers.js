// The layers view: what each layer holds, where two differ, and merging one into another.

import {
  button, counted, figure, fill, form, h, labelled, menu, moment, pager, reporting, table,
} from '../dom.js';
import {linkToText} from '../results/tables.js';

const DIFFERENCES_A_PAGE = 100;

/**
 * @param {Visit} visit
 * @param {Differences} differences
 * @param {string[]} names The two layers.
 */
function differenceTable(visit, {rows}, names) {
  const said = (/** @type {Entry | null} */ entry) => entry
    ? [h('bdi', {}, entry.value ?? 'withdrawn'), ' ', h('small', {class: 'faint'}, entry.user)]
    : h('span', {class: 'faint'}, '—');
  return rows.length > 0 && table(['text', 'place', 'attribute', ...names], rows.map(row => [
    linkToText(row.at, row.text),
    h('small', {class: 'faint'}, row.at && h('cite', {}, visit.titleOf(row.at.work)), ' ', row.place),
    row.attribute, said(row.first), said(row.second),
  ]));
}

/**
 * @param {Visit} visit
 * @param {HTMLElement} place
 * @param {string[]} names
 * @param {number} page
 * @returns {Promise<void>}
 */
function compare(visit, place, names, page = 0) {
  const [first, second] = names;
  return reporting(place, async () => {
    const offset = page * DIFFERENCES_A_PAGE;
    const {agreements, differences} = await visit.ask('compare', {first, second, offset});
    fill(place,
      agreements.length > 0 && table(['attribute', 'both annotate', 'they agree', 'Cohen’s kappa'],
        agreements.map(({attribute, shared, agreed, kappa}) =>
          [attribute, figure(shared), figure(agreed), kappa?.toFixed(2) ?? '—']), [false, true, true, true]),
      h('h3', {role: 'status'}, counted(differences.total, 'difference')),
      differenceTable(visit, differences, names),
      pager(page, DIFFERENCES_A_PAGE, differences.total, to => compare(visit, place, names, to)));
  });
}

/**
 * @param {Visit} visit
 * @param {HTMLElement} place
 * @param {string[]} names
 * @param {{prefer?: string, merged: () => Promise<unknown>}} options
 * @returns {Promise<void>}
 */
function merge(visit, place, names, {prefer, merged}) {
  const [from, into] = names;
  return reporting(place, async () => {
    const {done, copied, conflicts} = await visit.ask('merge', {from, into, prefer}, null);
    if (done) {
      await merged();
      fill(place, h('h3', {role: 'status'}, `${counted(copied, 'annotation')} copied into ${into}`));
      return;
    }
    const settle = (/** @type {string} */ side, /** @type {string} */ name) =>
      button(`Merge, preferring ${name}`, () => merge(visit, place, names, {prefer: side, merged}));
    fill(place,
      h('div', {class: 'toolbar'},
        h('h3', {role: 'status', class: 'grow'},
          `${counted(conflicts.total, 'conflict')}; nothing has changed`),
        settle('from', from), settle('into', into)),
      differenceTable(visit, conflicts, names));
  });
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showLayers(main, visit) {
  const summary = h('div');
  const summarize = async () => {
    const {layers} = await visit.ask('layers');
    fill(summary, table(['layer', 'in force', 'ever written', 'last change', 'by'],
      layers.map(({name, standing, entries, changed, users}) =>
        [h('bdi', {}, name), figure(standing), figure(entries), moment(changed), users.join(', ')]),
      [false, true, true]));
    return layers.map(layer => layer.name);
  };
  const names = await summarize();
  const first = menu(names, names.includes(visit.layer) && visit.layer !== 'main' ? visit.layer : names[1],
    {name: 'first'});
  const second = menu(names, 'main', {name: 'second'});
  const pair = () => [first.value, second.value];
  const outcome = h('div', {class: 'stack'});
  const fresh = h('input', {name: 'fresh', required: true});

  fill(main,
    h('h2', {}, 'Layers'),
    h('p', {class: 'faint'},
      'A layer is read over main, and main over what was imported. Nothing is overwritten.'),
    summary,
    visit.mayEdit && form({class: 'asking'}, () => visit.workIn(fresh.value.trim() || visit.layer),
      labelled('A new layer', fresh), h('button', {}, 'Work in it')),
    names.length > 1 && [
      h('h2', {}, 'Compare and merge'),
      form({class: 'asking'}, () => compare(visit, outcome, pair()),
        labelled('First', first), labelled('Second', second), h('button', {class: 'primary'}, 'Compare'),
        visit.mayEdit && button('Merge the first into the second',
          () => merge(visit, outcome, pair(), {merged: summarize}))),
      outcome]);
  if (names.length > 1) {
    await compare(visit, outcome, pair());
  }
}
