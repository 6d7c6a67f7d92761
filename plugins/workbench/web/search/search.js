// The search view: a form made from the schema, the program that it stands for, and its hits.

import {counted, fill, form, h, labelled, menu, reporting} from '../dom.js';
import {highlighted, loadLanguage} from '../query/language.js';
import {ResultPane} from '../results/results.js';
import {searchPrograms} from './search_program.js';
import {link} from '../visit.js';

/** @type {[string, string][]} */
const MATCHES = [
  ['phrase', 'word or phrase'],
  ['folded', 'word, ignoring accents'],
  ['pattern', 'regular expression'],
];
/** Attributes that tell objects apart, and so narrow nothing. */
const IDENTIFIERS = ['id', 'file'];
/** What scholars most often narrow by, after the work. */
const FAVOURITES = ['speaker', 'lemma', 'pos', 'upos'];
const MOST_IN_SIGHT = 4;
const LONGEST_MENU = 60;

/** One attribute by which a search can be narrowed. */
class Facet {
  /**
   * @param {Visit} visit
   * @param {ObjectType} type
   * @param {Attribute} attribute
   */
  constructor(visit, type, attribute) {
    this.type = type;
    this.attribute = attribute.name;
    this.key = `${type.name}.${attribute.name}`;
    const namesWork = attribute.name === 'title' && visit.corpus.works.some(work => work.type === type.name);
    const favour = FAVOURITES.indexOf(attribute.name);
    this.isProminent = namesWork || favour >= 0 || attribute.annotated;
    this.rank = namesWork ? -1 : (favour < 0 ? FAVOURITES.length : favour);
    const noun = visit.noun(type.name, 1);
    const caption = namesWork ? noun : (favour < 0 ? `${noun} ${attribute.name}` : attribute.name);

    const given = visit.get(this.key);
    const isShort = attribute.values <= LONGEST_MENU && !attribute.annotated;
    /** @type {string[]} */
    this.values = [];
    this.control = isShort
      ? menu(given ? [given] : [], given, {name: this.key})
      : h('input', {name: this.key, list: this.key, value: given, placeholder: 'any', dir: 'auto'});
    this.options = isShort ? this.control : h('datalist', {id: this.key});
    this.element = labelled(caption, this.control, !isShort && this.options);
    this.load = async () => {
      this.values = (await visit.ask('values', {type: type.name, attribute: attribute.name})).values;
      const values = isShort ? [...new Set([given, ...this.values])].filter(Boolean) : this.values;
      fill(this.options, isShort && h('option', {value: ''}, 'any'),
        (isShort ? values.sort(new Intl.Collator('en', {numeric: true}).compare) : values)
          .map(value => h('option', {value, selected: value === given}, value)));
    };
  }

  /** What was typed, in the corpus's own spelling where only the letter case differs. */
  get value() {
    const typed = this.control.value;
    const isAlike = (/** @type {string} */ value) => value.toLowerCase() === typed.trim().toLowerCase();
    return this.values.includes(typed) ? typed : (this.values.find(isAlike) ?? typed.trim());
  }
}

/** @param {Visit} visit */
function facetsOf(visit) {
  const narrows = (/** @type {Attribute} */ {name, plural, form, values, annotated}) =>
    form.kind === 'string' && !plural && (values > 0 || annotated) && !IDENTIFIERS.includes(name);
  return visit.corpus.types.filter(type => type.name !== 'COLLECTION')
    .flatMap(type => type.attributes.filter(narrows).map(attribute => new Facet(visit, type, attribute)))
    .sort((a, b) => a.rank - b.rank);
}

/** @param {Visit} visit */
function shelf(visit) {
  const {works, unit} = visit.corpus;
  const size = (/** @type {number} */ count) => counted(count, visit.noun(unit, 1), visit.noun(unit));
  return h('section', {class: 'shelf'},
    h('h2', {}, `${counted(works.length, 'work')}, ${size(visit.type(unit).count)}`),
    h('ul', {}, works.map(work => h('li', {},
      h('a', {href: link('read', {work: work.id}), dir: 'auto'}, work.title),
      h('span', {class: 'faint'}, size(work.units))))));
}

/**
 * @param {HTMLElement} main
 * @param {Visit} visit
 */
export async function showSearch(main, visit) {
  const [language] = await Promise.all([loadLanguage(visit), visit.reloadCorpus()]);
  const facets = facetsOf(visit);
  const words = h('input', {name: 'words', type: 'search', value: visit.get('words'), dir: 'auto'});
  const match = menu(MATCHES, visit.get('match'), {name: 'match'});
  const program = h('div', {class: 'program'});
  const notices = h('div');
  const pane = new ResultPane(visit);

  const programs = () =>
    searchPrograms(visit.corpus, words.value.trim(), match.value, facets.filter(facet => facet.value));
  const explain = () => {
    const source = programs()?.hits;
    fill(program, source && [
      h('span', {class: 'caption'}, 'In Manuzio'), h('pre', {}, highlighted(language, source)),
      h('a', {href: link('query', {source})}, 'Open in the editor')]);
  };
  const search = () => {
    const address = link('search', {
      words: words.value.trim(),
      match: match.value === 'phrase' ? '' : match.value,
      ...Object.fromEntries(facets.map(facet => [facet.key, facet.value])),
    });
    if (address !== location.hash) {
      history.pushState(null, '', address);
    }
    visit.parameters = new URLSearchParams(address.slice('#search'.length));
    showHits();
  };
  const showHits = () => {
    const asked = programs();
    explain();
    return asked ?
      pane.run(asked.hits, {composed: true, collocates: asked.collocates}) :
      pane.show(shelf(visit));
  };

  const inSight = facets.filter(facet => facet.isProminent).slice(0, MOST_IN_SIGHT);
  const further = facets.filter(facet => !inSight.includes(facet));
  const load = (/** @type {Facet[]} */ some) =>
    reporting(notices, () => Promise.all(some.map(facet => facet.load())));
  const onchange = (/** @type {Event} */ event) => event.target !== words && programs() && search();
  fill(main,
    form({role: 'search', oninput: explain, onchange}, search,
      h('div', {class: 'asking'}, labelled('Find', words), labelled('as a', match),
        inSight.map(facet => facet.element),
        h('button', {class: 'primary'}, 'Search')),
      further.length > 0 &&
        h('details', {open: further.some(facet => facet.value), ontoggle: () => load(further)},
          h('summary', {}, 'More ways to narrow'),
          h('div', {class: 'asking'}, further.map(facet => facet.element)))),
    notices, program, pane.element);
  words.focus();
  await Promise.all([showHits(), load(inSight)]);
}
