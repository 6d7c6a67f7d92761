// Storing a value. If it goes to many objects, what it would replace is told first.

import {makeChange} from './changes.js';
import {button, counted, figure, h} from '../dom.js';
import {programNote} from '../program.js';
import {inWords} from '../results/wording.js';
import {cited} from './wording.js';

/**
 * Shows a dialog until it is closed.
 * @param {string} title
 * @param {Child[]} content
 */
export function openDialog(title, ...content) {
  /** @type {HTMLDialogElement} */
  const dialog = h('dialog', {'onclose': () => dialog.remove(), 'aria-label': title},
    h('div', {class: 'stack'},
      h('div', {class: 'toolbar'}, h('h2', {class: 'grow'}, title),
        button('×', () => dialog.close(), {'class': 'quiet dismiss', 'aria-label': 'Close'})),
      content));
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Whether the person wants the change, now that its extent is known.
 * @param {Visit} visit
 * @param {Assignment} request
 * @param {Answers['annotate']} outcome
 * @returns {Promise<boolean>}
 */
function confirmed(visit, {type, attribute, plural, value}, {targets, replaced, program}) {
  const {total, values} = replaced ?? {total: 0, values: []};
  const others = total - values.reduce((sum, {count}) => sum + count, 0);
  const all = plural ? counted(targets, 'passage') : counted(targets, visit.noun(type, 1), visit.noun(type));
  const verb = value === null ? 'removes' : 'replaces';
  const go = button(total === 0 ? 'Go ahead' : `${value === null ? 'Remove' : 'Replace'} ${figure(total)}`,
    () => dialog.close('yes'), {class: 'primary'});
  const dialog = openDialog(`Change the ${inWords(attribute)} of ${all}?`,
    h('p', {}, typeof value === 'string' && `Each will be ${cited(value)}. `,
      `This ${verb} ${total === 0 ? 'nothing.' : `${counted(total, 'value')} in ${visit.layer}:`}`),
    total > 0 && h('ul', {class: 'replaced'},
      values.map(({value: old, count}) => h('li', {}, h('bdi', {}, old), h('span', {}, figure(count)))),
      others > 0 && h('li', {class: 'faint'}, 'other values', h('span', {}, figure(others)))),
    h('div', {class: 'toolbar'}, go, button('Cancel', () => dialog.close(), {class: 'quiet'})),
    programNote(visit, program));
  go.focus();
  return new Promise(resolve =>
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes')));
}

/**
 * Gives whether the value was stored. A failure is announced, as any change's is.
 * @param {Visit} visit
 * @param {Assignment} request
 * @param {(count: number) => string} words Says what has been done.
 * @param {Spot} [at] Where an undo leads back to.
 */
export async function assign(visit, request, words, at) {
  let isStored = false;
  await makeChange(async () => {
    const ask = (/** @type {object} */ terms) => visit.ask('annotate', {...request, ...terms}, null);
    // The hits of a search are not all in sight, so they are never changed unasked.
    let outcome = await ask('source' in request ? {preview: true} : {replacing: 0});
    // Someone else may annotate meanwhile, and then the question comes again.
    while (outcome.annotated < outcome.targets) {
      if (!await confirmed(visit, request, outcome)) {
        return null;
      }
      outcome = await ask({replacing: outcome.replaced?.total});
    }
    const {change, annotated, program} = outcome;
    isStored = true;
    return change === null ? null : {change, words: words(annotated), program, at};
  });
  return isStored;
}
