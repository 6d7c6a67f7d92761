// The changes made from this page. They reach the server in order, each is announced, and Ctrl+Z undoes them.

import {call} from '../api.js';
import {button, fill, h, reporting} from '../dom.js';

/** They outlast a view, so that a change can be undone from the next. */
const done = /** @type {Deed[]} */ ([]);
const undone = /** @type {Deed[]} */ ([]);
/** @type {Promise<unknown>} */
let turn = Promise.resolve();
const watchers = new EventTarget();
const notice = h('div', {class: 'announcement', role: 'status'});

/** @param {Child[]} content */
function announce(...content) {
  // Being put in again starts its fading anew.
  document.body.append(fill(notice, h('span', {class: 'grow'}, content),
    button('×', () => notice.remove(), {'class': 'quiet dismiss', 'aria-label': 'Dismiss'})));
}

/** @param {() => Promise<unknown>} work */
export async function announcingFailure(work) {
  const failure = h('div');
  await reporting(failure, work);
  if (failure.hasChildNodes()) {
    announce(failure);
  }
}

/**
 * Does `work` when all before it is done.
 * @param {() => Promise<unknown>} work
 */
function inTurn(work) {
  turn = turn.then(() => announcingFailure(work));
  return turn;
}

/**
 * @param {Deed} deed
 * @param {boolean} stands
 */
function tell(deed, stands) {
  announce(stands ? '' : 'Undone: ', h('bdi', {}, deed.words), ' ',
    button(stands ? 'Undo' : 'Redo', stands ? undo : redo, {class: 'quiet'}));
  watchers.dispatchEvent(new CustomEvent('change', {detail: {deed, stands}}));
}

/**
 * To undo an undo brings its change back, so both directions are one request.
 * @param {Deed[]} from
 * @param {Deed[]} to
 */
function reverse(from, to) {
  return inTurn(async () => {
    const deed = from.at(-1);
    if (!deed) {
      announce(`There is nothing to ${from === done ? 'undo' : 'redo'}.`);
      return;
    }
    // One that cannot be reversed must not bar the way to those before it.
    from.pop();
    const {change} = await call('undo', {change: deed.change});
    to.push({...deed, change});
    tell(deed, to === done);
  });
}

export function canUndo() {
  return done.length > 0;
}

export function undo() {
  return reverse(done, undone);
}

function redo() {
  return reverse(undone, done);
}

/**
 * Makes a change after those that are under way.
 * @param {() => Promise<Deed | null>} work It gives null if it has changed nothing.
 */
export function makeChange(work) {
  return inTurn(async () => {
    const deed = await work();
    if (deed) {
      done.push(deed);
      undone.length = 0;
      tell(deed, true);
    }
  });
}

/**
 * Calls `changed` after each change, undo and redo, for as long as the view is shown.
 * @param {Visit} visit
 * @param {(deed: Deed, stands: boolean) => unknown} changed
 */
export function watchChanges(visit, changed) {
  watchers.addEventListener('change', event => {
    const {deed, stands} = /** @type {CustomEvent} */ (event).detail;
    changed(deed, stands);
  }, {signal: visit.ending.signal});
}

/**
 * Whether a key goes to something that takes text, and so is no command.
 * @param {KeyboardEvent} event
 */
export function isTyping({target}) {
  return document.querySelector('dialog[open]') !== null ||
    (target instanceof Element && target.matches('textarea, select, input:not([type=checkbox])'));
}

addEventListener('keydown', event => {
  // A keyboard for another script has other letters in those places.
  const letter = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace('Key', '')).toLowerCase();
  if ((event.ctrlKey || event.metaKey) && !event.altKey && ['z', 'y'].includes(letter) && !isTyping(event)) {
    event.preventDefault();
    if (letter === 'y' || event.shiftKey) {
      redo();
    } else {
      undo();
    }
  }
});
