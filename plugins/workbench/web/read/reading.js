// The reading view: a work's contents, and beside them a page of its text or the network of its speakers.

import {annotating} from '../annotate/annotating.js';
import {directionsOn} from './directions.js';
import {button, counted, dropdown, fill, h, labelled, menu, reporting, switcher, tick} from '../dom.js';
import {Hierarchy} from './hierarchy.js';
import {Page} from './page.js';
import {programNote} from '../program.js';
import {typesWith} from './programs.js';
import {showSpeakers} from './speakers.js';
import {offerTrees} from './trees.js';
import {showVariants, variantsOn} from './variants.js';
import {link} from '../visit.js';

/** The parameters of an address that hold only for one page. */
const OF_ONE_PAGE = {begin: '', end: '', trees: '', speaker: '', tab: ''};

/**
 * The place that the address names. A line of a concordance that is only text has to be looked for.
 * @param {Visit} visit
 * @returns {Promise<Spot>}
 */
async function requestedSpot(visit) {
  if (visit.get('hit')) {
    const texts = ['place', 'left', 'hit', 'right'];
    const {at} = await visit.ask('locate', Object.fromEntries(texts.map(name => [name, visit.get(name)])));
    visit.remember({...at, ...Object.fromEntries(texts.map(name => [name, '']))});
  }
  const [work, begin, end] = ['work', 'begin', 'end'].map(name => Number(visit.get(name)));
  return {work: work || visit.corpus.works[0].id, begin, end};
}

/**
 * The address of another page, shown in the same way as this one.
 * @param {Visit} visit
 * @param {Record<string, string | number>} place
 */
function addressOf(visit, place) {
  return link('read', {...Object.fromEntries(visit.parameters), ...OF_ONE_PAGE, ...place});
}

/**
 * @param {Visit} visit
 * @param {{work: number, begin: number}} place
 * @param {string} label
 * @param {import('../dom.js').Attributes} attributes
 */
function pageLink(visit, place, label, attributes = {}) {
  // The way of showing may have changed since the link was made.
  const renew = () => anchor.setAttribute('href', addressOf(visit, place));
  /** @type {HTMLElement} */
  const anchor = h('a', {...attributes, onfocus: renew, onclick: renew}, label);
  renew();
  return anchor;
}

/**
 * @param {Visit} visit
 * @param {Passage} passage
 */
function contents(visit, {contents: {entries}, page}) {
  const works = menu(visit.corpus.works.map(({id, title}) => [String(id), title]), String(page.work), {
    name: 'work',
    onchange: () => location.assign(addressOf(visit, {work: works.value, tab: visit.get('tab')})),
  });
  return h('nav', {'class': 'contents', 'aria-label': 'Contents'}, labelled('Work', works),
    h('ol', {}, entries.map(({begin, end, label, depth}) => h('li', {class: `depth-${Math.min(depth, 3)}`},
      pageLink(visit, {work: page.work, begin}, label, {
        'aria-current': !visit.get('tab') && begin < page.end && end > page.begin && 'location',
        'title': label,
        'dir': 'auto',
      })))));
}

/**
 * For a screen that has no room for the contents beside the text.
 * @param {HTMLElement} navigation
 */
function contentsButton(navigation) {
  const show = (/** @type {boolean} */ shown) => {
    toggle.setAttribute('aria-expanded', String(navigation.classList.toggle('asked-for', shown)));
    [...navigation.querySelectorAll('[aria-current]')].pop()?.scrollIntoView({block: 'center'});
  };
  /** @type {HTMLElement} */
  const toggle = button('Contents', () => show(!navigation.matches('.asked-for')), {class: 'quiet browse'});
  navigation.querySelector('ol')?.addEventListener('click', () => show(false));
  show(false);
  return toggle;
}

/**
 * The menus that choose two hierarchies to draw over the text, and a remark on how they overlap.
 * @param {Visit} visit
 * @param {Page} page
 */
