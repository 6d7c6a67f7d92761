// A network of speakers as a drawing, laid out by d3-force.

import {counted, svg} from '../dom.js';

/** @typedef {{speaker: Speaker, radius: number, x: number, y: number}} Disc */

// In pixels.
const LABEL = 13;
const MARGIN = 10;

/**
 * Gives each speaker a place within the drawing. d3-force starts from a spiral, so it is the same each time.
 * @param {Speaker[]} speakers
 * @param {Tie[]} ties
 * @param {number} width
 * @param {number} height
 * @returns {Disc[]}
 */
function layOut(speakers, ties, width, height) {
  const [steps, smallest] = [300, 3.5];
  /** The side of the square that each would have if they shared the drawing evenly. */
  const room = Math.sqrt(width * height / speakers.length);
  const mostWords = Math.max(1, ...speakers.map(({words}) => words));
  const discs = speakers.map(speaker => ({
    speaker,
    radius: smallest + Math.min(20, room / 5) * Math.sqrt(speaker.words / mostWords),
    x: NaN,
    y: NaN,
  }));
  const indices = new Map(speakers.map(({id}, index) => [id, index]));
  const links = ties.map(({a, b}) => ({source: indices.get(a) ?? 0, target: indices.get(b) ?? 0}));
  const simulation = d3.forceSimulation(discs).stop()
    .force('ties', d3.forceLink(links).distance(room * .5))
    .force('apart', d3.forceManyBody().strength(-room * room / 20))
    .force('x', d3.forceX().strength(.1 * height / width))
    .force('y', d3.forceY().strength(.1 * width / height));
  // Discs must be free to pass through one another until they have found their neighbours.
  simulation.alphaTarget(1).tick(steps);
  simulation.force('clear', d3.forceCollide(({radius}) => radius + room / 4)).alphaTarget(0).tick(steps);
  for (const [axis, length] of /** @type {const} */ ([['x', width], ['y', height]])) {
    const [least, most] = [Math.min, Math.max].map(extreme => extreme(...discs.map(disc => disc[axis])));
    // A small cast is not stretched to the edges.
    const scale = Math.min(1.6, (length - 8 * MARGIN) / (most - least || 1));
    discs.forEach(disc => disc[axis] = length / 2 + (disc[axis] - (least + most) / 2) * scale);
  }
  return discs;
}

/**
 * Where the middle of each name is: on a free side of its disc, with the greater parts served first. A name
 * that finds no room is `crowded`, and shows only when it is asked for.
 * @param {Disc[]} discs
 * @param {number} width
 * @param {(text: string, size: number) => number} measure
 */
function placeNames(discs, width, measure) {
  const taken = discs.map(({x, y, radius}) => [x - radius, y - radius, x + radius, y + radius]);
  const isFree = (/** @type {number[]} */ [left, top, right, bottom]) => left >= 0 && right <= width &&
    taken.every(other => other[2] <= left || other[0] >= right || other[3] <= top || other[1] >= bottom);
  return discs.map(({speaker, x, y, radius}) => {
    const length = measure(` ${speaker.name} `, LABEL);
    const away = radius + 2;
    const centred = Math.max(0, Math.min(width - length, x - length / 2));
    const sides = [[centred, y + away], [centred, y - away - LABEL], [x + away, y - LABEL / 2],
      [x - away - length, y - LABEL / 2]].map(([left, top]) => [left, top, left + length, top + LABEL]);
    const free = sides.find(isFree);
    if (free) {
      taken.push(free);
    }
    const [left, , , bottom] = free ?? sides[0];
    return {x: left + length / 2, y: bottom - 3, crowded: !free};
  });
}

/**
 * The drawing, and a function that brings out one speaker with their partners, or no one.
 * @param {{speakers: Speaker[], ties: Tie[], colourOf: (speaker: Speaker) => string}} cast
 * @param {number} width
 * @param {(text: string, size: number) => number} measure
 * @param {(speaker: Speaker | null) => void} choose
 */
export function drawNetwork({speakers, ties, colourOf}, width, measure, choose) {
  const areaEach = 9000;
  const height = Math.round(Math.max(260, Math.min(560, 200 + speakers.length * areaEach / width)));
  const discs = layOut(speakers, ties, width, height);
  const byId = Object.fromEntries(discs.map(disc => [disc.speaker.id, disc]));
  const heaviest = Math.max(6, ...ties.map(({weight}) => weight));
  const lines = ties.map(({a, b, weight}) => svg('line', {
    'x1': byId[a].x, 'y1': byId[a].y, 'x2': byId[b].x, 'y2': byId[b].y,
    'stroke-width': .5 + 3 * weight / heaviest,
    'stroke-opacity': .2 + .5 * weight / heaviest,
  }));
  const circles = discs.map(({speaker, x, y, radius}) =>
    svg('circle', {cx: x, cy: y, r: radius, fill: colourOf(speaker)},
      svg('title', {}, `${speaker.name}: ${counted(speaker.words, 'word')}`)));
  const names = placeNames(discs, width, measure).map(({x, y, crowded}, at) =>
    svg('text', {x, y, 'text-anchor': 'middle', 'class': crowded && 'crowded'}, speakers[at].name));
  const onclick = (/** @type {Event} */ {target}) =>
    choose(speakers.find((_, at) => target === circles[at] || target === names[at]) ?? null);
  const label = `A network of ${counted(speakers.length, 'speaker')}`;
  const picture = svg('svg',
    {'class': 'network', width, height, 'viewBox': `0 0 ${width} ${height}`, 'aria-label': label, onclick},
    lines, circles, names);

  const bringOut = (/** @type {Speaker | null} */ chosen) => {
    const own = ties.filter(({a, b}) => a === chosen?.id || b === chosen?.id);
    const near = new Set([chosen?.id, ...own.flatMap(({a, b}) => [a, b])]);
    ties.forEach((tie, at) => lines[at].classList.toggle('far', chosen !== null && !own.includes(tie)));
    speakers.forEach((speaker, at) => [circles[at], names[at]].forEach(({classList}) => {
      classList.toggle('far', chosen !== null && !near.has(speaker.id));
      classList.toggle('own', speaker === chosen);
    }));
  };
  return {picture, bringOut};
}
