// Bars, lines and scatters, on Chart.js.

import {h} from '../dom.js';

const BAR_HEIGHT = 21;
const LONGEST_LABEL = 48;
const MOST_NAMED_STOPS = 12;
/** They differ in lightness and in the shape of their points too, for print and for the colour-blind. */
const COLOURS = ['#3d6584', '#b5402f', '#c9972b', '#4f8a5b', '#26221c', '#8a6aa8', '#6fb3c4', '#9c9482'];
/** @type {import('chart.js').PointStyle[]} */
const SHAPES = ['circle', 'rectRot', 'triangle', 'rect'];
export const MOST_SERIES = COLOURS.length;

/**
 * @typedef {{x: number, y: number, label: string}} Dot
 * @typedef {{name: string, dots: Dot[]}} Series
 * @typedef {{name: string, whole: boolean, years: boolean}} Axis
 */

/**
 * Puts a chart in `place`, which must be in the document.
 * @param {HTMLElement} place
 * @param {{height: number, description: string}} picture
 * @param {(colour: (name: string) => string) => import('chart.js').ChartConfiguration} configure
 * @param {AbortSignal} signal The end of the chart's life.
 */
function addChart(place, {height, description}, configure, signal) {
  const canvas = h('canvas', {'role': 'img', 'aria-label': description});
  const frame = h('div', {class: 'chart'}, canvas);
  frame.style.height = `${height}px`;
  place.append(frame);

  const style = getComputedStyle(frame);
  const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
  Object.assign(Chart.defaults.font, {family: style.fontFamily, size: 14});
  Object.assign(Chart.defaults,
    {color: colour('ink'), borderColor: colour('rule'), animation: false, maintainAspectRatio: false});
  const chart = new Chart(canvas, configure(colour));
  signal.addEventListener('abort', () => chart.destroy());
}

/** @param {string} label */
function shortened(label) {
  return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label;
}

/**
 * Bars stand up over numbers, and lie beside names.
 * @param {HTMLElement} place
 * @param {string} measure
 * @param {[string | number, number][]} bars
 * @param {AbortSignal} signal
 */
export function drawBars(place, measure, bars, signal) {
  const upright = bars.every(([label]) => typeof label === 'number');
  const picture = {
    height: upright ? 340 : 70 + BAR_HEIGHT * bars.length,
    description: `${measure}: ${bars.map(([label, value]) => `${label} ${value}`).join('; ')}`,
  };
  const names = {grid: {display: false}, ticks: {autoSkip: upright}};
  const values = {
    position: /** @type {'left' | 'top'} */ (upright ? 'left' : 'top'),
    title: {display: true, text: measure},
    ticks: {precision: bars.every(([, value]) => Number.isInteger(value)) ? 0 : undefined},
  };
  addChart(place, picture, colour => ({
    type: 'bar',
    data: {
      labels: bars.map(([label]) => shortened(String(label))),
      datasets: [{data: bars.map(([, value]) => value), backgroundColor: colour('blue')}],
    },
    options: {
      indexAxis: upright ? 'x' : 'y',
      locale: 'en',
      plugins: {legend: {display: false}},
      scales: upright ? {x: names, y: values} : {x: values, y: names},
    },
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
  const picture = {height: joined ? 400 : 540, description: `${y.name} by ${x.name}, for ${count} rows`};
  const scale = (/** @type {Axis} */ {name, whole, years}) => ({
    title: {display: true, text: name},
    ticks: {precision: whole ? 0 : undefined, format: {useGrouping: !years}},
  });
  // A line over a few periods names just those.
  const stops = [...new Set(series.flatMap(({dots}) => dots.map(dot => dot.x)))].sort((a, b) => a - b);
  const afterBuildTicks = (/** @type {import('chart.js').Scale} */ axis) => {
    axis.ticks = stops.length <= MOST_NAMED_STOPS ? stops.map(value => ({value})) : axis.ticks;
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
        clip: 8,
      })),
    },
    options: {
      locale: 'en',
      scales: {
        x: joined ? {...scale(x), grid: {display: false}, bounds: 'data', afterBuildTicks} : scale(x),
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
