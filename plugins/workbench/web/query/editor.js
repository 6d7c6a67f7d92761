// The editor of programs, with highlighting, completion and errors in place.

import {fill, h} from '../dom.js';

/** CodeMirror, taught the language. */
export class Editor {
  /**
   * @param {HTMLElement} place It must be in the document.
   * @param {import('./language.js').Vocabulary} vocabulary
   * @param {{source: string, run: () => unknown, changed: () => unknown}} options
   */
  constructor(place, vocabulary, {source, run, changed}) {
    this.vocabulary = vocabulary;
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
        'Ctrl-Space': () => this.suggest(0),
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

  /** @param {number} shortest How many letters of the word must have been typed. */
  suggest(shortest) {
    const hint = () => {
      const to = this.view.getCursor();
      const before = this.view.getLine(to.line).slice(0, to.ch);
      const {typed, suggestions} = this.vocabulary.complete(before, this.source);
      // After a whole word, Enter must end the line.
      const isDone = typed.length < shortest || suggestions.some(({text}) => text === typed);
      const list = (isDone ? [] : suggestions).map(({text, detail}) => ({
        text,
        render: (/** @type {HTMLElement} */ item) => void fill(item, text, h('span', {}, detail)),
      }));
      return {list, from: {line: to.line, ch: to.ch - typed.length}, to};
    };
    this.view.showHint({hint, completeSingle: false});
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
