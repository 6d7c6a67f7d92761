// The fields for a value of any type that can be stored. An empty field is nil.

import {button, h, labelled, menu} from '../dom.js';

/**
 * @typedef {object} Field
 * @property {HTMLElement} element
 * @property {() => unknown} read
 */

/**
 * @param {Form} form
 * @param {unknown} value
 * @param {string} caption
 * @returns {Field}
 */
export function fieldFor(form, value, caption) {
  if (form.tags) {
    const control = menu([['', '—'], ...form.tags], String(value ?? ''));
    return {element: labelled(caption, control), read: () => control.value || null};
  }
  switch (form.kind) {
  case 'record':
    return recordField(form, /** @type {Record<string, unknown>} */ (value ?? {}), caption);
  case 'sequence':
    return sequenceField(form, /** @type {unknown[]} */ (value ?? []), caption);
  case 'boolean': {
    const control = menu([['', '—'], ['true', 'yes'], ['false', 'no']], String(value ?? ''));
    return {element: labelled(caption, control), read: () => control.value ? control.value === 'true' : null};
  }
  case 'string':
  case 'expression': {
    const placeholder = form.kind === 'expression' && `an expression of the type ${form.type}`;
    const control = h('textarea', {rows: 1, dir: 'auto', placeholder, onkeydown: submitOnEnter},
      String(value ?? ''));
    return {element: labelled(caption, control), read: () => control.value || null};
  }
  default: {
    const control = h('input', {
      type: 'number',
      value: String(value ?? ''),
      step: form.kind === 'real' ? 'any' : 1,
      // A larger integer would be rounded on its way.
      min: form.kind === 'integer' && Number.MIN_SAFE_INTEGER,
      max: form.kind === 'integer' && Number.MAX_SAFE_INTEGER,
      placeholder: form.kind === 'object' && `the position of a ${form.type}`,
    });
    return {element: labelled(caption, control), read: () => control.value ? control.valueAsNumber : null};
  }
  }
}

/**
 * Shift+Enter begins a new line.
 * @param {KeyboardEvent & {target: HTMLTextAreaElement}} event
 */
function submitOnEnter(event) {
  if (event.key === 'Enter' && !event.shiftKey && !event.isComposing) {
    event.preventDefault();
    event.target.form?.requestSubmit();
  }
}

/**
 * @param {string} caption
 * @param {Child[]} children
 */
function group(caption, ...children) {
  return h('fieldset', {}, h('legend', {class: 'caption'}, caption), children);
}

/**
 * @param {Form} form
 * @param {Record<string, unknown>} value
 * @param {string} caption
 * @returns {Field}
 */
function recordField({parts = []}, value, caption) {
  const fields = parts.map(({label, form}) => fieldFor(form, value[label], label));
  const read = () => {
    const entries = parts.map(({label}, at) => [label, fields[at].read()]);
    return entries.some(([, part]) => part !== null) ? Object.fromEntries(entries) : null;
  };
  return {element: group(caption, fields.map(field => field.element)), read};
}

/**
 * @param {Form} form
 * @param {unknown[]} values
 * @param {string} caption
 * @returns {Field}
 */
function sequenceField({parts = []}, values, caption) {
  /** @type {Field[]} */
  const fields = [];
  const list = h('div');
  const add = (/** @type {unknown} */ value) => {
    const field = fieldFor(parts[0].form, value, String(fields.length + 1));
    fields.push(field);
    list.append(field.element);
    return field;
  };
  (values.length > 0 ? values : [null]).forEach(add);
  const read = () => {
    const elements = fields.map(field => field.read()).filter(element => element !== null);
    return elements.length > 0 ? elements : null;
  };
  return {
    element: group(caption, list, button('Add another', () => focusIn(add(null).element), {class: 'quiet'})),
    read,
  };
}

/** @param {Element} element */
export function focusIn(element) {
  const control = element.querySelector('input, textarea, select');
  if (control instanceof HTMLElement) {
    control.focus();
  }
  if (control instanceof HTMLTextAreaElement) {
    control.selectionStart = control.value.length;
  }
}
