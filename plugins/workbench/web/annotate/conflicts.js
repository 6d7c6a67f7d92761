// Settling what layers disagree on, one case at a time and in its context.

import {isTyping, makeChange, watchChanges} from './changes.js';
import {button, counted, directionOf, figure, fill, form, h, reporting, switcher, tick} from '../dom.js';
import {fieldFor} from './fields.js';
import {draftsOf} from './memory.js';
import {commandNote, programNote} from '../program.js';
import {sections} from './sections.js';
import {swatch, TagSets} from './tag_sets.js';
import {link} from '../visit.js';
import {inWords} from '../results/wording.js';
import {cited, commandOn} from './wording.js';

/** @type {[Disagreement, string][]} */
const KINDS = [['conflicts', 'They differ'], ['gaps', 'Not all have annotated'], ['settled', 'Settled']];
const LINES_AROUND = 3;

/**
 * @param {string[]} layers
 * @param {string} [layer] The one that takes the decisions, if not the present one.
 */
export function conflictsLink(layers, layer) {
  return link('conflicts', {between: layers.map(encodeURIComponent).join(), ...layer && {layer}});
}

/** @param {NonNullable<Case['context']>} context */
function passage({left, hit, right}) {
  const lines = (/** @type {string} */ text) => text.split(/\s*\n\s*/);
  return h('blockquote', {class: 'context', dir: directionOf(left + hit + right)},
    lines(left).slice(-LINES_AROUND - 1).join('\n'), h('mark', {}, lines(hit).join('\n')),
    lines(right).slice(0, LINES_AROUND + 1).join('\n'));
}

class Settling {
  /**
   * @param {Visit} visit
   * @param {TagSets} sets
   * @param {string[]} layers
   */
  constructor(visit, sets, layers) {
    this.visit = visit;
    this.sets = sets;
    this.layers = layers;
    this.nextRequest = visit.relay();
    this.body = h('div');
    this.program = h('div');
    this.element = h('div', {class: 'settling'}, this.body, this.program,
      commandNote(commandOn(visit, 'layers', layers.length === 2 ? 'diff' : 'agree', ...layers)));
    /** @type {Map<string, HTMLButtonElement>} The buttons of the case that is shown, by their keys. */
    this.keys = new Map();
    document.addEventListener('keydown', event => {
      if (!isTyping(event) && !event.ctrlKey && !event.metaKey && !event.altKey && !event.repeat) {
        this.keys.get(event.key)?.click();
      }
    }, {signal: visit.ending.signal});
    watchChanges(visit, ({program}, stands) => {
      fill(this.program, stands && program && programNote(visit, program, 'The last decision, in Manuzio'));
      this.show();
    });
  }

  /** @param {Record<string, string | number>} changes To the address. */
  show(changes = {}) {
    const {visit, layers} = this;
    visit.remember(changes);
    this.keys.clear();
    return reporting(this.body, async () => {
      const [kind] = KINDS.find(([name]) => name === visit.get('kind')) ?? KINDS[0];
      const request = {layers, kind, offset: Math.max(0, parseInt(visit.get('case')) || 0)};
      const {counts, offset, case: found} = await visit.ask('conflicts', request, this.nextRequest());
      const kinds = KINDS.map(([name, label]) =>
        /** @type {[string, string]} */ ([name, `${label} (${figure(counts[name])})`]));
      const step = (/** @type {string} */ key, /** @type {string} */ label, /** @type {number} */ to) =>
        this.keyed(key, button(label, () => this.show({case: to || ''}),
          {class: 'quiet', disabled: to < 0 || to >= counts[kind]}));
      fill(this.body,
        h('div', {class: 'toolbar ruled'},
          switcher('Cases', kinds, kind, chosen => this.show({kind: chosen, case: ''})),
          h('span', {class: 'grow'}),
          found && h('nav', {'class': 'toolbar', 'aria-label': 'Cases'},
            step('ArrowLeft', 'Previous', offset - 1),
            h('span', {class: 'faint', role: 'status'}, `${figure(offset + 1)} of ${figure(counts[kind])}`),
            step('ArrowRight', 'Next', offset + 1))),
        found ? this.card(found) : this.ending(counts));
    });
  }

  /**
   * @param {string} key
   * @param {HTMLButtonElement} control
   */
  keyed(key, control) {
    this.keys.set(key, control);
    return control;
  }

  /**
   * @param {Case} found
   * @param {{as_in: string} | {value: unknown}} choice
   */
  async decide({subject, context}, choice) {
    const {visit} = this;
    // A second press must not fall on the same case while the next is on its way.
    this.body.toggleAttribute('inert', true);
    const keys = this.keys;
    this.keys = new Map();
    let isMade = false;
    await makeChange(async () => {
      const {change, value, program} = await visit.ask('settle', {subject, ...choice}, null);
      isMade = true;
      return {change, program, words: `Settled ${cited(context?.hit ?? '')}: ${value ?? 'no annotation'}.`};
    });
    this.keys = isMade ? this.keys : keys;
    this.body.toggleAttribute('inert', false);
    return isMade;
  }

