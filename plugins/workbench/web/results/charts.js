// Bars, lines, scatters and strips, on Chart.js. Each can be saved, and its parts may lead somewhere.

import {button, counted, figure, h} from '../dom.js';
import {PICTURE_SCALE, savePicture} from './saving.js';

const BAR_HEIGHT = 21;
const LONGEST_LABEL = 48;
const MOST_NAMED_STOPS = 12;
/** They differ in lightness and in the shape of their points too, for print and for the colour-blind. */
const COLOURS = ['#3d6584', '#b5402f', '#c9972b', '#4f8a5b', '#26221c', '#8a6aa8', '#6fb3c4', '#9c9482'];
/** @type {import('chart.js').PointStyle[]} */
const SHAPES = ['circle', 'rectRot', 'triangle', 'rect'];
export const MOST_SERIES = COLOURS.length;

/**
 * @typedef {{x: number, y: number, label: string, href?: string}} Dot
 * @typedef {{label: string | number, value: number, href?: string}} Bar
 * @typedef {{percent: number, hits: number, href?: string}} Mark
 * @typedef {{label: string, hits: number, href?: string, marks: Mark[]}} Strip
 * @typedef {import('chart.js').Chart} Drawn
 * @typedef {{name: string, dots: Dot[]}} Series
 * @typedef {{name: string, whole: boolean, years: boolean}} Axis
 */

/**
 * @typedef {object} Picture
 * @property {string} name
 * @property {string} description
 * @property {number} height
 * @property {(chart: Drawn, pointer: MouseEvent) => string | undefined} linkAt
 */

/**
 * Puts a chart in `place`, which must be in the document.
 * @param {HTMLElement} place
 * @param {Picture} picture
 * @param {(colour: (name: string) => string) => import('chart.js').ChartConfiguration} configure
 * @param {AbortSignal} signal The end of the chart's life.
 */
function addChart(place, {name, description, height, linkAt}, configure, signal) {
  /** @type {HTMLCanvasElement} */
  const canvas = h('canvas', {
    'role': 'img',
    'aria-label': description,
    'onmousemove': pointer => canvas.classList.toggle('leads', Boolean(linkAt(chart, pointer))),
    'onclick': pointer => {
      const href = linkAt(chart, pointer);
      return href && location.assign(href);
    },
  });
  const redrawAt = (/** @type {number} */ ratio) => {
    chart.options.devicePixelRatio = ratio;
    chart.resize();
  };
  const save = () => {
    chart.tooltip?.setActiveElements([], {x: 0, y: 0});
    redrawAt(PICTURE_SCALE);
    savePicture(name, canvas);
    redrawAt(devicePixelRatio);
  };
  const frame = h('div', {class: 'chart'}, canvas);
  frame.style.height = `${height}px`;
  place.append(frame, button('Save as a picture', save, {class: 'quiet saving'}));

  const style = getComputedStyle(frame);
  const colour = (/** @type {string} */ token) => style.getPropertyValue(`--${token}`).trim();
  Object.assign(Chart.defaults.font, {family: style.fontFamily, size: 14});
  Object.assign(Chart.defaults,
    {color: colour('ink'), borderColor: colour('rule'), animation: false, maintainAspectRatio: false});
  const chart = new Chart(canvas, configure(colour));
  signal.addEventListener('abort', () => chart.destroy());
}

/**
 * A long label loses its middle, since titles often differ only at their ends.
 * @param {string} label
 * @param {number} width That of its chart.
 */
function shortened(label, width = Infinity) {
  const pixelsForEachLetter = 16;
  const room = Math.min(LONGEST_LABEL, Math.floor(width / pixelsForEachLetter));
  const letters = [...label];
  const head = Math.ceil(room / 3);
  const kept = [...letters.slice(0, head), '…', ...letters.slice(head + 1 - room)];
  return letters.length > room ? kept.join('') : label;
}

/**
 * The index of the label that the pointer is level with, or -1.
 * @param {import('chart.js').Scale} axis
 * @param {MouseEvent} pointer
 */
function indexAt(axis, {offsetX, offsetY}) {
  const [at, from, to] =
    axis.isHorizontal() ? [offsetX, axis.left, axis.right] : [offsetY, axis.top, axis.bottom];
  return at >= from && at <= to ? Math.round(axis.getValueForPixel(at) ?? -1) : -1;
}

/**
 * Bars stand up over numbers, and lie beside names.
 * @param {HTMLElement} place
 * @param {string} measure
 * @param {Bar[]} bars
 * @param {AbortSignal} signal
 */
