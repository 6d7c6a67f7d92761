// What each tab of the search view makes of a question: a program, the way to show its result, and the few
// choices that it offers.

import {counted, figure, h, labelled, menu} from '../dom.js';
import {whyNothing} from './nothing.js';
import {decimal} from '../results/tables.js';

/** @typedef {import('./question.js').Question} Question */
/** @typedef {import('../results/results.js').Presentation} Presentation */

/**
 * @typedef {object} Study
 * @property {string} [source] Without one, there is only the advice.
 * @property {Presentation} [presentation]
 * @property {Child} [advice]
 */

/** The choices of one tab. Each is a parameter of the address, and has a control. */
export class Choices {
  /**
   * @param {Visit} visit
   * @param {(changes: Record<string, string>) => unknown} change
   */
  constructor(visit, change) {
    this.visit = visit;
    this.change = change;
    /** @type {Child[]} */
    this.controls = [];
  }

  /**
   * Adds a menu, unless there is nothing to choose, and gives its value.
   * @param {string} name
   * @param {string} caption
   * @param {[string, string][]} options Values and labels.
   * @param {string} usual
   */
  among(name, caption, options, usual = options[0][0]) {
    const given = this.visit.get(name);
    const chosen = options.some(([value]) => value === given) && given ? given : usual;
    const control = menu(options, chosen, {name, onchange: () => this.change({[name]: control.value})});
    this.controls.push(options.length > 1 && labelled(caption, control));
    return chosen;
  }

  /**
   * @param {string} name
   * @param {string} caption
   * @param {number[]} numbers
   * @param {number} usual
   */
  number(name, caption, numbers, usual) {
    return Number(this.among(name, caption, numbers.map(each => [`${each}`, `${each}`]), `${usual}`));
  }

  /**
   * @param {Question} question
   * @param {string} caption
   */
  likeness(question, caption) {
    const chosen = this.among('as', caption, question.likenesses.map(({key, label}) => [key, label]));
    return question.likeness(chosen);
  }
}

/**
 * The heading of some hits, with their rate in what was searched.
 * @param {Question} question
 * @returns {Presentation['remark']}
 */
function rateOf(question) {
  const {visit, visit: {corpus: {unit}}} = question;
  return async signal => {
    const size = await question.size(signal);
    return ({total}) => {
      const rate = decimal(10000 * total / size);
      return size > 0 && `${rate} in 10,000 ${visit.noun(unit)}, of ${figure(size)} searched`;
    };
  };
}

/**
 * @param {Question} question
 * @param {Choices} choices
 * @returns {Study}
 */
export function concordanceOf(question, choices) {
  const sizes = ['20', '50', '100', '200', '500', '1000'];
  const size = choices.among('sample', 'Show',
    [['', 'all the hits'], ...sizes.map(n => /** @type {[string, string]} */ ([n, `${n} at random`]))]);
  /** @type {Presentation} */
  const presentation = {
    name: 'concordance', tabs: ['rows'], nothing: signal => whyNothing(question, signal),
    marked: question.only.flatMap(written => question.refinement(written).neighbour ?? []),
  };
  if (!size) {
    const source = question.scope.declarations + question.hits;
    return {source, presentation: {...presentation, remark: rateOf(question)}};
  }
  const seed = Math.abs(parseInt(choices.visit.get('seed'))) || 1;
  choices.controls.push(h('button',
    {type: 'button', name: 'seed', class: 'quiet', onclick: () => choices.change({seed: String(seed + 1)})},
    'Draw again'));
  /** @type {Presentation['remark']} */
  const remark = async signal => {
    const all = await question.count(`${question.declarations}size of hits`, signal);
    return () => `drawn at random from ${figure(all)}`;
  };
  return {
    source: `${question.declarations}sample(hits, min of [${size}, size of hits], ${seed})`,
    presentation: {...presentation, name: 'sample', remark},
  };
}

/**
 * @param {Question} question
 * @returns {Study}
 */
export function dispersionOf(question) {
  return {
    source: question.scope.declarations + question.hits,
    presentation: {
      name: 'dispersion', tabs: ['dispersion'], remark: rateOf(question),
      note: 'Each strip is a work from its beginning to its end. A mark leads to its hits.',
      nothing: signal => whyNothing(question, signal),
    },
  };
}

/**
 * The objects that a search is narrowed to.
 * @param {Question} question
 * @returns {Study}
 */
export function passagesOf(question) {
  const {visit, visit: {corpus: {unit}}, scope} = question;
  return {
    source: scope.declarations + scope.text,
    presentation: {
      name: 'passages', tabs: ['rows'],
      remark: signal =>
        question.size(signal).then(size => () => counted(size, visit.noun(unit, 1), visit.noun(unit))),
      nothing: signal => whyNothing(question, signal),
    },
  };
}