  /**
   * A button for each value that was given, and one for none.
   * @param {Case} found
   */
  options(found) {
    const {subject, sides, decision} = found;
    const values = [...new Set(sides.flatMap(({entry}) => entry?.value ?? []))];
    return [...values, null].map((value, index) => {
      const holders = sides.filter(({entry}) => (entry?.value ?? null) === value);
      const key = value === null ? '0' : String(index + 1);
      return this.keyed(key, h('button', {
        'type': 'button',
        'disabled': !this.visit.mayEdit,
        'aria-pressed': decision !== null && String(decision.value === value),
        'onclick': () => this.decide(found, value === null ? {value} : {as_in: holders[0].layer}),
      },
      h('span', {class: 'grow'},
        value === null
          ? h('em', {}, 'no annotation')
          : [swatch(this.sets.colourOf(subject, value)), h('bdi', {}, value)],
        holders.map(({layer, entry, near}) => h('small', {}, h('bdi', {}, layer),
          entry && entry.user !== layer && [', by ', h('bdi', {}, entry.user)],
          !entry && near.map(other =>
            [' has ', h('bdi', {}, cited(other.text)), ' as ', h('bdi', {}, other.value)])))),
      this.visit.mayEdit && h('kbd', {}, key)));
    });
  }

  /**
   * The form for a value that no layer has given.
   * @param {Case} found
   */
  otherValue(found) {
    const {visit} = this;
    const {type, attribute, plural} = found.subject;
    const declared = visit.attributesOf(type)
      .find(other => other.name === attribute && other.plural === plural);
    if (!declared || !visit.mayEdit) {
      return null;
    }
    const drafts = draftsOf(visit);
    const key = JSON.stringify([visit.layer, found.subject]);
    const field = fieldFor(declared.form, drafts.get(key)?.value, inWords(attribute));
    const oninput = () => drafts.set(key, {type, attribute, plural, layer: visit.layer, value: field.read()});
    const settle = async () => {
      if (field.read() !== null && await this.decide(found, {value: field.read()})) {
        drafts.set(key, undefined);
      }
    };
    return h('details', {open: Boolean(drafts.get(key)?.value)}, h('summary', {}, 'Something else'),
      form({class: 'stack', oninput}, settle, field.element, h('button', {}, 'Settle it so')));
  }

  /** @param {Case} found */
  card(found) {
    const {visit} = this;
    const {subject, at, place, context, standing, decision} = found;
    return h('div', {class: 'case'},
      h('div', {class: 'stack'},
        at && h('p', {class: 'faint'}, h('cite', {dir: 'auto'}, visit.titleOf(at.work)), place && ', ',
          h('bdi', {}, place)),
        context ? passage(context) : h('p', {}, 'The whole collection'),
        at && h('p', {}, h('a', {href: link('read', {...at})}, 'Read on in the text'))),
      h('div', {class: 'stack'},
        h('h3', {class: 'caption'},
          subject.attribute === 'mark' ? visit.noun(subject.type, 1) : inWords(subject.attribute)),
        h('div', {class: 'tags options'}, this.options(found)),
        decision && h('p', {class: 'faint'}, h('bdi', {}, decision.user), ' settled it: ',
          h('bdi', {}, decision.value ?? 'no annotation')),
        !decision && standing !== null &&
          h('p', {class: 'faint'}, h('bdi', {}, visit.layer), ' now has ', h('bdi', {}, standing), '.'),
        this.otherValue(found)));
  }

  /** @param {Answers['conflicts']['counts']} counts */
  ending({conflicts, gaps, agreed}) {
    const {visit} = this;
    const sources = this.layers.filter(layer => layer !== visit.layer);
    const bringRest = async () => {
      for (const from of sources) {
        await makeChange(async () => {
          const {change, copied} = await visit.ask('merge', {from, into: visit.layer, prefer: 'into'}, null);
          const words = `${counted(copied, 'annotation')} of ${from} copied into ${visit.layer}.`;
          return change === null ? null : {change, words};
        });
      }
      location.assign(link('annotations', {in: visit.layer}));
    };
    return h('div', {class: 'stack'},
      h('h2', {role: 'status'}, conflicts === 0 ? 'No conflict is left.' : 'There is no such case.'),
      visit.mayEdit && conflicts === 0 && [
        h('p', {class: 'faint'}, `They agree in ${counted(agreed, 'case')}`,
          gaps > 0 && `, and in ${figure(gaps)} not all have annotated`,
          `. A merge copies into ${visit.layer} all that it lacks, and replaces nothing.`),
        button(`Merge the rest into ${visit.layer}`, bringRest, {class: 'primary'})]);
  }
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showConflicts(main, visit) {
  const [{layers: known, blind}, sets] = await Promise.all([visit.ask('layers'), new TagSets(visit).load()]);
  const names = known.map(({name}) => name);
  const others = names.filter(name => name !== visit.layer && name !== 'main');
  const named = visit.get('between').split(',');
  const layers = visit.get('between')
    ? names.filter(name => named.includes(encodeURIComponent(name)))
    : (others.length > 1 ? others : names);
  if (names.length < 2) {
    fill(main, sections(visit), h('p', {class: 'faint'}, blind && visit.person.role !== 'editor'
      ? 'Annotators are working blind, so the layers of others are hidden.'
      : 'There is only one layer, so nothing can conflict.'));
    return;
  }
  const toggle = (/** @type {string} */ layer) =>
    location.assign(conflictsLink(names.filter(name => layers.includes(name) !== (name === layer))));
  const settling = new Settling(visit, sets, layers);
  fill(main, sections(visit),
    h('div', {class: 'toolbar between'}, h('span', {class: 'caption'}, 'Between'),
      names.map(name => tick(name, {checked: layers.includes(name), onchange: () => toggle(name)})),
      h('span', {class: 'grow'}),
      visit.mayEdit && h('span', {class: 'faint'}, 'Decisions go into ', h('bdi', {}, visit.layer), '.')),
    settling.element);
  await settling.show({between: layers.map(encodeURIComponent).join()});
}
