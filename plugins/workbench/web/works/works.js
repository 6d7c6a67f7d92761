// The works view: what the repository holds, and where an editor adds to it.

import {fill, h} from '../dom.js';
import {listing} from './listing.js';
import {picker} from './picking.js';
import {publishing} from './publishing.js';
import {sizeInWords} from './sending.js';

/** @typedef {import('./changes.js').Changes} Changes */

/**
 * @param {Changes} changes
 * @param {boolean} isFirst
 */
function dropZone(changes, isFirst) {
  const take = (/** @type {Picked[]} */ files) => files.length > 0 && changes.add(files);
  const limit = `Up to ${sizeInWords(changes.limit)} at a time.`;
  return h('section', {class: isFirst ? 'drop-zone first' : 'drop-zone'},
    h('div', {class: 'grow'},
      h('h2', {}, isFirst ? 'Drop your texts here' : 'Drop texts, new versions, or a table about them'),
      h('p', {class: 'faint'}, isFirst
        ? `Files or a whole folder, in TEI, plain text, CoNLL-U or another known format. ${limit}`
        : `A table is a CSV file with a row for each work, and a column that names its file. ${limit}`)),
    h('div', {class: 'toolbar'},
      picker('Choose files', {name: 'files', multiple: true}, take, {class: isFirst && 'primary'}),
      picker('Choose a folder', {name: 'folder', webkitdirectory: true}, take)));
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 * @param {{session: Session, changes: Changes | null}} workbench
 */
export async function showWorks(main, visit, {session, changes}) {
  const isEmpty = visit.corpus.works.length === 0;
  fill(main, changes && [dropZone(changes, isEmpty), changes.element]);
  if (!isEmpty) {
    main.append(listing(visit, (await visit.ask('works')).works, changes),
      changes ? publishing(visit.corpus, session.public) : '');
  } else if (!changes) {
    main.append(h('p', {class: 'faint'}, 'There are no texts here yet. An editor can add some.'));
  }
}