export function drawBars(place, measure, bars, signal) {
  const upright = bars.every(({label}) => typeof label === 'number');
  /** @type {Picture} */
  const picture = {
    name: measure,
    description: `${measure}: ${bars.map(({label, value}) => `${label} ${figure(value)}`).join('; ')}`,
    height: upright ? 340 : 70 + BAR_HEIGHT * bars.length,
    linkAt: (chart, pointer) => bars[indexAt(chart.scales[upright ? 'x' : 'y'], pointer)]?.href,
  };
  const callback = (/** @type {string | number} */ at) =>
    shortened(String(bars[Number(at)].label), place.clientWidth);
  const names = {grid: {display: false}, ticks: {autoSkip: upright, callback}};
  const values = {
    position: /** @type {'left' | 'top'} */ (upright ? 'left' : 'top'),
    title: {display: true, text: measure},
    ticks: {precision: bars.every(({value}) => Number.isInteger(value)) ? 0 : undefined, maxRotation: 0},
  };
  addChart(place, picture, colour => ({
    type: 'bar',
    data: {
      labels: bars.map(({label}) => String(label)),
      datasets: [{data: bars.map(({value}) => value), backgroundColor: colour('blue')}],
    },
    options: {
      indexAxis: upright ? 'x' : 'y',
      locale: 'en',
      plugins: {legend: {display: false}, tooltip: {displayColors: false}},
      scales: upright ? {x: names, y: values} : {x: values, y: names},
    },
  }), signal);
}

/**
 * The dot that the pointer is on, or nearly.
 * @param {Drawn} chart
 * @param {MouseEvent} pointer
 */
function dotAt(chart, pointer) {
  const [found] = chart.getElementsAtEventForMode(pointer, 'nearest', {intersect: true}, false);
  return found;
}

/**
 * A strip for each work, with a mark where it has hits. A mark is the darker the more it stands for.
 * @param {HTMLElement} place
 * @param {Strip[]} strips
 * @param {AbortSignal} signal
 */
export function drawStrips(place, strips, signal) {
  // On a phone a title stands above its strip, and not beside it.
  const isNarrow = place.clientWidth < 560;
  const thickness = strips.length > 8 || isNarrow ? 16 : 36;
  const height = thickness + (isNarrow ? 26 : 8);
  const marks = strips.flatMap((strip, y) => strip.marks.map(mark => ({...mark, x: mark.percent, y})));
  const most = marks.reduce((highest, {hits}) => Math.max(highest, hits), 1);
  /** @type {Picture} */
  const picture = {
    name: 'dispersion',
    description: `Where the hits lie: ${strips.map(({label, hits}) => `${label} ${hits}`).join('; ')}`,
    height: 76 + height * strips.length,
    linkAt: (chart, pointer) =>
      (marks[dotAt(chart, pointer)?.index] ?? strips[indexAt(chart.scales.y, pointer)])?.href,
  };
  const callback = (/** @type {string | number} */ at) =>
    shortened(strips[Number(at)].label, 0.8 * place.clientWidth);
  const grid = {display: false, drawBorder: false};
  const afterBuildTicks = (/** @type {import('chart.js').Scale} */ axis) => {
    axis.ticks = strips.map((strip, value) => ({value}));
  };
  const opacityOf = (/** @type {Mark} */ {hits}) => Math.round(255 * (hits / most) ** 0.25);
  addChart(place, picture, colour => ({
    type: 'scatter',
    data: {
      datasets: [{
        data: marks,
        pointStyle: 'line',
        pointRotation: 90,
        pointRadius: thickness / 2,
        pointHoverRadius: thickness / 2 + 2,
        pointHitRadius: 0,
        pointBorderWidth: 1.5,
        pointHoverBorderColor: colour('red'),
        pointBorderColor: marks.map(mark => colour('blue') + opacityOf(mark).toString(16).padStart(2, '0')),
      }],
    },
    options: {
      layout: {padding: {right: 48}},
      scales: {
        x: {min: 0, max: 100, position: 'top', grid, title: {display: true, text: 'way through the work'},
          ticks: {stepSize: 25, maxRotation: 0, callback: value => `${value}%`}},
        y: {min: isNarrow ? -0.8 : -0.5, max: strips.length - 0.5, reverse: true, grid, afterBuildTicks,
          ticks: {display: !isNarrow, autoSkip: false, callback}},
      },
      plugins: {
        legend: {display: false},
        tooltip: {
          displayColors: false,
          mode: 'nearest',
          callbacks: {
            label: ({dataIndex: at}) =>
              [strips[marks[at].y].label,
                `${counted(marks[at].hits, 'hit')} at ${Math.round(marks[at].x)}%`],
          },
        },
      },
    },
    plugins: [{
      id: 'strips',
      beforeDatasetsDraw({ctx, chartArea: {left, right}, scales: {y}}) {
        ctx.save();
        Object.assign(ctx, {font: `14px ${Chart.defaults.font.family}`, textBaseline: 'middle'});
        strips.forEach(({label, hits}, at) => {
          const middle = y.getPixelForValue(at);
          ctx.fillStyle = colour('panel');
          ctx.fillRect(left, middle - thickness / 2, right - left, thickness);
          ctx.fillStyle = colour('ink');
          ctx.fillText(isNarrow ? shortened(label) : '', left, middle - thickness - 1, right - left);
          ctx.fillText(figure(hits), right + 8, middle);
        });
        ctx.restore();
      },
    }],
  }), signal);
}

