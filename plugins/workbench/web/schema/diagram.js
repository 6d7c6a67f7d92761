// A schema in the graphical notation of the Manuzio thesis: a box for each type, an arrow to each component,
// with two heads where there are many, and a hollow arrow to each type that inherits.

import {figure, svg} from '../dom.js';
import {layOut} from './layout.js';
import {typeInWords} from '../results/wording.js';

const HEAD_HEIGHT = 28;
const LINE_HEIGHT = 18;
const PADDING = 10;
const MARGIN = 40;
/** Rather more than the average, at the size that the style sheet gives. */
const LETTER_WIDTH = 6.6;
const CAPITAL_WIDTH = 11.5;

/** @typedef {import('./layout.js').Box & {type: ObjectType, members: string[]}} TypeBox */
/** @typedef {import('./layout.js').Arc & {label: string, head: string}} Relation */

/**
 * @param {ObjectType} type
 * @returns {TypeBox}
 */
function boxFor(type) {
  const members = [...type.attributes.map(({name, plural, form}) => ({name, plural, type: form.type})),
    ...type.methods].map(({name, plural, type: given}) =>
    `${name}: ${typeInWords(given.replace(/^Fun\(\) *: */, ''))}${plural ? ' (of a group)' : ''}`);
  const widths = [CAPITAL_WIDTH * (type.name.length + figure(type.count).length),
    ...members.map(member => LETTER_WIDTH * member.length)];
  const height = HEAD_HEIGHT + (members.length && LINE_HEIGHT * members.length + PADDING);
  return {type, members, width: Math.max(...widths) + 2 * PADDING, height, x: 0, y: 0};
}

/**
 * @param {TypeBox[]} boxes
 * @returns {Relation[]}
 */
function relationsOf(boxes) {
  const named = (/** @type {string} */ name) => boxes.filter(box => box.type.name === name);
  const relations = boxes.flatMap(box => [
    ...box.type.components.flatMap(({name, type, many}) =>
      named(type).map(to => ({from: box, to, via: [], label: name, head: many ? 'many' : 'one'}))),
    ...named(box.type.base).map(from => ({from, to: box, via: [], label: '', head: 'heir'})),
  ]);
  // A type that is nobody's component stands directly under the collection.
  const loose = boxes.filter(box => box.type.name !== 'COLLECTION' && relations.every(({to}) => to !== box));
  const [top] = named('COLLECTION');
  return [...relations, ...loose.map(to => ({from: top, to, via: [], label: '', head: 'many'}))];
}

/**
 * Leaves out each component that is also a component of another one.
 * @param {Relation[]} relations
 */
function withoutShortcuts(relations) {
  const components = relations.filter(({head}) => head !== 'heir');
  return relations.filter(relation => {
    const reached = new Set(components.filter(({from, to}) => from === relation.from && to !== relation.to)
      .map(({to}) => to));
    reached.forEach(box => components.filter(({from}) => from === box).forEach(({to}) => reached.add(to)));
    return relation.head === 'heir' || !reached.has(relation.to);
  });
}

/** @param {TypeBox} box */
function drawBox({type, members, width, height, x, y}) {
  const transform = `translate(${x - width / 2} ${y})`;
  return svg('g', {class: type.count > 0 ? 'type' : 'type unused', transform},
    svg('rect', {width, height}), svg('rect', {class: 'head', width, height: HEAD_HEIGHT}),
    svg('text', {class: 'name', x: PADDING, y: 19}, type.name),
    svg('text', {class: 'count', x: width - PADDING, y: 19}, figure(type.count)),
    members.map((member, at) => svg('text', {x: PADDING, y: HEAD_HEIGHT + LINE_HEIGHT * (at + 1)}, member)));
}

/**
 * @param {Relation} relation
 * @param {Relation[]} all
 */
function drawRelation(relation, all) {
  const {from, via, to, label, head} = relation;
  // The arcs that meet a box are spread along its edge, in the order of where they go.
  const port = (/** @type {'from' | 'to'} */ end) => {
    const away = (/** @type {Relation} */ other) =>
      (end === 'from' ? other.via[0] ?? other.to : other.via[other.via.length - 1] ?? other.from).x;
    const sharing = all.filter(other => other[end] === relation[end]).sort((a, b) => away(a) - away(b));
    const along = (sharing.indexOf(relation) + 1) / (sharing.length + 1);
    return relation[end].x + relation[end].width * (along - 0.5);
  };
  const arrival = {x: port('to'), y: to.y - 14, height: 14};
  let [x, y] = [port('from'), from.y + from.height];
  const start = `M${x} ${y}`;
  const curves = [...via, arrival].map(stop => {
    const middle = (y + stop.y) / 2;
    const curve = `C${x} ${middle} ${stop.x} ${middle} ${stop.x} ${stop.y}v${stop.height}`;
    [x, y] = [stop.x, stop.y + stop.height];
    return curve;
  });
  // Arcs of one name into one box are labelled once, beside the last.
  const alike = all.filter(other => other.to === to && other.label === label);
  const isLast = alike.every(other => (other.via[other.via.length - 1] ?? other.from).x <=
    (via[via.length - 1] ?? from).x);
  return svg('g', {class: 'relation'},
    svg('path', {'d': start + curves.join(''), 'marker-end': `url(#${head})`}),
    isLast && svg('text', {x: x + 8, y: y - 8}, label));
}

/**
 * @param {Corpus} corpus
 * @param {boolean} whole With the types that have no object, and the components that follow from others.
 */
export function diagram({types}, whole) {
  const isEmpty = types.every(({name, count}) => count === 0 || name === 'COLLECTION');
  const boxes = types.filter(({count}) => whole || isEmpty || count > 0).map(boxFor);
  const relations = whole ? relationsOf(boxes) : withoutShortcuts(relationsOf(boxes));
  const {left, width, height} = layOut(boxes, relations);
  const marker = (/** @type {string} */ id, /** @type {string} */ d) => svg('marker',
    {id, viewBox: '0 0 14 12', refX: 14, refY: 6, markerWidth: 14, markerHeight: 12, orient: 'auto'},
    svg('path', {d}));
  return svg('svg', {
    'class': 'diagram',
    'role': 'img',
    'aria-label': types.map(({name, count}) => `${name}: ${count}`).join('; '),
    'viewBox': `${left - MARGIN} -1 ${width + 2 * MARGIN} ${height + 2}`,
    'width': width + 2 * MARGIN,
  },
  svg('defs', {}, marker('one', 'M8 2l6 4-6 4'), marker('many', 'M8 2l6 4-6 4M3 2l6 4-6 4'),
    marker('heir', 'M3 1l10.5 5L3 11z')),
  relations.map(relation => drawRelation(relation, relations)), boxes.map(drawBox));
}
