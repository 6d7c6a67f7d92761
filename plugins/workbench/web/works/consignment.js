// What to ask of an import, given the files that a person has picked.

/** The import refuses a spreadsheet, and says how to save it. */
const TABLE = /\.(csv|tsv|xlsx?|ods)$/i;
/** Texts draw on such files, which are sent beside them and not imported themselves. */
const COMPANION = /\.(dtd|ent|mod|regi?|rn[gc]|xsd|css|xslt?)$/i;
/** @type {[RegExp, string][]} What people drop that is no text, and what they can do. */
const ADVICE = [
  [/\.(zip|tar|t?gz|7z|rar)$/i, 'unpack the archive, and drop its folder'],
  [/\.(docx?|odt|rtf|pdf|pages|epub)$/i, 'save the document as plain text, and drop that'],
];

/** @param {string} path */
export function baseName(path) {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** @param {Picked} picked */
export function isTable({name}) {
  return TABLE.test(name);
}

/**
 * Imports each file and folder that was picked. A table among them is about the works.
 * @param {Picked[]} files
 * @returns {Consignment}
 */
export function consignmentOf(files) {
  const loose = files.filter(({name}) => !name.includes('/'));
  const metadata = loose.find(isTable)?.name;
  const isText = (/** @type {Picked} */ picked) => !isTable(picked) && !COMPANION.test(picked.name);
  const texts = files.filter(picked => picked.name.includes('/') || isText(picked));
  // With nothing else to read, the import is left to say what is wrong with them.
  const named = texts.length > 0 || metadata ? texts : loose;
  const sources = [...new Set(named.map(({name}) => name.split('/')[0]))].sort();
  return {files, request: {sources, metadata}};
}

/**
 * For an import that has failed.
 * @param {Consignment} consignment
 */
export function adviceOn({request}) {
  return ADVICE.filter(([ending]) => request.sources.some(name => ending.test(name))).map(([, text]) => text);
}

/**
 * The works whose files lie elsewhere, and have the name of one that is about to be imported by itself.
 * @param {Consignment} consignment
 * @param {ListedWork[]} works
 * @param {string} folder The repository's own.
 * @returns {Map<string, ListedWork>} By that name.
 */
export function namesakes({request}, works, folder) {
  const found = new Map();
  for (const name of request.sources) {
    const alike = works.filter(({path}) => baseName(path) === name);
    if (new Set(alike.map(({path}) => path)).size === 1 && alike[0].path !== `${folder}/${name}`) {
      found.set(name, alike[0]);
    }
  }
  return found;
}

/**
 * The same, but that some files are new versions of works. One whose work was uploaded takes the old file's
 * place, where it finds whatever that included.
 * @param {Consignment} consignment
 * @param {Map<string, ListedWork>} earlier By the names of the files.
 * @param {string} folder The repository's own.
 * @returns {Consignment}
 */
export function asNewVersions({files, request}, earlier, folder) {
  const pathOf = (/** @type {string} */ name) => earlier.get(name)?.path ?? '';
  const isOwn = (/** @type {string} */ name) => pathOf(name).startsWith(`${folder}/`);
  const placeOf = (/** @type {string} */ name) => isOwn(name) ? pathOf(name).slice(folder.length + 1) : name;
  const moved = [...earlier.keys()].filter(name => !isOwn(name));
  return {
    files: files.map(({name, file}) => ({name: placeOf(name), file})),
    request: {
      ...request,
      'sources': [...moved, ...request.sources.filter(name => !moved.includes(name)).map(placeOf)],
      'instead-of': moved.map(pathOf),
    },
  };
}
