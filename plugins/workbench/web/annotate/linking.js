// Linking: select a passage, and then point at another, on any page of any work.

import {declare} from './annotation.js';
import {assign} from './assigning.js';
import {button, fill, form, h, labelled, menu, reporting} from '../dom.js';
import {programNote} from '../program.js';
import {isSameAttribute} from './tag_sets.js';
import {inWords} from '../results/wording.js';
import {captionOf, cited, declaration, identifier} from './wording.js';

/**
 * The link that has been begun. It outlasts the page.
 * @type {{kind: AttributeName, at: Spot, text: string} | null}
 */
let begun = null;

/**
 * The attributes whose values are textual objects, with those between passages first.
 * @param {Visit} visit
 * @returns {AttributeName[]}
 */
function kindsOfLink({corpus}) {
  return corpus.types.filter(({count, plural}) => count > 0 && plural)
    .flatMap(({name: type, attributes}) => attributes.filter(({form: {points_at}}) => points_at)
      .map(({name, plural}) => ({type, attribute: name, plural})))
    .sort((a, b) => Number(b.plural) - Number(a.plural));
}

export class Linking {
  /** @param {import('./panel.js').Panel} panel */
  constructor(panel) {
    this.panel = panel;
    this.visit = panel.visit;
    this.element = h('div', {class: 'stack'});
  }

  get isPointing() {
    return begun !== null;
  }

  stop() {
    begun = null;
    this.panel.page.mark('linking', null);
  }

  show() {
    const {page, selecting} = this.panel;
    page.mark('linking', begun && selecting.isOnPage(begun.at) ? begun.at : null);
    fill(this.element, begun ? this.pointing(begun) : this.beginning());
  }

  enter() {
    this.element.querySelector('form')?.requestSubmit();
  }

  /** The choice of a kind of link. An editor can name a new one. */
  beginning() {
    const {visit, panel} = this;
    const {choices, selecting} = panel;
    const kinds = kindsOfLink(visit);
    if (kinds.length === 0 && !visit.mayEdit) {
      return h('p', {class: 'faint'}, 'There is no kind of link yet. An editor can add one.');
    }
    // A reference that came with the texts, such as a word's head, is changed only on purpose.
    const wanted = choices.get('link') ?? kinds.find(({plural}) => plural || !visit.mayEdit) ?? {};
    const kind = kinds.find(other => isSameAttribute(other, wanted)) ?? (visit.mayEdit ? null : kinds[0]);
    const onchange = () => {
      choices.set('link', kinds[choice.selectedIndex] ?? {});
      this.show();
    };
    const options = [...kinds.map(other => captionOf(visit, other)), ...visit.mayEdit ? ['a new kind…'] : []];
    const choice = menu(options.map((label, at) => [String(at), label]),
      String(kind ? kinds.indexOf(kind) : kinds.length), {name: 'link', onchange});

    const valueType = visit.type(visit.corpus.unit).plural;
    const named = () => ({type: visit.corpus.unit, attribute: identifier(name.value), plural: true});
    const program = h('div');
    const showProgram = () => fill(program, !kind && programNote(visit, declaration(named(), valueType)));
    const oninput = () => {
      choices.set('new link', name.value);
      showProgram();
    };
    const name =
      h('input', {name: 'kind', required: true, value: choices.get('new link') ?? 'refers to', oninput});
    showProgram();

    const outcome = h('div');
    const begin = () => reporting(outcome, async () => {
      const at = selecting.spot;
      if (!at) {
        return;
      }
      if (!kind) {
        await declare(visit, named(), valueType);
        choices.set('new link', '');
      }
      begun = {kind: kind ?? named(), at, text: cited(selecting.textOf(at))};
      choices.set('link', begun.kind);
      panel.select(null);
      panel.returnToText();
    });
    return form({class: 'stack'}, begin,
      kinds.length > 0 && labelled('Kind of link', choice),
      !kind && labelled('A name for this kind of link', name),
      h('button', {class: 'primary', disabled: !selecting.spot}, 'Point at the other passage'),
      outcome, program);
  }

  /** @param {NonNullable<typeof begun>} first */
  pointing({kind, at, text}) {
    const {visit, panel} = this;
    const value = panel.selecting.spot;
    const cancel = () => {
      this.stop();
      panel.show();
    };
    const finish = async () => {
      if (!value) {
        return;
      }
      const words = `Linked ${text} to ${cited(panel.selecting.textOf(value))}.`;
      if (await assign(visit, {...kind, at, value}, () => words, at)) {
        cancel();
        panel.returnToText();
      }
    };
    return form({class: 'stack'}, finish,
      h('p', {}, h('bdi', {class: 'linking'}, text), ' ',
        h('span', {class: 'caption'}, inWords(kind.attribute)), ' → ',
        value ? h('bdi', {}, cited(panel.selecting.textOf(value))) : '…'),
      !value && h('p', {class: 'faint'},
        'Now select the other passage. You can turn the page, open another work, or search for it.'),
      h('div', {class: 'toolbar'}, h('button', {class: 'primary', disabled: !value}, 'Link the two'),
        button('Cancel', cancel, {class: 'quiet'})));
  }
}
