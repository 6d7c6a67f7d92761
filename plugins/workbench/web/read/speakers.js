// A play's speakers: the network of those who share scenes, and a table of their parts.

import {button, counted, dropdown, figure, fill, h, table} from '../dom.js';
import {drawNetwork} from './graph.js';
import {textMeasure} from './lettering.js';
import {programNote} from '../program.js';
import {CastPrograms, recordsOf} from './programs.js';
import {savePicture, saveTable} from '../results/saving.js';
import {link} from '../visit.js';

/** Editions write a sex as a word, a letter, or a code of ISO 5218. */
const SEXES = [
  {label: 'women', colour: '#b5402f', written: /^(f|female|2)$/i},
  {label: 'men', colour: '#3d6584', written: /^(m|male|1)$/i},
  {label: 'others, or not stated', colour: '#9c9482', written: /^/},
];
const HEADINGS = ['Speaker', 'Words', 'Speeches', 'Partners', 'Betweenness'];
/** A more exact way to know the speakers is taken if it knows this share of what the fullest does. */
const ENOUGH = .9;

/**
 * @param {Visit} visit
 * @param {number} work
 */
async function castOf(visit, work) {
  const programs = new CastPrograms(visit, work);
  const [known] = /** @type {Record<string, number>[]} */ (await recordsOf(visit, programs.coverage()));
  const most = Math.max(...programs.castings.map(({attribute}) => known[attribute]));
  const casting = programs.castings.find(({attribute}) => known[attribute] >= ENOUGH * most);
  if (!casting || most === 0) {
    return null;
  }
  const sources = programs.by(casting);
  const [speakers, ties] = /** @type {[Speaker[], Tie[]]} */ (
    await Promise.all([recordsOf(visit, sources.speakers), recordsOf(visit, sources.ties)]));
  speakers.forEach(speaker => speaker.name = (speaker.name || speaker.id).replace(/^#/, ''));
  const sexOf = (/** @type {Speaker} */ {sex}) =>
    SEXES.find(({written}) => written.test(sex ?? '')) ?? SEXES[2];
  const sexes = SEXES.filter(sex => speakers.some(speaker => sexOf(speaker) === sex));
  const isTold = sexes[0] !== SEXES[2];
  return {
    sources,
    speakers,
    ties,
    unknown: known.all - known[casting.attribute],
    sexes: isTold ? sexes : [],
    colourOf: (/** @type {Speaker} */ speaker) => (isTold ? sexOf(speaker) : SEXES[1]).colour,
  };
}

/** @typedef {NonNullable<Awaited<ReturnType<typeof castOf>>>} Cast */

/**
 * What the drawing means.
 * @param {Cast} cast
 */
function key({sexes, unknown}) {
  const swatch = (/** @type {string} */ colour) => {
    const disc = h('span', {class: 'swatch'});
    disc.style.background = colour;
    return disc;
  };
  return ['A line joins two who speak in the same scene, and is thicker for more scenes. ',
    'The more words one speaks, the larger the disc. ',
    unknown > 0 && `Left out: ${counted(unknown, 'speech', 'speeches')} by no known speaker. `,
    sexes.map(({label, colour}) => h('span', {class: 'sex'}, swatch(colour), label))];
}

/**
 * @param {Cast} cast
 * @param {Speaker} speaker
 */
function partnersOf({speakers, ties}, {id, name}) {
  const partners = ties.filter(({a, b}) => a === id || b === id).sort((x, y) => y.weight - x.weight)
    .map(({a, b, weight}, at) => [at > 0 && ', ',
      h('bdi', {}, speakers.find(other => other.id === (a === id ? b : a))?.name), `\u00a0(${weight})`]);
  return [h('strong', {dir: 'auto'}, name),
    partners.length > 0 ? [' shares scenes with ', partners, '.'] : ' shares no scene.'];
}

/**
 * @param {HTMLElement} place In the document, so that its width is known.
 * @param {Visit} visit
 * @param {number} work
 */
export async function showSpeakers(place, visit, work) {
  fill(place, h('p', {class: 'working', role: 'status'}, 'Working…'));
  const [cast, measure] = await Promise.all([castOf(visit, work), textMeasure()]);
  if (!cast) {
    fill(place, h('p', {class: 'faint'}, 'This work does not say who speaks.'));
    return;
  }
  const {speakers, ties, sources} = cast;
  const caption = h('figcaption', {'class': 'faint', 'aria-live': 'polite'});
  const choose = (/** @type {Speaker | null} */ speaker) => {
    visit.remember({speaker: speaker?.id ?? ''});
    bringOut(speaker);
    fill(caption, speaker ? partnersOf(cast, speaker) : key(cast));
  };
  const {picture, bringOut} = drawNetwork(cast, place.clientWidth, measure, choose);
  const rows = speakers.map(speaker => [
    button(speaker.name, () => {
      choose(speaker);
      picture.scrollIntoView({block: 'nearest'});
    }, {class: 'quiet', dir: 'auto'}),
    figure(speaker.words),
    h('a', {href: link('query', {source: sources.speechesOf(speaker.id), composed: 1})},
      figure(speaker.speeches)),
    figure(speaker.partners), speaker.betweenness.toFixed(3)]);

  const title = visit.titleOf(work);
  const quiet = {class: 'quiet'};
  fill(place,
    h('div', {class: 'toolbar ruled'},
      h('h3', {class: 'grow', role: 'status'},
        `${counted(speakers.length, 'speaker')}, ${counted(ties.length, 'tie')}`),
      dropdown('Save',
        button('The picture', () => savePicture(`${title} network`, picture), quiet),
        button('The table', () => saveTable(`${title} speakers`, [...HEADINGS, 'Id'], speakers.map(each =>
          [each.name, each.words, each.speeches, each.partners, each.betweenness, each.id])), quiet),
        button('The ties, for Gephi', () => saveTable(`${title} ties`, ['Source', 'Target', 'Weight', 'Type'],
          ties.map(({a, b, weight}) => [a, b, weight, 'Undirected'])), quiet))),
    h('figure', {}, picture, caption), programNote(visit, sources.speakers),
    table(HEADINGS, rows, HEADINGS.map((_, at) => at > 0)),
    h('p', {class: 'faint'}, 'Betweenness is high for those through whom the others are connected.'));
  choose(speakers.find(({id}) => id === visit.get('speaker')) ?? null);
}
