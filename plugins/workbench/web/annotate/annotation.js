// The form that gives a value to any attribute, of a selection or of all hits, and the one that adds one.

import {assign, openDialog} from './assigning.js';
import {button, counted, fill, form, h, labelled, menu, moment, reporting, tick} from '../dom.js';
import {fieldFor, focusIn} from './fields.js';
import {choicesOf, draftsOf} from './memory.js';
import {programNote} from '../program.js';
import {inWords} from '../results/wording.js';
import {declaration, familyOf, identifier} from './wording.js';

/** @type {[string, string][]} */
const VALUE_TYPES = [
  ['String', 'text'],
  ['Int', 'a whole number'],
  ['Real', 'any number'],
  ['Bool', 'yes or no'],
  ['[String]', 'a list of texts'],
  ['', 'something else…'],
];

/**
 * Gives a type a new attribute.
 * @param {Visit} visit
 * @param {AttributeName} name
 * @param {string} valueType
 */
export async function declare(visit, name, valueType) {
  await visit.ask('write', {source: declaration(name, valueType), composed: true}, null);
  await visit.reloadCorpus();
}

/**
 * @param {Visit} visit
 * @param {string[]} types Those to choose from.
 * @param {(name: AttributeName) => unknown} added
 */
export function newAttributeForm(visit, types, added) {
  const choices = choicesOf(visit);
  const draft = choices.get('new attribute') ?? {};
  const owner = menu(types.map(type => [type, visit.noun(type)]), visit.corpus.unit, {name: 'owner'});
  const name = h('input', {name: 'attribute', required: true, placeholder: 'gloss', value: draft.name});
  const holds = menu(VALUE_TYPES, draft.holds ?? 'String', {name: 'holds'});
  const written = h('input', {name: 'type', placeholder: '{name : String, sure : Bool}', value: draft.type});
  const other = labelled('Its type', written);
  const together = tick('of several together, such as a phrase', {name: 'plural'});
  const program = h('div');
  const outcome = h('div');
  const named = () => ({
    type: owner.value,
    attribute: identifier(name.value),
    plural: together.querySelector(':checked') !== null,
  });
  const valueType = () => holds.value || written.value;
  const show = () => {
    other.hidden = holds.value !== '';
    fill(program, named().attribute && programNote(visit, declaration(named(), valueType())));
  };
  const oninput = () => {
    choices.set('new attribute', {name: name.value, holds: holds.value, type: written.value});
    show();
  };
  const add = () => reporting(outcome, async () => {
    await declare(visit, named(), valueType());
    choices.set('new attribute', undefined);
    added(named());
  });
  show();
  return form({class: 'stack', oninput}, add,
    types.length > 1 && labelled('Of', owner), labelled('Name', name), labelled('It holds', holds), other,
    together, h('button', {}, 'Add the attribute'), outcome, program);
}

/** @param {Entry[]} history */
function historyList(history) {
  return history.length > 0 && h('div', {class: 'history'}, h('h3', {class: 'caption'}, 'History'),
    h('ol', {}, [...history].reverse().map(({value, user, layer, time}) => h('li', {},
      value === null ? h('em', {}, 'removed') : h('bdi', {}, value),
      h('small', {}, h('bdi', {}, user), ' in ', h('bdi', {}, layer), `, ${moment(time)}`)))));
}

/**
 * @typedef {object} Subject What is to be annotated.
 * @property {string} type
 * @property {object} request The fields of a request that name it.
 * @property {{at: Spot, words: string}} [place] Where it is, if it is in one place.
 * @property {(attribute: Attribute) => string} reach Says what would get the attribute's value.
 * @property {AttributeState[]} states
 * @property {() => unknown} done
 */

/**
 * The field for one attribute. What is typed in it is kept as a draft until it has been stored.
 * @param {Visit} visit
 * @param {Subject} subject
 * @param {Attribute} declared
 */
