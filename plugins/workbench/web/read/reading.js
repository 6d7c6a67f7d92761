// The reading view: the contents, a page with two hierarchies drawn over it, and the inspector.

import {annotating} from '../annotate/annotating.js';
import {counted, fill, h, labelled, menu} from '../dom.js';
import {Hierarchy} from './hierarchy.js';
import {Page} from './page.js';
import {link} from '../visit.js';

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
 * @param {Visit} visit
 * @param {Passage} passage
 */
function contents(visit, {contents: {entries}, page}) {
  const works = menu(visit.corpus.works.map(({id, title}) => [String(id), title]), String(page.work), {
    name: 'work',
    onchange: () => location.assign(link('read', {work: works.value})),
  });
  return h('nav', {'class': 'contents', 'aria-label': 'Contents'}, labelled('Work', works),
    h('ol', {}, entries.map(({begin, end, label, depth}) => h('li', {class: `depth-${Math.min(depth, 3)}`},
      h('a', {
        'href': link('read', {work: page.work, begin}),
        'aria-current': begin < page.end && end > page.begin && 'location',
        'title': label,
        'dir': 'auto',
      }, label)))));
}

/**
 * The menus that choose the two hierarchies, which last for the session, and how they overlap.
 * @param {Visit} visit
 * @param {Page} page
 * @param {Child} tools
 */
function legend(visit, page, tools) {
  const types = visit.corpus.types
    .filter(({name, base, count}) => !base && count > visit.corpus.works.length && name !== visit.corpus.unit)
    .sort((a, b) => b.count - a.count).map(({name}) => name);
  const usual = [...new Set(['LINE', 'SENTENCE', ...types])].filter(type => type in page.passage.objects);
  const remark = h('span', {class: 'faint grow', role: 'status'});
  const manners = /** @type {const} */ (['tint', 'rule']);
  const keys = manners.map(manner => `manuzio.${manner}.${visit.corpus.schema}`);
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
  const menus = manners.map((manner, at) => menu(
    [['', 'nothing'], ...types.map(type => /** @type {[string, string]} */ ([type, visit.noun(type)]))],
    sessionStorage.getItem(keys[at]) ?? usual[at] ?? '',
    {name: manner, onchange: () => {
      sessionStorage.setItem(keys[at], menus[at].value);
      draw();
    }}));
  draw();
  return h('div', {class: 'legend toolbar'},
    labelled('Shade', menus[0]), labelled('Underline', menus[1]), remark, tools);
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showReading(main, visit) {
  if (visit.corpus.works.length === 0) {
    fill(main, h('p', {class: 'faint'}, 'The repository has no text yet.'));
    return;
  }
  const spot = await requestedSpot(visit);
  const passage = await visit.ask('read', {work: spot.work, unit: spot.begin});
  const page = new Page(visit, passage);
  const {tools, panel} = annotating(visit, page, spot);

  const turn = (/** @type {number | null} */ begin, /** @type {string} */ label) =>
    h('a', {href: begin !== null && link('read', {work: spot.work, begin}), hidden: begin === null}, label);
  const navigation = contents(visit, passage);
  fill(main, navigation,
    h('article', {}, legend(visit, page, tools),
      h('div', {class: 'leaf'}, h('h2', {dir: 'auto'}, passage.title), page.element,
        h('nav', {'class': 'pager', 'aria-label': 'Pages'},
          turn(passage.previous, 'Previous page'), turn(passage.next, 'Next page')))),
    panel);

  [...navigation.querySelectorAll('[aria-current]')].pop()?.scrollIntoView({block: 'center'});
  page.element.focus({preventScroll: true});
  page.mark('found', spot);
  if (spot.begin > passage.page.begin) {
    page.wordAt(spot.begin).scrollIntoView({block: spot.end > spot.begin ? 'center' : 'start'});
  }
}
