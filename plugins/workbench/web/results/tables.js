// Rows of a result, as a concordance, as passages or as a table. Whatever has a place leads to it.

import {directionOf, figure, h, table} from '../dom.js';
import {link} from '../visit.js';

const CONCORDANCE_COLUMNS = 'place,left,hit,right';
const TIME_WORDS = /(^|[_ ])(year|decade|century|period|date|jahr|anno|année|año)([_ ]|$)/i;

/**
 * @param {Spot | null | undefined} at
 * @param {string} text
 */
export function linkToText(at, text) {
  return at ? h('a', {href: link('read', {...at}), dir: 'auto'}, text) : h('bdi', {}, text);
}

/** @param {string} text */
function onOneLine(text) {
  return text.replace(/\s*\n\s*/g, ' / ');
}

/**
 * @param {Visit} visit
 * @param {Hit} row
 */
function citation(visit, {at, place: whole}) {
  // A place that `concordance` gave starts with its work's title, which gives way first when room is short.
  const [, given = '', place = whole] = (!at && whole.match(/^(.+?), (\p{L}+ \S*\d.*)$/u)) || [];
  const title = at && visit.corpus.works.length > 1 ? visit.titleOf(at.work) : given;
  return h('td', {class: 'citation', title: `${title} ${place}`.trim()},
    h('div', {}, title && h('cite', {dir: 'auto'}, title), h('span', {dir: 'auto'}, place)));
}

/**
 * @param {string} text
 * @param {string[]} marked Words to set off, in any letter case.
 */
function context(text, marked) {
  const sought = marked.map(word => word.toLowerCase());
  return sought.length === 0 ? onOneLine(text) : onOneLine(text).split(/([\p{L}\p{M}\p{N}'’]+)/u)
    .map(part => sought.includes(part.toLowerCase()) ? h('mark', {}, part) : part);
}

/**
 * @param {Visit} visit
 * @param {Hit[]} rows
 * @param {string[]} marked
 */
export function concordance(visit, rows, marked = []) {
  const dir = directionOf(rows.map(row => row.left + row.hit + row.right).join(''));
  return h('table', {class: 'concordance', dir}, h('tbody', {}, rows.map(row => {
    const {at, ...texts} = row;
    return h('tr', {}, citation(visit, row),
      h('td', {class: 'before'}, h('div', {}, h('span', {}, context(row.left, marked)))),
      h('td', {class: 'after'},
        h('a', {href: link('read', at ? {...at} : texts)}, onOneLine(row.hit)), context(row.right, marked)));
  })));
}

/**
 * @param {Visit} visit
 * @param {Hit[]} rows
 */
export function passages(visit, rows) {
  return h('table', {class: 'passages'}, h('tbody', {}, rows.map(row =>
    h('tr', {}, citation(visit, row), h('td', {dir: 'auto'}, linkToText(row.at, onOneLine(row.hit)))))));
}

/** @param {Column} column */
export function isNumeric({type}) {
  return type === 'Int' || type === 'Real';
}

/** @param {string} name */
export function isTimeWord(name) {
  return TIME_WORDS.test(name);
}

/**
 * Whether a column holds years. Its name says so, or else it comes first and has numbers that all
 * could be.
 * @param {TableResult} result
 * @param {number} at
 */
export function holdsYears({columns, rows}, at) {
  const looksSo = at === 0 && columns.length > 1 && rows.length > 1 &&
                  rows.every(([cell]) => cell === null || (Number(cell) >= 1000 && Number(cell) <= 2100));
  return columns[at].isScale ?? (columns[at].type === 'Int' && (looksSo || isTimeWord(columns[at].name)));
}

/** @param {Cell} cell */
export function textOf(cell) {
  return cell === null ? 'not known' : String(typeof cell === 'object' ? cell.text : cell);
}

/**
 * With two places, so that a column's points align, unless that would leave too little of it.
 * @param {number} number
 */
export function decimal(number) {
  const isSmall = Math.abs(number) < 0.1 && number !== 0;
  const digits = isSmall ? {maximumSignificantDigits: 2} : {maximumFractionDigits: 2};
  return number.toLocaleString('en', {minimumFractionDigits: 2, ...digits});
}

/**
 * @param {Cell} cell
 * @param {Column} column
 * @param {boolean} isYear
 */
function cellView(cell, column, isYear) {
  if (typeof cell === 'number' && column.type === 'Real') {
    return h('span', {title: cell}, decimal(cell));
  }
  if (typeof cell === 'number') {
    return isYear ? String(cell) : figure(cell);
  }
  if (cell === null) {
    return h('span', {class: 'faint', title: 'nil'}, textOf(cell));
  }
  return linkToText(typeof cell === 'object' ? cell.at : null, textOf(cell));
}

/**
 * @param {Visit} visit
 * @param {TableResult} result
 * @param {import('./views.js').View} view
 */
export function dataTable(visit, result, {linkOf, linked = []}) {
  const {columns, rows} = result;
  // What the function `concordance` gives.
  if (columns.map(({name}) => name).join() === CONCORDANCE_COLUMNS) {
    return concordance(visit, rows.map(row => row.map(textOf))
      .map(([place, left, hit, right]) => ({at: null, place, left, hit, right})));
  }
  const years = columns.map((column, at) => holdsYears(result, at));
  // The words that name a row lead to its hits.
  const leads = columns.map((column, at) => at === 0 || !isNumeric(column) || linked.includes(at));
  const view = (/** @type {Cell[]} */ row, /** @type {number} */ at) => {
    const content = cellView(row[at], columns[at], years[at]);
    return linkOf && leads[at] ? h('a', {href: linkOf(row, at)}, row[at] === '' ? 'none' : content) : content;
  };
  return table(columns.map(({name, heading = name}) => heading),
    rows.map(row => row.map((cell, at) => view(row, at))),
    columns.map(column => isNumeric(column) && !column.isScale));
}

/** @param {TableResult} result */
export function singleValue(result) {
  const {columns, rows: [row]} = result;
  const cells = columns.map((column, at) => cellView(row[at], column, holdsYears(result, at)));
  return columns.length === 1 && columns[0].name === 'value'
    ? h('p', {class: 'value'}, cells)
    : table(['field', 'value'], columns.map(({name, heading = name}, at) => [heading, cells[at]]));
}
