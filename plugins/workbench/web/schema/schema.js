// The schema view.

import {newAttributeForm} from '../annotate/annotation.js';
import {diagram} from './diagram.js';
import {fill, h} from '../dom.js';

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showSchema(main, visit) {
  await visit.reloadCorpus();
  const {corpus} = visit;
  const figure = h('figure');
  const draw = () => fill(figure, diagram(corpus, whole.checked));
  /** @type {HTMLInputElement} */
  const whole = h('input', {type: 'checkbox', onchange: draw});
  draw();
  fill(main, figure, h('aside', {class: 'library stack'},
    h('h2', {}, corpus.schema),
    h('p', {class: 'faint'},
      'A box is a type, with the number of its objects, its attributes and its methods. ' +
      'An arrow leads to a component, and has two heads if there can be many. ' +
      'A hollow arrow leads to a type that inherits.'),
    h('label', {}, whole, ' Also draw types without objects, and arrows that follow from others'),
    visit.mayEdit && [
      h('h2', {class: 'caption'}, 'New attribute'),
      newAttributeForm(visit, corpus.types.map(({name}) => name), draw)]));
  figure.scrollLeft = (figure.scrollWidth - figure.clientWidth) / 2;
}
