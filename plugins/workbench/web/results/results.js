// Runs a program and shows its result in the ways that its type allows, a page at a time.

import {annotationDialog} from '../annotate/annotation.js';
import {Failure} from '../api.js';
import {button, dropdown, fill, h, labelled, menu, pager, reporting, switcher} from '../dom.js';
import {Rows} from './rows.js';
import {BYTE_ORDER_MARK, saveFile, saveTable} from './saving.js';
import {hasHits, isAboutWorks, showView, summaryOf, tabLabel, tabsOf, withHeadings} from './views.js';
import {link} from '../visit.js';
import {tableOfWorks, worksWithHits} from './works.js';

const PAGE = 50;
/** A line or a scatter says little of a few rows at a time, and which picture suits is told from so many. */
const LONG_PAGE = 500;

/** @type {[string, string][]} */
const SORTS = [
  ['text', 'place in the text'],
  ['left', 'words before'],
  ['hit', 'hit'],
  ['right', 'words after'],
];

/** Of the columns that the server gives a download of hits. One without a heading is left out. */
const HIT_HEADINGS = {
  concordance: ['work', 'place', 'before', 'hit', 'after'],
  passages: ['work', 'place', null, 'text', null],
};

/**
 * @typedef {object} Presentation What a view that has written a program knows of its result.
 * @property {string[]} tabs The ways to show it.
 * @property {string} name For its files.
 * @property {string[]} [headings]
 * @property {number[]} [measures] The columns that can be charted, the usual one first.
 * @property {boolean} [hasScale] Whether its first column is one, as years are.
 * @property {(row: Cell[], column: number) => string} [linkOf] Where a row leads.
 * @property {number[]} [linked] Columns that lead elsewhere than the first.
 * @property {string[]} [marked] Words to set off around the hits.
 * @property {(result: Result) => string} [summary]
 * @property {(signal: AbortSignal) => Promise<(result: Result) => Child>} [remark] It follows the summary,
 *   and what it needs is fetched beside the rows.
 * @property {string} [note] How to read it.
 * @property {(result: Result) => boolean} [isBlank] Whether its rows are as good as none.
 * @property {(signal: AbortSignal) => Promise<Child>} [nothing] Why it has no rows.
 */

/**
 * @typedef {object} RunOptions
 * @property {boolean} [writes] It is run once and never again, so only its first rows can be seen.
 * @property {boolean} [composed] The workbench wrote it, so its words mean the shipped ones.
 * @property {boolean} [again] If it is the program that was last run, that result will do.
 * @property {Presentation} [presentation]
 * @property {(problem: Problem) => void} [failed]
 */

export class ResultPane {
  /** @param {Visit} visit */
  constructor(visit) {
    this.visit = visit;
    this.element = h('section', {'class': 'result', 'aria-label': 'Result'});
    this.nextRun = visit.relay();
    this.nextDrawing = visit.relay();
    /** @type {Rows | null} */
    this.rows = null;
  }

  /** @param {Child} content */
  show(content) {
    this.nextRun();
    this.nextDrawing();
    fill(this.element, content);
  }

  /**
   * Does `work`, with a way to cancel it meanwhile.
   * @param {HTMLElement} place
   * @param {() => Promise<unknown>} work
   */
  waitIn(place, work) {
    const cancel = () => this.show(h('p', {class: 'faint', role: 'status'}, 'Cancelled.'));
    fill(place, h('p', {class: 'working', role: 'status'}, 'Working… ', button('Cancel', cancel)));
    return reporting(place, work);
  }

  /**
   * @param {string} source
   * @param {RunOptions} options
   * @returns {Promise<void>}
   */
  run(source, options = {}) {
    if (!options.again || this.rows?.program.source !== source) {
      this.rows = new Rows(this.visit, {source, composed: options.composed}, options.writes);
    }
    const rerun = (/** @type {Record<string, string>} */ changes) => {
      this.visit.remember({...changes, page: ''});
      return this.run(source, {...options, again: true});
    };
    this.nextDrawing();
    const display = new Display(this, this.rows, options.presentation, rerun, this.nextRun());
    return this.waitIn(this.element, () => display.show().catch(error => {
      if (error instanceof Failure) {
        options.failed?.(error.problem);
      }
      throw error;
    }));
  }
}

