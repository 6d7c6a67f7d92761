// The form with which the same files are imported again, in another way.

import {form, h, labelled} from '../dom.js';

/** The options of an import that a report may name, each with a caption and an example. */
const OPTIONS = [
  ['language', 'Language', 'Italian'],
  ['encoding', 'Encoding', 'latin1'],
  ['as', 'Format', 'text'],
  ['set', 'Settings', 'text=all'],
];

export class ReadingOptions {
  /**
   * @param {Consignment} consignment
   * @param {(consignment: Consignment) => unknown} send
   */
  constructor({files, request}, send) {
    const given = new Map(Object.entries(request));
    // A table by itself has only an encoding.
    const offered = OPTIONS.filter(([name]) => request.sources.length > 0 || name === 'encoding');
    this.fields = offered.map(([name, , example]) => h('input', {
      name, value: [given.get(name)].flat().join(' '), placeholder: `such as ${example}`,
    }));
    const again = () => {
      const typed = this.fields.map(({name, value}) => [name, value.trim()]);
      const {set = '', ...others} = Object.fromEntries(typed);
      send({files, request: {...request, ...others, set: set.split(' ').filter(Boolean)}});
    };
    this.element = h('details', {}, h('summary', {class: 'caption'}, 'Read the files otherwise'),
      form({class: 'options'}, again,
        offered.map(([, caption], at) => labelled(caption, this.fields[at])),
        h('button', {}, 'Import again')));
  }

  /**
   * What opens the form at the option that a remedy starts with, if the form has it.
   * @param {string} remedy Such as "`--set text=all` takes them". A value in capitals is to be typed.
   */
  offerFor(remedy) {
    const [, name, value] = remedy.match(/^`--(\w+) ([^`]+)`/) ?? [];
    const field = this.fields.find(other => other.name === name);
    return field && (() => {
      this.element.open = true;
      if (!/[A-Z]{2}/.test(value) && !field.value.includes(value)) {
        field.value = name === 'set' ? `${field.value} ${value}`.trim() : value;
      }
      field.focus();
    });
  }
}
