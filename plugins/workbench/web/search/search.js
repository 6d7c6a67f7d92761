// The search view: a box, a line that narrows the corpus, and tabs that count what is found.

import {counted, fill, form, h, labelled, menu, prose, reporting, switcher} from '../dom.js';
import {facetsOf} from './facets.js';
import {groupsOf} from './groups.js';
import {collocatesOf, keywordsOf, wordListOf} from './lists.js';
import {narrowingLine} from './narrowing.js';
import {MATCHES} from './patterns.js';
import {programNote} from '../program.js';
import {Question} from './question.js';
import {ResultPane} from '../results/results.js';
import {Choices, concordanceOf, dispersionOf, passagesOf} from './studies.js';
import {link} from '../visit.js';

/** @typedef {import('./studies.js').Study} Study */

/**
 * @typedef {object} Tab
 * @property {string} name The parameter `show`.
 * @property {string} label
 * @property {(question: Question) => boolean} fits
 * @property {(question: Question, choices: Choices, subcorpora: SavedQuery[]) => Study} study
 * @property {boolean} [ignoresWords] It is about all the words of the scope.
 */

/** @type {Tab[]} The first that fits is the usual one. */
const TABS = [
  {name: '', label: 'Concordance', fits: ({seeks}) => seeks, study: concordanceOf},
  {name: 'groups', label: 'Groups', fits: ({seeks}) => seeks, study: groupsOf},
  {name: 'dispersion', label: 'Dispersion', fits: ({seeks}) => seeks, study: dispersionOf},
  {name: 'collocates', label: 'Collocates', fits: ({seeks}) => seeks, study: collocatesOf},
  {name: '', label: 'Texts', fits: ({seeks}) => !seeks,
    study: question => question.scope.type ? passagesOf(question) : {advice: shelf(question.visit)}},
  {name: 'list', label: 'Word list', fits: () => true, study: wordListOf, ignoresWords: true},
  {name: 'keywords', label: 'Keywords', fits: () => true, study: keywordsOf, ignoresWords: true},
];

/** The parameters that mean something else under each tab. */
const FRESH_TAB = {tab: '', order: '', measure: '', sort: ''};

/** @type {Record<string, string>} The first release's addresses name two tabs otherwise. */
const FORMER_TABS = {distribution: 'groups', collocates: 'collocates'};

/** @param {Visit} visit */
function shelf(visit) {
  const {works, unit} = visit.corpus;
  const size = (/** @type {number} */ count) => counted(count, visit.noun(unit, 1), visit.noun(unit));
  return h('section', {class: 'shelf'},
    h('h2', {}, `${counted(works.length, 'work')}, ${size(visit.type(unit).count)}`),
    h('ul', {}, works.map(work => h('li', {},
      h('a', {href: link('read', {work: work.id}), dir: 'auto'}, work.title),
      h('span', {class: 'faint'}, size(work.units))))));
}

class SearchView {
  /** @param {Visit} visit */
  constructor(visit) {
    this.visit = visit;
    this.facets = facetsOf(visit.corpus);
    /** @type {SavedQuery[]} */
    this.subcorpora = [];
    this.words = h('input', {name: 'words', type: 'search', value: visit.get('words'), dir: 'auto',
      autocapitalize: 'off', spellcheck: 'false'});
    this.match = menu(MATCHES.map(([value, label]) => [value, label]), visit.get('match'),
      {name: 'match', onchange: () => this.search()});
    this.examples = h('p', {class: 'faint examples'});
    this.narrowing = h('div');
    this.notices = h('div');
    this.tabs = h('div', {class: 'toolbar studies'});
    this.pane = new ResultPane(visit);
    this.element = h('div', {},
      form({role: 'search', class: 'asking'}, () => this.search(),
        labelled('Find', this.words), labelled('as', this.match), h('button', {class: 'primary'}, 'Search')),
      this.examples, this.narrowing, this.notices, this.tabs, this.pane.element);
  }

  async loadSubcorpora() {
    const {queries} = await this.visit.ask('queries');
    this.subcorpora = queries.filter(({narrowing}) => narrowing).sort((a, b) => a.name.localeCompare(b.name));
  }

  get question() {
    return new Question(this.visit, this.facets, this.visit.parameters);
  }

  /** @param {Question} question */
  tabOf(question) {
    const name = this.visit.get('show') || FORMER_TABS[this.visit.get('tab')];
    const tabs = TABS.filter(({fits}) => fits(question));
    return tabs.find(tab => tab.name === name) ?? tabs[0];
  }

  search() {
    return this.change({}, false);
  }

  /**
   * Goes a step on, with what is in the box.
   * @param {Record<string, string>} changes
   * @param {boolean} again Whether the last result will do, if the program is the same.
   */
  change(changes, again = true) {
    const {visit} = this;
    const typed = {words: this.words.value.trim(), match: this.match.value};
    const isNew = typed.words !== visit.get('words');
    const leavesTab = typed.words && (isNew || !again) && this.tabOf(this.question).ignoresWords;
    visit.advance({...Object.fromEntries(visit.parameters), ...typed, page: '', within: '',
      ...isNew && {only: ''}, ...leavesTab && {show: '', ...FRESH_TAB}, ...changes});
    this.words.value = visit.get('words');
    return this.show(again);
  }

  /** @param {boolean} again */
  show(again) {
    const {question, subcorpora, visit} = this;
    // The controls are made anew, and the one that was in use keeps the focus.
    const focused = document.activeElement?.getAttribute('name');
    const change = (/** @type {Record<string, string>} */ changes) => this.change(changes);
    const store = (/** @type {() => Promise<unknown>} */ work) => reporting(fill(this.notices), async () => {
      await work();
      await this.loadSubcorpora();
      await this.show(true);
    });
    const [, , examples] = MATCHES.find(([value]) => value === question.match) ?? MATCHES[0];
    fill(this.examples, (question.match || !question.words) && prose(examples));

    const tab = this.tabOf(question);
    const choices = new Choices(visit, changes => this.change({measure: '', ...changes}));
    const {source, presentation, advice} =
      tab.study(tab.ignoresWords ? question.changed({words: '', only: ''}) : question, choices, subcorpora);
    const choose = (/** @type {string} */ show) => {
      this.change({show, ...FRESH_TAB});
      /** @type {HTMLElement | null} */ (this.tabs.querySelector('[aria-pressed="true"]'))?.focus();
    };
    this.words.classList.toggle('faint', Boolean(tab.ignoresWords));
    const tabs = TABS.filter(({fits}) => fits(question));
    fill(this.tabs, switcher('Study', tabs.map(({name, label}) => [name, label]), tab.name, choose),
      h('div', {class: 'toolbar choices'}, choices.controls));
    const line = narrowingLine(question, subcorpora, change, store);
    if (source) {
      const program = programNote(visit, source);
      program.open = this.narrowing.querySelector('.program-note[open]') !== null;
      line.append(program);
    }
    fill(this.narrowing, line);
    /** @type {HTMLElement | null} */ (this.element.querySelector(`[name="${focused}"]`))?.focus();
    return source ? this.pane.run(source, {composed: true, presentation, again}) : this.pane.show(advice);
  }
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showSearch(main, visit) {
  await visit.reloadCorpus();
  const view = new SearchView(visit);
  await reporting(view.notices, () => view.loadSubcorpora());
  fill(main, view.element);
  // On a phone the keyboard would cover the result of a link.
  if (!visit.get('words') && !visit.get('show')) {
    view.words.focus();
  }
  await view.show(false);
}
