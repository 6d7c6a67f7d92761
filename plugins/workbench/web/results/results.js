// Runs a program and shows its result in the ways that its type allows, a page at a time.

import {annotationDialog} from '../annotate/annotation.js';
import {Failure, send} from '../api.js';
import {button, fill, h, labelled, menu, pager, reporting, switcher} from '../dom.js';
import {hasHits, showView, summaryOf, tabsOf} from './views.js';

const PAGE = 50;
/** The server runs the program anew for each request, so one request brings many pages. */
const BLOCK = 10 * PAGE;

/** @type {[string, string][]} */
const SORTS = [
  ['text', 'place in the text'],
  ['left', 'words before'],
  ['hit', 'hit'],
  ['right', 'words after'],
];

/**
 * @typedef {object} RunOptions
 * @property {boolean} [writes] It is run once and never again, so only its first rows can be seen.
 * @property {boolean} [composed] The workbench wrote it, so its words mean the shipped ones.
 * @property {string} [collocates] A program that gives the collocates of its hits.
 * @property {(problem: Problem) => void} [failed]
 */

/** The rows of one program's result, fetched as they are needed. */
class Rows {
  /**
   * @param {Visit} visit
   * @param {{source: string, composed?: boolean, sort?: string, column?: string}} request
   * @param {AbortSignal} signal
   * @param {boolean} writes
   */
  constructor(visit, request, signal, writes = false) {
    this.request = request;
    this.writes = writes;
    this.fetch = (/** @type {number} */ offset) =>
      visit.ask(writes ? 'write' : 'run', {...request, offset, limit: BLOCK}, signal);
    /** @type {Map<number, Result>} */
    this.blocks = new Map();
  }

  /**
   * The result, with the rows of one page.
   * @param {number} page
   * @param {number} size It divides a block.
   * @returns {Promise<Result>}
   */
  async page(page, size) {
    const start = page * size % BLOCK;
    const offset = page * size - start;
    const block = this.blocks.get(offset) ?? await this.fetch(offset);
    this.blocks.set(offset, block);
    const total = this.writes ? block.rows.length : block.total;
    return /** @type {Result} */ ({...block, total, rows: block.rows.slice(start, start + size)});
  }
}

export class ResultPane {
  /** @param {Visit} visit */
  constructor(visit) {
    this.visit = visit;
    this.element = h('section', {'class': 'result', 'aria-label': 'Result'});
    this.nextRun = visit.relay();
    this.nextDrawing = visit.relay();
  }

  /** @param {Child} content */
  show(content) {
    this.nextRun();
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
    const {visit} = this;
    const signal = this.nextRun();
    const {composed} = options;
    const order = {sort: visit.get('sort') || undefined, column: visit.get('column') || undefined};
    const request = {source, composed, ...order};
    const rows = new Rows(visit, request, signal, options.writes);
    return this.waitIn(this.element, async () => {
      const result = await rows.page(0, BLOCK).catch(error => {
        if (error instanceof Failure) {
          options.failed?.(error.problem);
        }
        throw error;
      });
      if (options.writes) {
        await visit.reloadCorpus();
      }
      const rerun = (/** @type {Record<string, string>} */ changes) => {
        visit.remember({...changes, page: ''});
        return this.run(source, options);
      };
      const collocates =
        options.collocates ? new Rows(visit, {source: options.collocates, composed}, signal) : null;
      await new Display(this, result, {rows, collocates, rerun, signal}).show();
    });
  }
}

/** One result in its pane. */
class Display {
  /**
   * @param {ResultPane} pane
   * @param {Result} result
   * @param {{rows: Rows, collocates: Rows | null, signal: AbortSignal,
   *          rerun: (changes: Record<string, string>) => Promise<void>}} origin
   */
  constructor(pane, result, origin) {
    this.pane = pane;
    this.visit = pane.visit;
    this.result = result;
    this.origin = origin;
    this.body = h('div');
    this.notices = h('div');
    this.tabs = tabsOf(result);
    if (hasHits(result) && origin.collocates) {
      this.tabs.push(['collocates', 'Collocates']);
    }
    this.tab = (this.tabs.find(([tab]) => tab === this.visit.get('tab')) ?? this.tabs[0])[0];
  }

  /** A line or a scatter says little of a few rows at a time. */
  get pageSize() {
    return this.tab === 'line' || this.tab === 'scatter' ? BLOCK : PAGE;
  }

  async show() {
    const {result, visit} = this;
    const output = result.output && h('pre', {class: 'output', dir: 'auto'}, result.output);
    if (result.shape === 'nothing' || result.type === 'Command') {
      fill(this.pane.element, output, h('p', {class: 'faint', role: 'status'}, 'Done.'));
      return;
    }
    const choose = (/** @type {string} */ tab) => {
      this.tab = tab;
      visit.remember({tab});
      this.turn(0);
    };
    fill(this.pane.element, output,
      h('div', {class: 'toolbar ruled'},
        h('h2', {role: 'status'}, summaryOf(visit, result)),
        result.total > 0 && this.tabs.length > 1 && switcher('Show as', this.tabs, this.tab, choose),
        h('span', {class: 'grow'}),
        result.total > 0 && !this.origin.rows.writes && this.actions()),
      this.notices, this.body);
    const page = Math.max(0, parseInt(visit.get('page')) || 0);
    await this.turn(this.tab === 'collocates' || page * this.pageSize < result.total ? page : 0);
  }

  actions() {
    const {result, visit, origin: {rerun, rows}} = this;
    const quiet = {class: 'quiet'};
    const downloads = ['csv', 'json'].map(format =>
      button(format.toUpperCase(), () => this.download(format), {...quiet, title: 'Download all of it'}));
    if (!hasHits(result)) {
      return [result.shape === 'table' && result.columns.filter(({textual}) => textual)
        .map(({name}) => button(`Hits of ${name}`, () => rerun({column: name}), quiet)), downloads];
    }
    const sort = menu(SORTS, visit.get('sort'), {
      name: 'sort',
      onchange: () => rerun({sort: sort.value, tab: ''})
        .then(() => this.pane.element.querySelector('select')?.focus()),
    });
    return [
      visit.get('column') && button('All columns', () => rerun({column: '', sort: ''}), quiet),
      labelled('Sort by', sort), downloads,
      visit.mayAnnotate && button('Annotate…', () => annotationDialog(visit, result, rows.request), quiet),
    ];
  }

  get rows() {
    return (this.tab === 'collocates' && this.origin.collocates) || this.origin.rows;
  }

  /** @param {string} format */
  download(format) {
    return reporting(fill(this.notices), async () => {
      const request = {...this.rows.request, format, layer: this.visit.layer};
      const href = URL.createObjectURL(await (await send('download', request, this.origin.signal)).blob());
      h('a', {href, download: `${this.visit.corpus.name}.${format}`}).click();
      this.visit.ending.signal.addEventListener('abort', () => URL.revokeObjectURL(href));
    });
  }

  /** @param {number} page */
  turn(page) {
    const {visit, body, tab, pageSize} = this;
    const drawing = this.pane.nextDrawing();
    visit.remember({page: page || ''});
    return this.pane.waitIn(body, async () => {
      const result = await this.rows.page(page, pageSize);
      if (drawing.aborted) {
        return;
      }
      const pages = pager(page, pageSize, result.total, async to => {
        await this.turn(to);
        body.tabIndex = -1;
        body.focus({preventScroll: true});
        this.pane.element.scrollIntoView({block: 'start'});
      });
      showView(body, visit, result, {tab, offset: page * pageSize, signal: drawing});
      body.append((tab !== 'distribution' && pages) || '');
    });
  }
}
