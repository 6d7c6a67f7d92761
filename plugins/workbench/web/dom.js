// The one way in which the pages are built. A string always becomes text, and never markup.

import {Failure} from './api.js';

/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/**
 * @template {Element} Made
 * @param {Made} element
 * @param {Attributes} attributes A function listens for the event that its name, such as `onclick`, gives.
 * @param {Child[]} children
 */
function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name.slice('on'.length), value);
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  return fill(element, children);
}

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function nodesOf(child) {
  if (Array.isArray(child)) {
    return child.flatMap(nodesOf);
  }
  return child ? [child] : [];
}

/**
 * Replaces what an element holds.
 * @template {Element} Filled
 * @param {Filled} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...nodesOf(children));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  return furnish(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return furnish(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Attributes} attributes
 */
export function button(label, onclick, attributes = {}) {
  return h('button', {type: 'button', onclick, ...attributes}, label);
}

/**
 * A form that is handled here, and not sent.
 * @param {Attributes} attributes
 * @param {() => unknown} submit
 * @param {Child[]} children
 */
export function form(attributes, submit, ...children) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    submit();
  };
  return h('form', {...attributes, onsubmit}, children);
}

/**
 * @param {string} caption
 * @param {Child[]} controls
 */
export function labelled(caption, ...controls) {
  return h('label', {class: 'field'}, h('span', {class: 'caption'}, caption), controls);
}

/**
 * A checkbox with its label.
 * @param {string} label
 * @param {Attributes} attributes
 */
export function tick(label, attributes = {}) {
  return h('label', {class: 'tick'}, h('input', {type: 'checkbox', ...attributes}), label);
}

/**
 * A label that opens a small panel, for controls that are seldom needed.
 * @param {string} label
 * @param {Child[]} controls
 */
export function dropdown(label, ...controls) {
  const summary = h('summary', {}, label);
  const closeIfOutside = (/** @type {Event} */ event) => {
    details.open = details.open && event.composedPath().includes(details);
  };
  const panel = h('div', {class: 'stack'}, controls);
  const ontoggle = () => {
    document[details.open ? 'addEventListener' : 'removeEventListener']('pointerdown', closeIfOutside);
    // The panel ends where its label does, unless it would then begin off the screen.
    const margin = 8;
    panel.style.translate = '';
    panel.style.translate = `${Math.max(0, margin - panel.getBoundingClientRect().left)}px`;
  };
  /** @type {HTMLDetailsElement} */
  const details = h('details', {
    class: 'dropdown',
    ontoggle,
    onkeydown: ({key}) => {
      if (key === 'Escape') {
        details.open = false;
        summary.focus();
      }
    },
  }, summary, panel);
  return details;
}

/**
 * @param {(string | [string, string])[]} options Each a value, or a value and its label.
 * @param {string} chosen
 * @param {Attributes} attributes
 */
export function menu(options, chosen, attributes = {}) {
  return h('select', attributes, options.map(option => {
    const [value, label] = Array.isArray(option) ? option : [option, option];
    return h('option', {value, selected: value === chosen}, label);
  }));
}

/**
 * Buttons of which one is pressed.
 * @param {string} purpose
 * @param {[string, string][]} options Values and labels.
 * @param {string} chosen
 * @param {(value: string) => unknown} choose
 */
export function switcher(purpose, options, chosen, choose) {
  const buttons = options.map(([value, label], index) => button(label, () => {
    buttons.forEach((other, at) => other.setAttribute('aria-pressed', String(at === index)));
    choose(value);
  }, {'aria-pressed': String(value === chosen)}));
  return h('div', {'class': 'switcher', 'role': 'group', 'aria-label': purpose}, buttons);
}

/**
 * @param {string[]} headings
 * @param {Child[][]} rows
 * @param {boolean[]} numeric By column.
 */
export function table(headings, rows, numeric = []) {
  const style = (/** @type {number} */ column) => numeric[column] && 'number';
  return h('table', {class: 'data'},
    h('thead', {}, h('tr', {}, headings.map((text, at) => h('th', {scope: 'col', class: style(at)}, text)))),
    h('tbody', {}, rows.map(row => h('tr', {}, row.map((cell, at) => h('td', {class: style(at)}, cell))))));
}

/**
 * @param {number} page From 0.
 * @param {number} size
 * @param {number} total
 * @param {(page: number) => unknown} turn
 */
export function pager(page, size, total, turn) {
  const last = Math.ceil(total / size) - 1;
  const step = (/** @type {string} */ label, /** @type {number} */ to) =>
    button(label, () => turn(to), {class: 'quiet', disabled: to === page || to < 0 || to > last});
  const shown = `${figure(page * size + 1)}–${figure(Math.min(total, (page + 1) * size))}`;
  return last > 0 && h('nav', {'class': 'pager', 'aria-label': 'Pages'},
    step('First', 0), step('Previous', page - 1),
    h('span', {}, `${shown} of ${figure(total)}`),
    step('Next', page + 1), step('Last', last));
}

/** @param {number} number */
export function figure(number) {
  return number.toLocaleString('en');
}

/**
 * @param {number} count
 * @param {string} singular
 * @param {string} plural
 */
export function counted(count, singular, plural = `${singular}s`) {
  return `${figure(count)} ${count === 1 ? singular : plural}`;
}

/** @param {string} time */
export function moment(time) {
  return time && new Date(time).toLocaleString('en-GB', {dateStyle: 'medium', timeStyle: 'short'});
}

/**
 * The direction in which most of a text's letters are written.
 * @param {string} text
 */
export function directionOf(text) {
  const letters = text.match(/\p{L}/gu) ?? [];
  const rightToLeft = /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]/u;
  return 2 * letters.filter(letter => rightToLeft.test(letter)).length > letters.length ? 'rtl' : 'ltr';
}

/**
 * A message of the server, which puts code in backticks.
 * @param {string} text
 */
export function prose(text) {
  return text.split('`').map((part, index) => index % 2 === 1 ? h('code', {}, part) : part);
}

/**
 * What a reader calls each kind of failure. The others' messages say enough.
 * @type {Record<string, string>}
 */
const FAILURE_HEADINGS = {
  SyntaxError: 'A mistake',
  SemanticError: 'A mistake',
  TypeClashError: 'A mistake',
  NullValueError: 'A missing value',
  RuntimeError: 'Stopped',
  LimitError: 'Over the limit',
  ImportError: 'Not loaded',
  PermissionError: 'Not allowed',
  InternalError: 'A fault in Manuzio',
};

/** @param {Problem} problem */
export function problemNotice({kind, message, notes, help, place}) {
  const heading = `${FAILURE_HEADINGS[kind] ?? 'Not done'}${place ? ` at line ${place.line}` : ''}`;
  return h('div', {class: 'problem', role: 'alert'},
    h('p', {}, h('strong', {title: kind}, heading), ': ', prose(message)),
    [...notes, help].map(remark => remark && h('p', {class: 'remark'}, prose(remark))));
}

/**
 * Does `work`, and shows in `place` why it failed, unless it was given up.
 * @param {Element} place
 * @param {() => Promise<unknown>} work
 */
export async function reporting(place, work) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof DOMException && error.name === 'AbortError')) {
      const unforeseen = {kind: 'Error', message: String(error), notes: [], help: ''};
      fill(place, problemNotice(error instanceof Failure ? error.problem : unforeseen));
    }
  }
}