/** One result in its pane. */
class Display {
  /**
   * @param {ResultPane} pane
   * @param {Rows} rows
   * @param {Presentation | undefined} presentation
   * @param {(changes: Record<string, string>) => Promise<void>} rerun Arranges the result otherwise.
   * @param {AbortSignal} signal
   */
  constructor(pane, rows, presentation, rerun, signal) {
    const {visit} = pane;
    this.pane = pane;
    this.visit = visit;
    this.rows = rows;
    this.presentation = presentation;
    this.rerun = rerun;
    this.signal = signal;
    this.body = h('div');
    this.actions = h('div', {class: 'toolbar'});
    this.notices = h('div');
    const [work, begin, end] = visit.get('within').split('-').map(Number);
    /** The stretch of a work whose hits alone are shown. */
    this.within = end && !rows.writes ? {work, begin, end} : undefined;
    this.arrangement = {
      sort: visit.get('sort') || undefined,
      column: visit.get('column') || undefined,
      within: this.within,
      marks: presentation?.tabs.includes('dispersion'),
    };
    this.tab = this.tabAmong(presentation?.tabs ?? ['line']);
  }

  /** @param {string[]} tabs */
  tabAmong(tabs) {
    return tabs.includes(this.visit.get('tab')) ? this.visit.get('tab') : tabs[0];
  }

  get pageSize() {
    return this.tab === 'line' || this.tab === 'scatter' ? LONG_PAGE : PAGE;
  }

  /** @param {number} page */
  async portion(page) {
    const offset = isAboutWorks(this.tab) ? 0 : page * this.pageSize;
    const result = await this.rows.portion(this.arrangement, offset, this.pageSize, this.signal);
    return withHeadings(result, this.presentation);
  }

  /**
   * How many things the tab has to show.
   * @param {Result} result
   */
  lengthOf(result) {
    const {visit, tab} = this;
    return hasHits(result) && isAboutWorks(tab) ? worksWithHits(visit, result).length : result.total;
  }

  async show() {
    const {visit, presentation, signal} = this;
    const page = Math.max(0, parseInt(visit.get('page')) || 0);
    // A mistake is reported as it is in the program that is shown, and not in the remark's.
    const [result, remarkOn] =
      await Promise.all([this.portion(0), presentation?.remark?.(signal).catch(() => null)]);
    if (this.rows.writes) {
      await visit.reloadCorpus();
    }
    const output = result.output && h('pre', {class: 'output', dir: 'auto'}, result.output);
    if (result.shape === 'nothing' || result.type === 'Command') {
      fill(this.pane.element, output, h('p', {class: 'faint', role: 'status'}, 'Done.'));
      return;
    }
    if ((result.total === 0 || presentation?.isBlank?.(result)) && presentation?.nothing && !this.within) {
      const heading = h('div', {class: 'toolbar ruled'}, h('h2', {role: 'status'}, 'Nothing was found'));
      fill(this.pane.element, heading, this.body);
      await reporting(this.body, async () => fill(this.body, await presentation.nothing?.(signal)));
      return;
    }
    const tabs = presentation?.tabs ?? tabsOf(result);
    this.tab = this.tabAmong(tabs);
    const choose = (/** @type {string} */ tab) => {
      this.tab = tab;
      visit.remember({tab});
      this.turn(0);
    };
    fill(this.pane.element, output,
      h('div', {class: 'toolbar ruled'},
        h('h2', {role: 'status'}, presentation?.summary?.(result) ?? summaryOf(visit, result)),
        this.within ? this.bounds(this.within) : h('span', {class: 'faint remark'}, remarkOn?.(result)),
        result.total > 0 && tabs.length > 1 &&
          switcher('Show as', tabs.map(tab => [tab, tabLabel(tab, result)]), this.tab, choose),
        h('span', {class: 'grow'}), this.actions),
      presentation?.note && h('p', {class: 'faint explanation'}, presentation.note),
      this.notices, this.body);
    await this.turn(page * this.pageSize < this.lengthOf(result) ? page : 0);
  }

