// Choosing a run of words on a page, with the pointer, a finger or the keyboard.

/** How long a finger's selection must rest before it counts, in milliseconds. */
const RESTING = 400;

/**
 * The words that the browser's selection touches.
 * @param {import('../read/page.js').Page} page
 */
function selectedWords(page) {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) {
    return [];
  }
  const range = selection.getRangeAt(0);
  return page.words.filter(word => {
    const inside = new Range();
    inside.setStart(word.firstChild ?? word, 0);
    inside.setEnd(word.lastChild ?? word, word.lastChild?.textContent?.length ?? 0);
    return range.compareBoundaryPoints(Range.START_TO_END, inside) > 0 &&
      range.compareBoundaryPoints(Range.END_TO_START, inside) < 0;
  });
}

/**
 * The word nearest to `word` in the line above or below it.
 * @param {HTMLElement[]} words
 * @param {number} index
 * @param {number} step -1 or 1.
 */
function verticalNeighbour(words, index, step) {
  const box = (/** @type {number} */ at) => words[at].getBoundingClientRect();
  const isInLineWith = (/** @type {number} */ a, /** @type {number} */ b) =>
    Math.abs(box(a).bottom - box(b).bottom) < box(b).height / 2;
  let first = index;
  while (words[first + step] && isInLineWith(first, index)) {
    first += step;
  }
  let nearest = first;
  for (let at = first; words[at] && isInLineWith(at, first); at += step) {
    if (Math.abs(box(at).left - box(index).left) < Math.abs(box(nearest).left - box(index).left)) {
      nearest = at;
    }
  }
  return nearest;
}

export class Selecting {
  /**
   * @param {Visit} visit
   * @param {import('../read/page.js').Page} page
   * @param {Spot} start Where the page was opened. If it has words, they are selected.
   * @param {(how: 'pointer' | 'arrows' | 'enter') => unknown} selected
   */
  constructor(visit, page, start, selected) {
    this.page = page;
    this.selected = selected;
    /** The two ends, as indices of the page's words. The keys move the cursor. */
    this.anchor = 0;
    this.cursor = 0;
    this.isEmpty = true;
    this.set({...start, end: Math.max(start.end, start.begin + 1)});
    this.isEmpty = start.end <= start.begin;
    page.element.addEventListener('keydown', event => this.press(event));
    this.watchPointer(visit.ending.signal);
  }

  /** @returns {Spot | null} */
  get spot() {
    const {work, begin} = this.page.passage.page;
    const ends = [begin + this.anchor, begin + this.cursor];
    return this.isEmpty ? null : {work, begin: Math.min(...ends), end: Math.max(...ends) + 1};
  }

  /**
   * Selects as much of a spot as is on the page, and tells no one.
   * @param {Spot | null} spot
   */
  set(spot) {
    getSelection()?.removeAllRanges();
    this.isEmpty = spot === null;
    if (spot) {
      this.anchor = this.within(spot.begin - this.page.passage.page.begin);
      this.cursor = this.within(spot.end - 1 - this.page.passage.page.begin);
    }
  }

  /** @param {number} index */
  within(index) {
    return Math.max(0, Math.min(this.page.words.length - 1, index));
  }

  /** @param {Spot} spot */
  isOnPage({work, begin, end}) {
    const {page} = this.page.passage;
    return work === page.work && begin < page.end && end > page.begin;
  }

  /**
   * The text of as much of a spot as is on the page.
   * @param {Spot} spot
   */
  textOf({begin, end}) {
    const {words, gaps, page} = this.page.passage;
    const first = Math.max(0, begin - page.begin);
    return words.slice(first, end - page.begin)
      .map((word, at) => (at > 0 ? gaps[first + at] : '') + word).join('');
  }

  /**
   * @param {HTMLElement[]} words
   * @param {boolean} extending
   */
  take(words, extending) {
    if (words.length > 0) {
      const first = this.page.words.indexOf(words[0]);
      this.anchor = extending && !this.isEmpty ? this.anchor : first;
      this.cursor = first + words.length - 1;
      this.isEmpty = false;
      this.selected('pointer');
    }
  }

  /** @param {AbortSignal} signal */
  watchPointer(signal) {
    const {page} = this;
    /** The kind of pointer that was last put down, if that was on the text. */
    let pointer = '';
    let resting = 0;
    document.addEventListener('pointerdown', ({target, pointerType}) => {
      const isOnText = target instanceof Element && page.element.contains(target) &&
        !target.closest('button, a, .gloss');
      pointer = isOnText ? pointerType : '';
    }, {signal});
    // A drag may end outside the text.
    document.addEventListener('click', ({target, shiftKey}) => {
      const clicked = page.words.filter(word => target instanceof Node && word.contains(target));
      if (pointer && shiftKey && clicked.length > 0) {
        getSelection()?.removeAllRanges();
        this.take(clicked, true);
      } else if (pointer) {
        const dragged = selectedWords(page);
        this.take(dragged.length > 0 ? dragged : clicked, false);
      }
      pointer = pointer === 'touch' ? pointer : '';
    }, {signal});
    // A finger selects by handles, which give no click.
    document.addEventListener('selectionchange', () => {
      clearTimeout(resting);
      if (pointer === 'touch') {
        resting = setTimeout(() => signal.aborted || this.take(selectedWords(page), false), RESTING);
      }
    }, {signal});
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const {page, cursor} = this;
    if (event.target !== page.element || event.altKey || event.ctrlKey || event.metaKey) {
      return;
    }
    const forward = page.element.dir === 'rtl' ? -1 : 1;
    /** @type {Record<string, () => number>} */
    const moves = {
      ArrowRight: () => cursor + forward,
      ArrowLeft: () => cursor - forward,
      ArrowDown: () => verticalNeighbour(page.words, cursor, 1),
      ArrowUp: () => verticalNeighbour(page.words, cursor, -1),
    };
    if (event.key in moves) {
      getSelection()?.removeAllRanges();
      this.cursor = this.within(moves[event.key]());
      this.anchor = event.shiftKey ? this.anchor : this.cursor;
      page.words[this.cursor].scrollIntoView({block: 'nearest'});
    } else if (event.key !== 'Enter') {
      return;
    }
    event.preventDefault();
    this.isEmpty = false;
    this.selected(event.key === 'Enter' ? 'enter' : 'arrows');
  }
}
