// The one change to the works that a person has under way, and its outcome. It outlasts the view.

import {call, Failure} from '../api.js';
import {button, counted, fill, h, problemNotice, reporting} from '../dom.js';
import {adviceOn, asNewVersions, baseName, consignmentOf, isTable, namesakes} from './consignment.js';
import {reportOf} from './outcome.js';
import {commandNote} from '../program.js';
import {ReadingOptions} from './reading_options.js';
import {sendAndImport} from './sending.js';

/** A folder with more tables than this does not have them for its works. */
const MOST_TABLES_OFFERED = 3;

export class Changes {
  /**
   * @param {Corpus} corpus
   * @param {number} limit Of an upload, in bytes.
   * @param {() => Promise<void>} changed It brings `corpus` up to date.
   */
  constructor(corpus, limit, changed) {
    this.corpus = corpus;
    this.limit = limit;
    this.changed = changed;
    this.folder = `${corpus.name}.files`;
    this.element = h('section', {'class': 'outcome stack', 'aria-live': 'polite'});
    this.isBusy = false;
    addEventListener('beforeunload', event => this.isBusy && event.preventDefault());
  }

  /**
   * Imports what was dropped or chosen, after asking about any file that may be a work's new version.
   * @param {Picked[] | Promise<Picked[]>} picked
   */
  add(picked) {
    return this.whenFree(async () => {
      const consignment = consignmentOf(await picked);
      if (consignment.files.length === 0) {
        fill(this.element, h('p', {}, 'There was no file there, or only hidden ones.'));
        return;
      }
      const works = this.corpus.works.length > 0 ? (await call('works')).works : [];
      const earlier = namesakes(consignment, works, this.folder);
      await (earlier.size === 0 ? this.send(consignment) : this.askAbout(consignment, earlier));
    });
  }

  /**
   * @param {ListedWork} work
   * @param {Picked} picked Its new version.
   */
  update(work, picked) {
    const consignment = {files: [picked], request: {sources: [picked.name]}};
    const earlier = new Map([[picked.name, work]]);
    return this.whenFree(() => this.send(asNewVersions(consignment, earlier, this.folder)));
  }

  /** @param {ListedWork[]} works */
  remove(works) {
    const heading = `Removed ${works.length === 1 ? `“${works[0].title}”` : counted(works.length, 'work')}`;
    return this.whenFree(async () => {
      const outcome = await call('remove', {works: works.map(work => work.id)});
      const note = /orphans?$/m.test(outcome.report) ? 'Annotations are kept until their text is back.' : '';
      await this.conclude({...outcome, report: note ? `${heading}\n ${note}` : heading});
    });
  }

  /** @param {number} change */
  undo(change) {
    return this.whenFree(async () => {
      const outcome = await call('undo-command', {change});
      // The button stands for the line that says how to reverse it.
      await this.conclude({...outcome, report: outcome.report.replace(/^to reverse this.*/m, '')});
    });
  }

  /** @param {() => Promise<unknown>} work */
  async whenFree(work) {
    if (this.isBusy) {
      this.element.append(h('p', {class: 'problem', role: 'alert'}, 'Wait for this to end, and try again.'));
      return;
    }
    this.isBusy = true;
    await reporting(this.element, work);
    this.isBusy = false;
    this.element.scrollIntoView({block: 'nearest'});
  }

  /**
   * @param {Consignment} consignment
   * @param {Map<string, ListedWork>} earlier
   */
  askAbout(consignment, earlier) {
    const isOne = earlier.size === 1;
    const titles = [...earlier.values()].slice(0, 3).map(({title}) => `“${title}”`).join(', ');
    fill(this.element,
      h('h2', {}, isOne
        ? `Is ${[...earlier.keys()][0]} a new version of ${titles}?`
        : `Are these new versions of ${titles}${earlier.size > 3 ? ' and others' : ''}?`),
      h('p', {class: 'faint'}, 'The files have the same names. In an update, annotations follow their text.'),
      h('div', {class: 'toolbar'},
        this.sender('Yes, update', asNewVersions(consignment, earlier, this.folder), 'primary'),
        this.sender(isOne ? 'No, add it' : 'No, add them', consignment),
        button('Cancel', () => fill(this.element), {class: 'quiet'})));
  }