  /** @param {Spot} within */
  bounds({work, begin, end}) {
    const {title = '', units = end} = this.visit.corpus.works.find(({id}) => id === work) ?? {};
    const label = end - begin < units ? `${Math.round(100 * begin / units)}% into ${title}` : `in ${title}`;
    return h('span', {class: 'pill'}, h('span', {title: label}, label),
      button('×', () => this.rerun({within: ''}), {'aria-label': 'Show all the hits'}));
  }

  /** @param {Result} result */
  actionsFor(result) {
    const {visit, rerun, rows} = this;
    const quiet = {class: 'quiet'};
    if (hasHits(result) && isAboutWorks(this.tab)) {
      const save = () => saveTable(this.fileName(this.tab), ...tableOfWorks(visit, result, this.tab));
      return dropdown('Download', button('CSV', save, quiet));
    }
    const downloads = dropdown('Download', [['xlsx', 'Excel'], ['csv', 'CSV'], ['json', 'JSON']]
      .map(([format, label]) => button(label, () => {
        downloads.open = false;
        this.download(format, result);
      }, quiet)));
    if (!hasHits(result)) {
      const textual = result.shape === 'table' ? result.columns.filter(column => column.textual) : [];
      return [textual.map(({name, heading}) =>
        button(`Hits of ${heading}`, () => rerun({column: name}), quiet)), downloads];
    }
    const sort = menu(SORTS, visit.get('sort'), {
      name: 'sort',
      onchange: () => rerun({sort: sort.value, tab: ''})
        .then(() => this.pane.element.querySelector('select')?.focus()),
    });
    const {column} = this.arrangement;
    const annotate = () => annotationDialog(visit, result, {...rows.program, column});
    return [
      column && button('All columns', () => rerun({column: '', sort: '', within: ''}), quiet),
      labelled('Sort by', sort),
      // It would annotate all the hits, and not just those that are shown.
      visit.mayAnnotate && !this.within && button('Annotate…', annotate, quiet), downloads,
    ];
  }

  /** @param {string} otherwise */
  fileName(otherwise) {
    return `${this.visit.corpus.name} ${this.presentation?.name ?? otherwise}`;
  }

  /**
   * A spreadsheet gets the headings that are shown. JSON is for programs, and keeps their names.
   * @param {string} format
   * @param {Result} result
   */
  download(format, result) {
    const headings =
      hasHits(result) ? HIT_HEADINGS[result.shape] : result.columns.map(({heading}) => heading);
    return this.pane.waitIn(this.notices, async () => {
      const request = {...this.arrangement, format, headings: format === 'json' ? undefined : headings};
      const file = await this.rows.file(request, this.signal);
      saveFile(`${this.fileName('result')}.${format}`,
        new Blob(format === 'csv' ? [BYTE_ORDER_MARK, file] : [file], {type: file.type}));
      fill(this.notices);
    });
  }

  /** @param {number} page */
  turn(page) {
    const {visit, body, tab, pageSize, presentation} = this;
    const signal = this.pane.nextDrawing();
    visit.remember({page: page || ''});
    return this.pane.waitIn(body, async () => {
      const result = await this.portion(page);
      if (signal.aborted) {
        return;
      }
      const pages = pager(page, pageSize, this.lengthOf(result), async to => {
        await this.turn(to);
        body.tabIndex = -1;
        body.focus({preventScroll: true});
        this.pane.element.scrollIntoView({block: 'start'});
      });
      const linkWithin = (/** @type {Spot} */ {work, begin, end}) => link(visit.view, {
        ...Object.fromEntries(visit.parameters),
        show: '', tab: '', page: '', sample: '', within: `${work}-${begin}-${end}`,
      });
      const {linkOf, linked, measures, marked} = presentation ?? {};
      fill(this.actions, result.total > 0 && !this.rows.writes && this.actionsFor(result));
      showView(body, visit, result, {tab, offset: page * pageSize, limit: pageSize, signal, linkOf, linked,
        measures, marked, linkWithin: this.rows.writes ? undefined : linkWithin});
      body.append(pages || '');
    });
  }
}