function hierarchies(visit, page) {
  const types = visit.corpus.types
    .filter(({name, base, count}) => !base && count > visit.corpus.works.length && name !== visit.corpus.unit)
    .sort((a, b) => b.count - a.count).map(({name}) => name);
  const remark = h('span', {class: 'faint remark', role: 'status'});
  const manners = /** @type {const} */ (['tint', 'rule']);
  const draw = () => {
    const [tinted, ruled] = menus.map((choice, at) => {
      const hierarchy = new Hierarchy(page.passage, choice.value);
      page.draw(manners[at], hierarchy);
      return hierarchy;
    });
    const [first, second] = menus.map(choice => choice.value);
    const count = ruled.countOverlaps(tinted);
    fill(remark, first && second && `${counted(count, visit.noun(second, 1), visit.noun(second))} ` +
      `${count === 1 ? 'cuts' : 'cut'} across ${visit.noun(first)}`);
  };
  const menus = ['shade', 'underline'].map((name, at) => menu(
    [['', 'nothing'], ...types.map(type => /** @type {[string, string]} */ ([type, visit.noun(type)]))],
    visit.get(name),
    {name, onchange: () => {
      visit.remember({[name]: menus[at].value});
      draw();
    }}));
  draw();
  return {remark, menus: [labelled('Shade', menus[0]), labelled('Underline', menus[1])]};
}

/**
 * @param {Visit} visit
 * @param {Page} page
 */
function variantsTick(visit, page) {
  const isShown = () => !page.element.classList.toggle('without-variants', visit.get('variants') === 'off');
  return tick('Variant readings', {name: 'variants', checked: isShown(), onchange: ({target}) => {
    visit.remember({variants: target.checked ? '' : 'off'});
    isShown();
  }});
}

/**
 * @param {Visit} visit
 * @param {Passage} passage
 * @param {Spot} spot
 * @param {{legend: HTMLElement, leaf: HTMLElement, main: HTMLElement}} places
 */
async function showText(visit, passage, spot, {legend, leaf, main}) {
  // The words are worth reading even if these cannot be had.
  const notices = h('div');
  const without = (/** @type {unknown} */ error) => reporting(notices, () => Promise.reject(error));
  const [staging, apparatus] = await Promise.all(
    [directionsOn(visit, passage).catch(without), variantsOn(visit, passage).catch(without)]);
  if (visit.ending.signal.aborted) {
    return;
  }
  const page = new Page(visit, passage, staging?.directions ?? []);
  showVariants(page, apparatus?.entries ?? []);
  const {tools, shown, panel} = annotating(visit, page, spot);
  const {remark, menus} = hierarchies(visit, page);
  const turn = (/** @type {number | null} */ begin, /** @type {string} */ label) =>
    begin !== null && pageLink(visit, {work: spot.work, begin}, label);

  fill(legend, ...legend.children, remark, tools,
    dropdown('Show', shown, apparatus?.source && variantsTick(visit, page), menus));
  fill(leaf, ...leaf.children, notices, page.element,
    h('nav', {'class': 'pager', 'aria-label': 'Pages'},
      turn(passage.previous, 'Previous page'), turn(passage.next, 'Next page')),
    h('footer', {},
      staging?.source && programNote(visit, staging.source, 'The stage directions, in Manuzio'),
      apparatus?.source && programNote(visit, apparatus.source, 'The variant readings, in Manuzio')));
  main.append(panel);
  // A panel that opens must not cover or push away the words that it is about.
  new ResizeObserver(() => leaf.querySelector('.chosen')?.scrollIntoView({block: 'nearest'})).observe(leaf);

  page.element.focus({preventScroll: true});
  page.mark('found', spot);
  await offerTrees(visit, page);
  if (spot.begin > passage.page.begin) {
    page.wordAt(spot.begin).scrollIntoView({block: spot.end > spot.begin ? 'center' : 'start'});
  } else {
    leaf.querySelector('.tree:not([hidden])')?.scrollIntoView({block: 'nearest'});
  }
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showReading(main, visit) {
  const spot = await requestedSpot(visit);
  const passage = await visit.ask('read', {work: spot.work, unit: spot.begin});
  const hasSpeakers = typesWith(visit, 'speaker').some(type => passage.types.includes(type));
  const tab = hasSpeakers && visit.get('tab') === 'speakers' ? 'speakers' : '';
  const tabs = hasSpeakers && switcher('Show as', [['', 'Text'], ['speakers', 'Speakers']], tab,
    chosen => location.assign(addressOf(visit, {work: spot.work, begin: spot.begin, tab: chosen})));
  const navigation = contents(visit, passage);
  const legend = h('div', {class: 'legend toolbar'});
  const leaf = h('div', {class: 'leaf'}, h('h2', {dir: 'auto'}, passage.title));
  fill(main, navigation, h('article', {}, legend, leaf));
  fill(legend, contentsButton(navigation), tabs, h('span', {class: 'grow'}));
  if (tab) {
    const cast = leaf.appendChild(h('section', {class: 'cast'}));
    await reporting(cast, () => showSpeakers(cast, visit, spot.work));
  } else {
    await showText(visit, passage, spot, {legend, leaf, main});
  }
}
