// Choosing a run of words on a page, with the pointer or the keyboard.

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

/**
 * @param {import('../read/page.js').Page} page
 * @param {number} start The unit at which the keyboard begins.
 * @param {(spot: Spot, byKeyboard: boolean) => unknown} select
 */
export function watchSelection(page, start, select) {
  const {work, begin} = page.passage.page;
  let anchor = start - begin;
  let cursor = anchor;
  const spot = () =>
    ({work, begin: begin + Math.min(anchor, cursor), end: begin + Math.max(anchor, cursor) + 1});

  page.element.addEventListener('click', ({target}) => {
    const selected = selectedWords(page);
    const words = selected.length > 0 ? selected : page.words.filter(word => word === target);
    if (words.length > 0 && !(target instanceof Element && target.closest('button'))) {
      anchor = page.words.indexOf(words[0]);
      cursor = anchor + words.length - 1;
      select(spot(), false);
    }
  });

  page.element.addEventListener('keydown', event => {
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
      event.preventDefault();
      cursor = Math.max(0, Math.min(page.words.length - 1, moves[event.key]()));
      anchor = event.shiftKey ? anchor : cursor;
      page.mark('chosen', spot());
      page.words[cursor].scrollIntoView({block: 'nearest'});
    } else if (event.key === 'Enter') {
      event.preventDefault();
      select(spot(), true);
    }
  });
}
