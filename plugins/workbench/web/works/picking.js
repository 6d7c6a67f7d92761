// Getting files from a person, who drops them on the page or chooses them in a dialog.

import {button, h} from '../dom.js';

/**
 * An import ignores hidden files, so a `.git` need not even be walked.
 * @param {string} name
 */
function isHidden(name) {
  return name.split('/').some(part => part.startsWith('.'));
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Picked[]>}
 */
async function filesUnder(entry) {
  if (isHidden(entry.name)) {
    return [];
  }
  if (entry.isFile) {
    const leaf = /** @type {FileSystemFileEntry} */ (entry);
    return [{name: entry.fullPath.slice(1), file: await new Promise((give, fail) => leaf.file(give, fail))}];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  // A reader gives a folder's entries some at a time.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const entries = await new Promise((give, fail) => reader.readEntries(give, fail));
    if (entries.length === 0) {
      return found.flat();
    }
    found.push(...await Promise.all(entries.map(filesUnder)));
  }
}

/**
 * The browser empties `transfer` once the event is over, so this waits for nothing until it has read it.
 * @param {DataTransfer} transfer
 */
async function filesOf(transfer) {
  const lists = [...transfer.items].map(item => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? filesUnder(entry) : file ? [{name: file.name, file}] : [];
  });
  return (await Promise.all(lists)).flat();
}

/**
 * Makes the whole page a place to drop files.
 * @param {(files: Promise<Picked[]>) => unknown} take
 */
export function watchDrops(take) {
  const carriesFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes('Files');
  const highlight = (/** @type {boolean} */ on) => document.body.classList.toggle('awaiting-drop', on);
  addEventListener('dragover', event => {
    if (carriesFiles(event)) {
      event.preventDefault();
      highlight(true);
    }
  });
  addEventListener('dragleave', event => event.relatedTarget || highlight(false));
  addEventListener('drop', event => {
    highlight(false);
    // The editor of queries takes a file that is dropped on it.
    if (event.dataTransfer && carriesFiles(event) && !event.defaultPrevented) {
      event.preventDefault();
      take(filesOf(event.dataTransfer));
    }
  });
}

/**
 * A button that opens the browser's dialog.
 * @param {string} label
 * @param {{name: string, multiple?: boolean, webkitdirectory?: boolean}} kind
 * @param {(files: Picked[]) => unknown} take
 * @param {import('../dom.js').Attributes} attributes
 */
export function picker(label, kind, take, attributes = {}) {
  const onchange = () => {
    const files = [...input.files ?? []].map(file => ({name: file.webkitRelativePath || file.name, file}));
    // So that choosing the same file again is a change too.
    input.value = '';
    take(files.filter(({name}) => !isHidden(name)));
  };
  const input = h('input', {type: 'file', hidden: true, onchange, ...kind});
  return [button(label, () => input.click(), attributes), input];
}
