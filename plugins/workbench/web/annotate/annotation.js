// The forms that annotate, and the one that gives a type a new attribute.

import {button, counted, fill, form, h, labelled, menu, moment, reporting} from '../dom.js';
import {fieldFor, focusIn} from './fields.js';

const USUAL_TYPES = ['String', 'Int', 'Real', 'Bool', '[String]'];

/**
 * @param {Visit} visit
 * @param {string[]} types Those to choose from.
 * @param {(name: string) => unknown} added
 */
export function newAttributeForm(visit, types, added) {
  const type = menu(types, visit.corpus.unit, {name: 'owner'});
  const name = h('input', {name: 'attribute', required: true, pattern: '[\\p{L}_][\\p{L}\\p{N}_]*',
    title: 'Letters, digits and underscores', placeholder: 'gloss'});
  const valueType = h('input', {name: 'type', required: true, value: USUAL_TYPES[0], list: 'usual-types'});
  const plural = h('input', {type: 'checkbox'});
  const outcome = h('div');
  const add = () => reporting(outcome, async () => {
    const source = `alter schema type ${type.value} add ${plural.checked ? 'plural ' : ''}` +
      `attributes ${name.value} : ${valueType.value} end`;
    await visit.ask('write', {source, composed: true}, null);
    await visit.reloadCorpus();
    added(name.value);
  });
  return form({class: 'stack'}, add,
    types.length > 1 && labelled('Of', type), labelled('Name', name),
    labelled('Type', valueType,
      h('datalist', {id: 'usual-types'}, USUAL_TYPES.map(value => h('option', {value})))),
    h('label', {}, plural, ' of a group of them, such as a phrase'),
    h('button', {}, 'Add the attribute'), outcome);
}

/** @param {Entry[]} history */
function historyList(history) {
  return history.length > 0 && h('div', {class: 'history'}, h('h3', {class: 'caption'}, 'History'),
    h('ol', {}, [...history].reverse().map(({value, user, layer, time}) => h('li', {},
      value === null ? h('em', {}, 'withdrawn') : h('bdi', {}, value),
      h('small', {}, h('bdi', {}, user), ' in ', h('bdi', {}, layer), `, ${moment(time)}`)))));
}

/**
 * @typedef {object} Subject What is to be annotated.
 * @property {string} type
 * @property {object} request The fields of a request that name it.
 * @property {(attribute: Attribute) => string} reach Says what would get the attribute's value.
 * @property {AttributeState[]} states
 * @property {(count: number, attribute: string) => unknown} done
 */

/**
 * @param {Visit} visit
 * @param {Subject} subject
 * @param {string} chosen The name of the attribute to begin with.
 * @returns {HTMLElement}
 */
export function annotationForm(visit, subject, chosen) {
  const attributes = visit.attributesOf(subject.type);
  const fields = h('div', {class: 'stack'});
  const outcome = h('div');
  const choose = () => {
    const attribute = attributes[choice.selectedIndex];
    const {name, plural} = attribute;
    const state = subject.states.find(other => other.name === name && other.plural === plural);
    const field = fieldFor(attribute.form, state?.value, subject.reach(attribute));
    const store = (/** @type {unknown} */ value) => reporting(outcome, async () => {
      const request = {...subject.request, attribute: name, plural, value};
      await subject.done((await visit.ask('annotate', request, null)).annotated, name);
    });
    const save = () => field.read() === null
      ? fill(outcome, h('p', {class: 'faint', role: 'alert'}, 'Give a value first.'))
      : store(field.read());
    fill(fields,
      visit.mayAnnotate && form({class: 'stack'}, save, field.element,
        h('div', {class: 'toolbar'}, h('button', {class: 'primary'}, `Save in ${visit.layer}`),
          state?.text !== null && button('Withdraw', () => store(null), {class: 'quiet'}))),
      fill(outcome), historyList(state?.history ?? []));
  };
  const names = attributes.map(({name}) => name);
  const first = chosen || names.filter(name => name !== 'id')[0];
  const choice = menu(names, first, {name: 'chosen', onchange: choose});
  if (attributes.length > 0) {
    choose();
  }

  const added = (/** @type {string} */ name) => {
    const renewed = annotationForm(visit, subject, name);
    whole.replaceWith(renewed);
    focusIn(renewed.querySelector('form') ?? renewed);
  };
  const whole = h('div', {class: 'annotation stack'},
    attributes.length > 0
      ? [labelled('Attribute', choice), fields]
      : h('p', {class: 'faint'}, `A ${visit.noun(subject.type, 1)} has no attribute yet.`),
    visit.mayEdit && h('details', {open: attributes.length === 0}, h('summary', {}, 'New attribute'),
      newAttributeForm(visit, [subject.type], added)));
  return whole;
}

/**
 * Annotates all the hits of a program at once.
 * @param {Visit} visit
 * @param {HitsResult} result
 * @param {object} request
 */
export function annotationDialog(visit, result, request) {
  const body = h('div');
  /** @type {HTMLDialogElement} */
  const dialog = h('dialog', {'onclose': () => dialog.remove(), 'aria-label': 'Annotate the hits'},
    h('div', {class: 'toolbar'}, h('h2', {class: 'grow'}, `Annotate ${counted(result.total, 'hit')}`),
      button('Close', () => dialog.close(), {class: 'quiet'})),
    body);
  fill(body, annotationForm(visit, {
    type: result.of,
    request,
    states: [],
    reach: ({plural}) => plural ? 'For each hit as a whole' : `For each ${visit.noun(result.of, 1)}`,
    done: count =>
      fill(body, h('p', {role: 'status'}, `${counted(count, 'annotation')} saved in ${visit.layer}.`)),
  }, ''));
  document.body.append(dialog);
  dialog.showModal();
  focusIn(body);
}
