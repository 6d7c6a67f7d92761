// Files that the pages make: tables for a spreadsheet, and pictures.

import {h} from '../dom.js';

/** Without this mark, Excel does not take a file for UTF-8. */
export const BYTE_ORDER_MARK = '\uFEFF';
/** How much finer than a plain screen a picture is, so that it can be printed. */
export const PICTURE_SCALE = 3;
/** What a style sheet may give to the parts of a drawing. */
const DRAWING_STYLES = ['fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity',
  'stroke-dasharray', 'stroke-linecap', 'stroke-linejoin', 'paint-order', 'opacity', 'display', 'font-family',
  'font-size', 'font-style', 'font-weight', 'text-anchor', 'dominant-baseline', 'direction'];

/**
 * Hands a file to the browser's downloads.
 * @param {string} name
 * @param {Blob} content
 */
export function saveFile(name, content) {
  // Nothing tells when the browser has read the file, so it is given a minute.
  const millisecondsKept = 60000;
  const href = URL.createObjectURL(content);
  h('a', {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), millisecondsKept);
}

/**
 * Saves rows as `--format csv` writes them, for a spreadsheet.
 * @param {string} name Without an ending.
 * @param {string[]} headings
 * @param {(string | number | null)[][]} rows
 */
export function saveTable(name, headings, rows) {
  const field = (/** @type {string | number | null} */ cell) => {
    const text = typeof cell === 'string' ? cell.replace(/^[=+\-@\t\r]/, "'$&") : String(cell ?? '');
    return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const lines = [headings, ...rows].map(row => `${row.map(field).join(',')}\r\n`);
  saveFile(`${name}.csv`, new Blob([BYTE_ORDER_MARK, lines.join('')], {type: 'text/csv'}));
}

/**
 * A copy that looks the same away from the style sheets.
 * @param {SVGElement} drawing
 */
function selfContained(drawing) {
  const copy = /** @type {SVGElement} */ (drawing.cloneNode(true));
  const copies = [copy, ...copy.querySelectorAll('*')];
  [drawing, ...drawing.querySelectorAll('*')].forEach((part, at) => {
    const style = getComputedStyle(part);
    DRAWING_STYLES.forEach(name => copies[at].setAttribute(name, style.getPropertyValue(name)));
  });
  return copy;
}

/**
 * Saves a canvas as PNG, on white, or a drawing as SVG.
 * @param {string} name Without an ending.
 * @param {HTMLCanvasElement | SVGElement} picture
 */
export function savePicture(name, picture) {
  if (picture instanceof SVGElement) {
    const markup = new XMLSerializer().serializeToString(selfContained(picture));
    saveFile(`${name}.svg`, new Blob([markup], {type: 'image/svg+xml'}));
    return;
  }
  const margin = 12 * PICTURE_SCALE;
  const sheet = h('canvas', {width: picture.width + 2 * margin, height: picture.height + 2 * margin});
  const pen = /** @type {CanvasRenderingContext2D} */ (sheet.getContext('2d'));
  pen.fillStyle = 'white';
  pen.fillRect(0, 0, sheet.width, sheet.height);
  pen.drawImage(picture, margin, margin);
  sheet.toBlob(content => content && saveFile(`${name}.png`, content));
}
