// Annotating a page of the reading view: it joins the highlights, the choice of words, and the panel.

import {announcingFailure, watchChanges} from './changes.js';
import {button} from '../dom.js';
import {Highlights} from './highlights.js';
import {Panel} from './panel.js';
import {Selecting} from './selecting.js';
import {TagSets} from './tag_sets.js';

/**
 * Gives a control for the page's toolbar, those that choose what is shown, and the panel.
 * @param {Visit} visit
 * @param {import('../read/page.js').Page} page
 * @param {Spot} spot Where the page was opened.
 * @returns {{tools: Child, shown: Child, panel: HTMLElement}}
 */
export function annotating(visit, page, spot) {
  const sets = new TagSets(visit);
  const highlights = new Highlights(visit, page, sets, note => panel.showNote(note));
  const selecting = new Selecting(visit, page, spot, how => panel.follow(how));
  /** @type {Panel} */
  const panel = new Panel(visit, {page, sets, highlights, selecting});

  announcingFailure(async () => {
    await sets.load();
    highlights.draw();
    panel.start();
  });
  watchChanges(visit, (deed, stands) => {
    panel.noteChange(deed, stands);
    announcingFailure(async () => {
      await highlights.reload();
      panel.showAnnotations();
    });
  });
  return {
    tools: visit.mayAnnotate && button('Annotate', () => panel.toggle(), {class: 'quiet'}),
    shown: highlights.ticks,
    panel: panel.element,
  };
}