function valueForm(visit, subject, declared) {
  const {type, place} = subject;
  const {name: attribute, plural} = declared;
  const state = subject.states.find(other => other.name === attribute && other.plural === plural);
  const drafts = draftsOf(visit);
  const key = JSON.stringify([visit.layer, attribute, plural, subject.request]);
  const field = fieldFor(declared.form, drafts.get(key)?.value ?? state?.value, subject.reach(declared));
  const isSame = (/** @type {unknown} */ a, /** @type {unknown} */ b) =>
    JSON.stringify(a ?? null) === JSON.stringify(b ?? null);
  const keep = () => {
    const value = field.read();
    const draft = {type, attribute, plural, value, layer: visit.layer, ...place};
    drafts.set(key, value === null || isSame(value, state?.value) ? undefined : draft);
  };

  const outcome = h('div');
  const store = async (/** @type {unknown} */ value) => {
    const words = (/** @type {number} */ count) => {
      const what = place ? `The ${inWords(attribute)} of ${place.words}` : counted(count, 'annotation');
      return `${what} ${value === null ? 'removed from' : 'saved in'} ${visit.layer}.`;
    };
    if (await assign(visit, {...subject.request, type, attribute, plural, value}, words, place?.at)) {
      if (isSame(value, drafts.get(key)?.value)) {
        drafts.set(key, undefined);
      }
      subject.done();
    }
  };
  const save = () => field.read() === null
    ? fill(outcome, h('p', {class: 'faint', role: 'alert'}, 'Give a value first.'))
    : store(field.read());
  return [
    visit.mayAnnotate && form({'class': 'stack', 'oninput': keep, 'data-draft': key}, save, field.element,
      h('div', {class: 'toolbar'}, h('button', {class: 'primary'}, `Save in ${visit.layer}`),
        state?.text !== null && button('Remove', () => store(null), {class: 'quiet'}))),
    outcome, historyList(state?.history ?? [])];
}

/**
 * Has the forms begin with this attribute from now on, for its type.
 * @param {Visit} visit
 * @param {AttributeName} name
 */
export function prefer(visit, {type, attribute, plural}) {
  choicesOf(visit).set(`attribute of ${familyOf(visit, type)}`, {attribute, plural});
}

/**
 * @param {Visit} visit
 * @param {Subject} subject
 * @returns {HTMLElement}
 */
export function annotationForm(visit, subject) {
  const {type} = subject;
  // A link to a passage is made by pointing, and would here be an expression.
  const attributes = visit.attributesOf(type).filter(({form}) => !form.points_at || form.kind === 'object')
    .filter(({name}) => visit.mayAnnotate || subject.states.some(state =>
      state.name === name && state.history.length > 0));
  const preferred = choicesOf(visit).get(`attribute of ${familyOf(visit, type)}`);
  const first = [
    attributes.find(({name, plural}) => name === preferred?.attribute && plural === preferred.plural),
    attributes.find(({annotated, form}) => annotated && !form.tags && !form.points_at),
    attributes.find(({name}) => name !== 'id'),
  ].find(Boolean) ?? attributes[0];
  const fields = h('div', {class: 'stack'}, first && valueForm(visit, subject, first));
  const onchange = () => {
    const chosen = attributes[choice.selectedIndex];
    prefer(visit, {type, attribute: chosen.name, plural: chosen.plural});
    fill(fields, valueForm(visit, subject, chosen));
  };
  const choice = menu(attributes.map(({name}, index) => [String(index), inWords(name)]),
    String(attributes.indexOf(first)), {name: 'chosen', onchange});

  const added = (/** @type {AttributeName} */ name) => {
    prefer(visit, name);
    const renewed = annotationForm(visit, subject);
    whole.replaceWith(renewed);
    focusIn(renewed.querySelector('form') ?? renewed);
  };
  const isAdding = attributes.length === 0 || Boolean(choicesOf(visit).get('new attribute')?.name);
  const whole = h('div', {class: 'stack'},
    first
      ? [labelled('Attribute', choice), fields]
      : visit.mayAnnotate && h('p', {class: 'faint'}, `Nothing can be said of a ${visit.noun(type, 1)} yet.`),
    visit.mayEdit && h('details', {open: isAdding}, h('summary', {}, 'New attribute'),
      newAttributeForm(visit, [type], added)));
  return whole;
}

/**
 * Annotates all the hits of a program at once.
 * @param {Visit} visit
 * @param {{of: string, total: number}} result
 * @param {object} request
 */
export function annotationDialog(visit, result, request) {
  const body = annotationForm(visit, {
    type: result.of,
    request,
    states: [],
    reach: ({plural}) => plural ? 'For each hit as a whole' : `For each ${visit.noun(result.of, 1)}`,
    done: () => dialog.close(),
  });
  const dialog = openDialog(`Annotate ${counted(result.total, 'hit')}`, body);
  focusIn(body.querySelector('form') ?? body);
}
