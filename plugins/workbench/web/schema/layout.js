// Lays out a graph without cycles in rows, so that every arc points down.

const ROW_GAP = 44;
const BOX_GAP = 26;
const SWEEPS = 8;

/**
 * @typedef {object} Box
 * @property {number} width
 * @property {number} height
 * @property {number} x Of its centre.
 * @property {number} y Of its top.
 *
 * @typedef {object} Arc
 * @property {Box} from
 * @property {Box} to
 * @property {Box[]} via Boxes without width that keep its way free, one in each row that it passes.
 */

/**
 * @param {Box[]} boxes
 * @param {Arc[]} arcs
 */
function arrangeInRows(boxes, arcs) {
  /** @type {Map<Box, number>} */
  const depths = new Map();
  /** @type {(box: Box) => number} */
  const depthOf = box => {
    const depth = depths.get(box) ??
      Math.max(0, ...arcs.filter(({to}) => to === box).map(({from}) => 1 + depthOf(from)));
    depths.set(box, depth);
    return depth;
  };
  /** @type {Box[][]} */
  const rows = Array.from({length: 1 + Math.max(...boxes.map(depthOf))}, () => []);
  boxes.forEach(box => rows[depthOf(box)].push(box));
  for (const arc of arcs) {
    arc.via = rows.slice(depthOf(arc.from) + 1, depthOf(arc.to)).map(row => {
      row.push({width: 0, height: 0, x: 0, y: 0});
      return row[row.length - 1];
    });
  }
  return rows;
}

/**
 * Puts a row's boxes side by side, in the order of where they would like to be and, on average, there.
 * @param {Box[]} row
 * @param {(box: Box) => number} wish
 */
function pack(row, wish) {
  const wishes = new Map(row.map(box => [box, wish(box)]));
  const wished = (/** @type {Box} */ box) => wishes.get(box) ?? 0;
  let edge = -Infinity;
  for (const box of row.sort((a, b) => wished(a) - wished(b))) {
    box.x = Math.max(wished(box), edge + box.width / 2);
    edge = box.x + box.width / 2 + BOX_GAP;
  }
  const drift = row.reduce((sum, box) => sum + box.x - wished(box), 0) / row.length;
  row.forEach(box => box.x -= drift);
}

/**
 * Gives each box its place, and each arc its way.
 * @param {Box[]} boxes
 * @param {Arc[]} arcs
 */
export function layOut(boxes, arcs) {
  const rows = arrangeInRows(boxes, arcs);
  const steps = arcs.flatMap(({from, via, to}) => [...via, to].map((box, at) => [via[at - 1] ?? from, box]));
  // Each box moves towards its neighbours above, then below, and so on, which untangles most crossings.
  for (let sweep = 0; sweep <= SWEEPS; ++sweep) {
    const side = sweep % 2;
    for (const row of side === 0 ? rows : [...rows].reverse()) {
      pack(row, box => {
        const neighbours = steps.filter(step => step[1 - side] === box).map(step => step[side].x);
        return neighbours.length > 0 ? neighbours.reduce((a, b) => a + b) / neighbours.length : box.x;
      });
    }
  }

  let top = 0;
  for (const row of rows) {
    const height = Math.max(...row.map(box => box.height));
    for (const box of row) {
      box.height ||= height;
      box.y = top + (height - box.height) / 2;
    }
    top += height + ROW_GAP;
  }
  const left = Math.min(...rows.flat().map(box => box.x - box.width / 2));
  const right = Math.max(...rows.flat().map(box => box.x + box.width / 2));
  return {left, width: right - left, height: top - ROW_GAP};
}