  /**
   * @param {string} label
   * @param {Consignment} consignment
   * @param {string} [look]
   */
  sender(label, consignment, look) {
    return button(label, () => this.whenFree(() => this.send(consignment)), {class: look});
  }

  /** @param {Consignment} consignment */
  async send(consignment) {
    const stop = new AbortController();
    const bar = h('progress', {'aria-label': 'Progress'});
    const doing = h('span', {'class': 'grow', 'aria-live': 'off'});
    fill(this.element, h('h2', {}, `Importing ${counted(consignment.files.length, 'file')}`), bar,
      h('div', {class: 'toolbar faint'}, doing, button('Cancel', () => stop.abort(), {class: 'quiet'})));
    /** @type {import('./sending.js').Progress} */
    const show = (share, what) => {
      share === null ? bar.removeAttribute('value') : bar.setAttribute('value', String(share));
      doing.textContent = what;
    };
    try {
      const outcome = await sendAndImport(consignment, this.limit, show, stop.signal);
      await this.conclude(outcome, this.tablesIn(consignment), this.optionsFor(consignment));
    } catch (error) {
      if (stop.signal.aborted) {
        fill(this.element, h('h2', {}, 'The import was cancelled'));
        // It may have been too late.
        await this.changed();
      } else if (error instanceof Failure && error.problem.command) {
        this.explain(error.problem, consignment);
      } else {
        throw error;
      }
    }
  }

  /**
   * @param {Outcome} outcome
   * @param {Child} offers
   * @param {ReadingOptions | null} options
   */
  async conclude(outcome, offers = null, options = null) {
    const {change} = outcome;
    await this.changed();
    fill(this.element, reportOf(outcome, this.corpus, options),
      h('div', {class: 'toolbar'}, offers,
        change !== null &&
          button(outcome.command[1] === 'undo' ? 'Reverse this' : 'Undo', () => this.undo(change)),
        button('Close', () => fill(this.element), {class: 'quiet'})),
      options?.element, commandNote(outcome.command));
  }

  /**
   * @param {Problem} problem
   * @param {Consignment} consignment
   */
  explain(problem, consignment) {
    const {files, request} = consignment;
    const plain = (/** @type {string} */ text) => text.replaceAll(`${this.folder}/`, '');
    const isForButton = (/** @type {string} */ remark) => remark.includes('`--skip-bad`');
    const hasSoundFiles = [problem.help, ...problem.notes].some(isForButton);
    const notes = [...problem.notes.filter(note => !isForButton(note)).map(plain), ...adviceOn(consignment)];
    const help = isForButton(problem.help) ? '' : problem.help;
    fill(this.element,
      problemNotice({...problem, message: plain(problem.message), notes, help}),
      h('div', {class: 'toolbar'},
        hasSoundFiles &&
          this.sender('Import the other files', {files, request: {...request, 'skip-bad': true}}, 'primary'),
        button('Close', () => fill(this.element), {class: 'quiet'})),
      this.optionsFor(consignment).element, commandNote(problem.command ?? []));
  }

  /**
   * Buttons for the tables that came along, and were not read.
   * @param {Consignment} consignment
   */
  tablesIn({files, request}) {
    const tables = files.filter(picked => isTable(picked) && picked.name !== request.metadata);
    return tables.length <= MOST_TABLES_OFFERED && tables.map(picked => this.sender(
      `Give the works the columns of ${baseName(picked.name)}`,
      {files: [picked], request: {sources: [], metadata: picked.name}}));
  }

  /** @param {Consignment} consignment */
  optionsFor(consignment) {
    return new ReadingOptions(consignment, changed => this.whenFree(() => this.send(changed)));
  }
}
