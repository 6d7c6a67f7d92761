// What a command has reported, set for the page, and the command itself.

import {button, h, prose} from '../dom.js';
import {nounOf} from '../visit.js';

const COUNTED_LINE = /^ +(\d[\d,]*) {2}(.*)$/;
const COLUMN_LINE = /^(\S+) : (\S+)$/;
const KINDS = new Map([['String', 'as text'], ['Int', 'as numbers'], ['Real', 'as numbers']]);

/**
 * The lines of a report, as headings with what is indented under each.
 * @param {string} report
 */
function sectionsOf(report) {
  /** @type {{heading: string, lines: string[]}[]} */
  const sections = [];
  for (const line of report.split('\n').filter(Boolean)) {
    if (line.startsWith(' ') && sections.length > 0) {
      sections[sections.length - 1].lines.push(line);
    } else {
      sections.push({heading: line.replace(/ into \S+\.mzdb|:$/g, ''), lines: []});
    }
  }
  return sections;
}

/**
 * @param {Outcome} outcome
 * @param {Corpus} corpus
 * @param {import('./reading_options.js').ReadingOptions | null} options They stand in for the remedies.
 */
export function reportOf({report, warnings}, corpus, options) {
  // The way to the repository's own folder is the same for every file, and means nothing to a reader.
  const plain = (/** @type {string} */ text) => prose(text.replaceAll(`${corpus.name}.files/`, ''));
  const item = (/** @type {string} */ line) => {
    const [, number = '', rest = line.trim()] = line.match(COUNTED_LINE) ?? [];
    const [, column, kind] = rest.match(COLUMN_LINE) ?? [];
    if (column) {
      return h('li', {class: 'brief'}, h('b', {}, column.replaceAll('_', ' ')), ` ${KINDS.get(kind) ?? ''}`);
    }
    const type = corpus.types.find(({name}) => name === rest.split(' ')[0]);
    const said = type ? rest.replace(type.name, nounOf(type, number === '1' ? 1 : 2)) : rest;
    const [what, remedy] = said.split(/; (?=`)(.*)/);
    const offer = remedy && options?.offerFor(remedy);
    const count = number && [h('b', {}, number), ' '];
    return h('li', {class: rest === type?.name && 'brief'}, count, plain(what), offer
      ? [' ', button('Change…', offer, {class: 'quiet', title: remedy.replaceAll('`', '')})]
      : remedy && h('span', {class: 'faint'}, '; ', plain(remedy)));
  };
  const sections = sectionsOf(report);
  if (warnings.length > 0) {
    sections.push({heading: 'Warnings', lines: warnings});
  }
  return sections.map(({heading, lines}, index) => h('div', {class: 'findings'},
    h(index === 0 ? 'h2' : 'p', {class: index > 0 && !/\d/.test(heading) && 'caption'},
      plain(heading[0].toUpperCase() + heading.slice(1))),
    lines.length > 0 && h('ul', {}, lines.map(item))));
}
