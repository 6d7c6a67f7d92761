// The table of the works, where an editor chooses those to update or remove.

import {button, counted, figure, fill, h, pager, table} from '../dom.js';
import {baseName} from './consignment.js';
import {picker} from './picking.js';
import {link} from '../visit.js';

const WORKS_A_PAGE = 100;
/** A shorter list needs no searching. */
const FEWEST_TO_FILTER = 10;

/**
 * @param {ListedWork} work
 * @param {string} words
 */
function mentions({title, path, facts}, words) {
  const text = [title, baseName(path), ...facts.map(([, value]) => value)].join(' ').toLowerCase();
  return words.toLowerCase().split(' ').every(word => text.includes(word));
}

/**
 * @param {Visit} visit
 * @param {ListedWork[]} works
 * @param {import('./changes.js').Changes | null} changes Null for whoever may make none.
 */
export function listing(visit, works, changes) {
  const {unit} = visit.corpus;
  const columns = [...new Set(works.flatMap(work => work.facts.map(([name]) => name)))];
  /** @type {Set<ListedWork>} */
  const chosen = new Set();
  const heading = h('h2', {class: 'grow'});
  const actions = h('div', {class: 'toolbar'});
  const rows = h('div', {class: 'rows'});

  const offerActions = () => {
    const [first] = chosen;
    const hint = h('span', {class: 'faint'}, 'Tick works to update or remove them');
    fill(actions, changes && (first ? [
      chosen.size === 1 && first.path !== '' && picker('Update from a file…', {name: 'version'},
        ([picked]) => picked && changes.update(first, picked)),
      button(`Remove ${counted(chosen.size, 'work')}`, () => changes.remove([...chosen]))] : hint));
  };
  /** @type {(label: string, some: ListedWork[], after?: () => void) => HTMLElement} */
  const box = (label, some, after = offerActions) => h('input', {
    'type': 'checkbox',
    'aria-label': label,
    'checked': some.length > 0 && some.every(work => chosen.has(work)),
    'onchange': ({target}) => {
      some.forEach(work => target.checked ? chosen.add(work) : chosen.delete(work));
      after();
    },
  });
  const cellsOf = (/** @type {ListedWork} */ work) => {
    const facts = new Map(work.facts);
    return [
      h('div', {class: 'title'}, changes && box(`Choose ${work.title}`, [work]),
        h('a', {href: link('read', {work: work.id}), dir: 'auto'}, work.title)),
      figure(work.units),
      ...columns.map(name => h('bdi', {}, String(facts.get(name) ?? ''))),
      h('bdi', {class: 'faint', title: work.path}, baseName(work.path))];
  };
  const show = () => {
    const found = works.filter(work => mentions(work, visit.get('filter')));
    const lastPage = Math.ceil(found.length / WORKS_A_PAGE) - 1;
    const page = Math.max(0, Math.min(Number(visit.get('page')) || 0, lastPage));
    const units = found.reduce((sum, work) => sum + work.units, 0);
    heading.textContent = `${found.length < works.length ? `${figure(found.length)} of ` : ''}` +
      `${counted(works.length, 'work')}, ${counted(units, visit.noun(unit, 1), visit.noun(unit))}`;
    fill(rows,
      table(['title', visit.noun(unit), ...columns.map(name => name.replaceAll('_', ' ')), 'file'],
        found.slice(page * WORKS_A_PAGE, (page + 1) * WORKS_A_PAGE).map(cellsOf), [false, true]),
      pager(page, WORKS_A_PAGE, found.length, to => {
        visit.remember({page: to || ''});
        show();
      }));
    rows.querySelector('th')?.prepend(changes ? box('Choose all', found, show) : '');
    offerActions();
  };
  const filter = h('input', {
    'type': 'search', 'name': 'filter', 'placeholder': 'Find a work', 'aria-label': 'Find a work',
    'dir': 'auto', 'value': visit.get('filter'),
    'oninput': () => {
      // What is out of sight is not to be removed unawares.
      chosen.clear();
      visit.remember({filter: filter.value, page: ''});
      show();
    },
  });
  show();
  return h('section', {class: 'listing'},
    h('div', {class: 'toolbar ruled'}, heading, actions,
      (works.length >= FEWEST_TO_FILTER || filter.value !== '') && filter),
    rows);
}
