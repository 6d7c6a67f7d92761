// The editor of programs, with highlighting, completion and errors in place.

import {fill, h} from '../dom.js';

const NAME_AT_END = /[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

/** CodeMirror, taught the language. */
export class Editor {
  /**
   * @param {HTMLElement} place It must be in the document.
   * @param {Visit} visit
   * @param {import('./language.js').Vocabulary} vocabulary
   * @param {{source: string, run: () => unknown, changed: () => unknown, explain: () => unknown}} options
   */
  constructor(place, visit, vocabulary, {source, run, changed, explain}) {
    this.visit = visit;
    this.nextQuestion = visit.relay();
    /** @type {{setting: string, typed: string, answer: Promise<Answers['complete']>} | null} */
    this.asked = null;
    /** @type {import('codemirror').TextMarker | null} */
    this.mark = null;
    CodeMirror.defineMode('manuzio', () => ({
      token(stream) {
        const {string, pos} = stream;
        const [style, length] = vocabulary.token(string.slice(pos), string.slice(0, pos));
        stream.pos += length;
        return style || null;
      },
    }));
    this.view = CodeMirror(place, {
      value: source,
      mode: 'manuzio',
      theme: 'manuzio',
      lineNumbers: true,
      lineWrapping: true,
      matchBrackets: true,
      autofocus: true,
      screenReaderLabel: 'Program',
      extraKeys: {
        'Ctrl-Enter': () => void run(),
        'Cmd-Enter': () => void run(),
        'Ctrl-Space': () => void this.suggest(0),
        'F1': () => void explain(),
        // So that the keyboard can leave the editor.
        'Tab': false,
        'Shift-Tab': false,
      },
    });
    this.view.on('changes', () => void changed());
    this.view.on('inputRead', (view, {origin, text}) => {
      const style = view.getTokenTypeAt(view.getCursor());
      if (origin === '+input' && /^[\p{L}.]$/u.test(text[0]) && style !== 'string' && style !== 'comment') {
        this.suggest(text[0] === '.' ? 0 : 3);
      }
    });
  }

  get source() {
    return this.view.getValue();
  }

  /** The text on each side of the cursor, and the word that is being typed. */
  get around() {
    const cursor = this.view.indexFromPos(this.view.getCursor());
    const [before, after] = [this.source.slice(0, cursor), this.source.slice(cursor)];
    const typed = before.slice(before.lastIndexOf('\n') + 1).match(NAME_AT_END)?.[0] ?? '';
    const setting = JSON.stringify([before.slice(0, before.length - typed.length), after]);
    return {before, after, typed, setting};
  }

  /**
   * The server is asked once for a word, and its list is narrowed here as the word grows.
   * @param {number} shortest How many letters of the word must have been typed.
   */
  async suggest(shortest) {
    const {before, after, typed, setting} = this.around;
    if (typed.length < shortest) {
      return;
    }
    if (this.asked?.setting !== setting || !typed.startsWith(this.asked.typed)) {
      // A failure to complete is not worth a notice: checking the program reports its cause.
      const answer = this.visit.ask('complete', {before, after}, this.nextQuestion())
        .catch(() => ({suggestions: []}));
      this.asked = {setting, typed, answer};
    }
    const {asked} = this;
    const {suggestions} = await asked.answer;
    const hint = () => {
      const now = this.around;
      const holds = now.setting === setting && now.typed.startsWith(asked.typed);
      const fitting = suggestions.filter(({word}) => word.toLowerCase().startsWith(now.typed.toLowerCase()));
      // After a whole word, Enter must end the line.
      const list = (holds && !fitting.some(({word}) => word === now.typed) ? fitting : []).map(
        ({word, detail, help}) => ({
          text: word,
          render: (/** @type {HTMLElement} */ item) => void fill(item, word, h('span', {}, help || detail)),
        }));
      const to = this.view.getCursor();
      return {list, from: {line: to.line, ch: to.ch - now.typed.length}, to};
    };
    if (asked === this.asked && this.view.hasFocus()) {
      this.view.showHint({hint, completeSingle: false});
    }
  }

  /** @param {Problem | undefined} problem */
  underline(problem) {
    this.mark?.clear();
    if (!problem?.place) {
      return;
    }
    const {column, width} = problem.place;
    const line = Math.min(problem.place.line - 1, this.view.lastLine());
    // The server counts code points, and the editor UTF-16. What is missing at the end marks the last one.
    const characters = [...this.view.getLine(line)];
    const first = Math.max(0, Math.min(column, characters.length) - 1);
    const at = (/** @type {number} */ count) => ({line, ch: characters.slice(0, count).join('').length});
    this.mark = this.view.markText(at(first), at(first + Math.max(width, 1)),
      {className: 'mistake', title: problem.message});
  }
}
