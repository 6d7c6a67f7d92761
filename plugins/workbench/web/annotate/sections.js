// The three views that share the tab of annotations.

import {h} from '../dom.js';
import {link} from '../visit.js';

const SECTIONS = [['annotations', 'All annotations'], ['layers', 'Layers'], ['conflicts', 'Conflicts']];

/** @param {Visit} visit */
export function sections(visit) {
  return h('nav', {'class': 'sections', 'aria-label': 'Annotations'}, SECTIONS.map(([view, title]) =>
    h('a', {'href': link(view), 'aria-current': view === visit.view && 'page'}, title)));
}