/**
 * Writes each dot's label beside it, where there is room. The tooltip has them all.
 * @param {Series[]} series
 * @param {string} colour
 * @returns {import('chart.js').Plugin}
 */
function dotLabels(series, colour) {
  const [size, gap, mostLabels] = [13, 7, 200];
  return {
    id: 'dotLabels',
    afterDatasetsDraw(chart) {
      const {ctx, chartArea: area} = chart;
      const dots = series.flatMap((each, index) => chart.isDatasetVisible(index)
        ? chart.getDatasetMeta(index).data.map(({x, y}, at) => ({x, y, label: each.dots[at].label}))
        : []);
      const taken = dots.map(({x, y}) => ({left: x - 4, top: y - 4, right: x + 4, bottom: y + 4}));
      const isFree = (/** @type {typeof taken[0]} */ box) =>
        box.left > area.left && box.right < area.right && box.top > 0 && box.bottom < area.bottom &&
        taken.every(other => other.right < box.left || other.left > box.right ||
                             other.bottom < box.top || other.top > box.bottom);
      Object.assign(ctx, {font: `${size}px ${Chart.defaults.font.family}`, fillStyle: colour});
      Object.assign(ctx, {textAlign: 'left', textBaseline: 'top'});
      for (const {x, y, label} of dots.filter(dot => dot.label).slice(0, mostLabels)) {
        const {width} = ctx.measureText(shortened(label));
        const [middle, centre] = [-size / 2, -width / 2];
        const box = [[gap, middle], [-gap - width, middle], [centre, -gap - size], [centre, gap]]
          .map(([dx, dy]) => ({left: x + dx, top: y + dy, right: x + dx + width, bottom: y + dy + size}))
          .find(isFree);
        if (box) {
          taken.push(box);
          ctx.fillText(shortened(label), box.left, box.top);
        }
      }
    },
  };
}

/**
 * Dots on two numeric axes, in a colour for each series.
 * @param {HTMLElement} place
 * @param {{x: Axis, y: Axis, series: Series[], joined: boolean}} plot
 * @param {AbortSignal} signal
 */
export function drawDots(place, {x, y, series, joined}, signal) {
  const count = series.reduce((sum, {dots}) => sum + dots.length, 0);
  /** @type {Picture} */
  const picture = {
    name: `${y.name} by ${x.name}`,
    description: `${y.name} by ${x.name}, for ${count} rows`,
    height: joined ? 400 : 540,
    linkAt: (chart, pointer) => {
      const found = dotAt(chart, pointer);
      return found && series[found.datasetIndex].dots[found.index].href;
    },
  };
  const scale = (/** @type {Axis} */ {name, whole, years}) => ({
    title: {display: true, text: name},
    ticks: {precision: whole ? 0 : undefined, format: {useGrouping: !years}},
  });
  // A line over a few periods names just those, if there is room between them.
  const stops = [...new Set(series.flatMap(({dots}) => dots.map(dot => dot.x)))].sort((a, b) => a - b);
  const room = (stops[stops.length - 1] - stops[0]) / MOST_NAMED_STOPS;
  const areApart = stops.every((stop, at) => at === 0 || stop - stops[at - 1] > room);
  const afterBuildTicks = (/** @type {import('chart.js').Scale} */ axis) => {
    axis.ticks = stops.map(value => ({value}));
  };
  const describe = (/** @type {Dot} */ dot, /** @type {string} */ name) =>
    [dot.label || name, `${x.name} ${dot.x}`, `${y.name} ${Number(dot.y.toPrecision(7))}`].filter(Boolean);
  addChart(place, picture, colour => ({
    type: 'scatter',
    data: {
      datasets: series.map(({name, dots}, at) => ({
        label: shortened(name),
        data: dots,
        showLine: joined,
        borderColor: COLOURS[at],
        backgroundColor: COLOURS[at] + (joined || count < 200 ? '' : '70'),
        borderWidth: 2,
        pointBorderWidth: 0,
        pointStyle: SHAPES[at % SHAPES.length],
        pointRadius: (count < 200 ? 4 : 2.5) + (at % SHAPES.length > 0 ? 1 : 0),
        pointHitRadius: 8,
        clip: 8,
      })),
    },
    options: {
      locale: 'en',
      scales: {
        x: {...scale(x), grid: {display: !joined},
          ...joined && areApart && {bounds: 'data', afterBuildTicks}},
        y: {...scale(y), beginAtZero: joined},
      },
      plugins: {
        legend: {display: series.length > 1, align: 'end', labels: {usePointStyle: true, boxHeight: 7}},
        tooltip: {
          displayColors: false,
          callbacks: {
            label: ({datasetIndex: at, dataIndex}) => describe(series[at].dots[dataIndex], series[at].name),
          },
        },
      },
    },
    plugins: [dotLabels(series, colour('faint'))],
  }), signal);
}
