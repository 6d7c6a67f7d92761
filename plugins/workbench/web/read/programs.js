// The programs behind what the reading view shows besides words. Each is run just as it is shown.

/** As many as the server gives at once. */
const ROWS_AT_ONCE = 2000;
/** What a tree tells of each word, where the schema has it. */
const GRAMMAR = ['form', 'deprel', 'lemma', 'upos', 'pos', 'feats'];

/**
 * All the rows of a program's table, as records.
 * @template Row
 * @param {Visit} visit
 * @param {string} source
 * @returns {Promise<Row[]>}
 */
export async function recordsOf(visit, source) {
  const records = [];
  for (let total = Infinity; records.length < total;) {
    const request = {source, composed: true, offset: records.length, limit: ROWS_AT_ONCE};
    const result = /** @type {TableResult} */ (await visit.ask('run', request));
    records.push(...result.rows.map(row =>
      Object.fromEntries(row.map((cell, at) => [result.columns[at].name, cell]))));
    total = result.total;
  }
  return /** @type {Row[]} */ (records);
}

/**
 * The types that declare an attribute, and have objects.
 * @param {Visit} visit
 * @param {string} attribute
 */
export function typesWith({corpus}, attribute) {
  return corpus.types.filter(({count, attributes}) =>
    count > 0 && attributes.some(({name, plural}) => name === attribute && !plural)).map(({name}) => name);
}

/** @param {Visit} visit */
export function hasTrees(visit) {
  return typesWith(visit, 'governor').includes(visit.corpus.unit);
}

/**
 * A declaration of `work`: the object that stands for all of it, of the type `whole`, or else its units.
 * @param {Visit} visit
 * @param {number} id
 * @returns {{declaration: string, units: string, whole?: string}}
 */
function workOf(visit, id) {
  const {works, unit} = visit.corpus;
  const index = works.findIndex(work => work.id === id);
  const {type, units} = works[index];
  const before = works.slice(0, index);
  const alike = works.filter(work => work.type === type);
  // Its position is known only if every object of its type is a work.
  if (type && visit.type(type).count === alike.length) {
    const declaration = `let work = (getall ${type} of collection)[${alike.indexOf(works[index]) + 1}]`;
    return {declaration, units: `(getall ${unit} of work)`, whole: type};
  }
  const first = before.reduce((sum, work) => sum + work.units, 1);
  const declaration = `let work = (getall ${unit} of collection)[${first}..${first + units - 1}]`;
  return {declaration, units: 'work'};
}

/**
 * @param {Visit} visit
 * @param {Spot} page
 */
function pageDeclaration(visit, {work, begin, end}) {
  const {declaration, units} = workOf(visit, work);
  return `${declaration}\nlet page = ${units}[${begin + 1}..${end}]`;
}

/**
 * For stage directions that are not among the words, but say where they stand. It gives `DirectionRow`s.
 * @param {Visit} visit
 * @param {Spot} page
 * @param {string[]} types Those that have `staging`.
 */
export function directionsProgram(visit, page, types) {
  const parts = types.map(type =>
    `(select {part = "${type}", words = getall ${visit.corpus.unit} of x, staging = x.staging}` +
    ` from x in getall ${type} overlapping page)`);
  return `${pageDeclaration(visit, page)}
let parts = flatten [
  ${parts.join(',\n  ')}]
select {direction = d.text, part = part, words = words, words_before = d.words_before, in_line = d.in_line}
from parts where exists staging times* d in staging`;
}

/**
 * For stage directions that are words of the text.
 * @param {Visit} visit
 * @param {Spot} page
 */
export function stagesProgram(visit, page) {
  return `${pageDeclaration(visit, page)}\ngetall STAGE overlapping page`;
}

/**
 * It gives `ReadingRow`s.
 * @param {Visit} visit
 * @param {Spot} page
 */
export function variantsProgram(visit, page) {
  const hasWitnesses = typesWith(visit, 'apparatus').includes('VARIANT');
  const [reading, chosen, readings] = hasWitnesses
    ? ['r.text, witnesses = join(r.witnesses, " ")', 'size of v.readings < size of v.apparatus', 'apparatus']
    : ['r', 'false', 'readings'];
  return `${pageDeclaration(visit, page)}
let variants = getall VARIANT overlapping page where exists readings and exists ${readings}
select {entry = position of v, passage = v, reading = ${reading},
        has_lemma = ${chosen}}
from v in variants times* r in v.${readings}`;
}

/**
 * For the sentence that has a unit. It gives `TreeRow`s.
 * @param {Visit} visit
 * @param {number} work
 * @param {number} unit
 */
export function treeProgram(visit, work, unit) {
  const {declaration, units} = workOf(visit, work);
  const fields = GRAMMAR.filter(name => typesWith(visit, name).includes(visit.corpus.unit))
    .map(name => `, ${name} = w.${name}`);
  return `${declaration}
let sentence = parent SENTENCE of ${units}[${unit + 1}]
select {word = w, governor = w.governor${fields.join('')}}
from w in getall ${visit.corpus.unit} of sentence`;
}

/**
 * The ways to know who makes a speech `s`, the most exact first: an edition's labels vary, and its cast does
 * not. `each` gives a `p` for each of those who speak.
 */
const CASTINGS = [
  {attribute: 'persons', each: 's.persons', id: 'p.id', name: 'p.name', sex: 'p.sex'},
  {attribute: 'who', each: 'split(s.who, " ")', id: 'p', name: 'p', sex: '""'},
  {attribute: 'speaker', each: 'split(s.speaker, ", ")', id: 'p', name: 'p', sex: '""'},
];

/** The programs that tell of a work's speakers. */
export class CastPrograms {
  /**
   * @param {Visit} visit
   * @param {number} work
   */
  constructor(visit, work) {
    const {types, unit} = visit.corpus;
    const speech = typesWith(visit, 'speaker')[0];
    const {declaration, whole} = workOf(visit, work);
    const holders = types.filter(({name, count, components}) =>
      count > 0 && name !== whole && components.some(({type}) => type === speech)).map(({name}) => name);
    const scene = holders.find(name => typesWith(visit, 'title').includes(name)) ?? holders[0];
    this.unit = unit;
    this.scene = scene ? `parent ${scene} of s` : '1';
    this.castings = CASTINGS.filter(({attribute}) => typesWith(visit, attribute).includes(speech));
    const speeches = `getall ${speech} ${whole ? 'of' : 'overlapping'} work`;
    this.speeches = `${declaration}\nlet speeches = ${speeches}`;
  }

  /** @param {typeof CASTINGS[0]} casting */
  static known({attribute}) {
    return `s in speeches where exists s.${attribute} and size of s.${attribute} > 0`;
  }

  /** One row: `all` the speeches, and under each casting's attribute how many of them it knows. */
  coverage() {
    const counts = this.castings.map(casting =>
      `, ${casting.attribute} = size of (${CastPrograms.known(casting)})`);
    return `${this.speeches}\n{all = size of speeches${counts.join('')}}`;
  }

  /**
   * Programs that give the `Tie`s, the `Speaker`s, and one speaker's speeches.
   * @param {typeof CASTINGS[0]} casting
   */
  by(casting) {
    const {each, id, name, sex} = casting;
    const turns = `${this.speeches}
let turns = select {speech = s, scene = ${this.scene}, id = ${id}, name = ${name}, sex = ${sex}}
  from ${CastPrograms.known(casting)} times* p in ${each}`;
    const ties = 'network(select (select id from partition) from turns where exists scene groupby scene)';
    return {
      ties: `${turns}\n${ties}`,
      speakers: `${turns}
let ties = ${ties}
let ranks = centrality(ties)
select {id = id, name = name, sex = sex, speeches = size of partition,
        words = sum of (select size of getall ${this.unit} of speech from partition),
        partners = sum of (select degree from ranks where node = id),
        betweenness = sum of (select betweenness from ranks where node = id)}
from turns groupby {id = id, name = name, sex = sex} order by words desc`,
      speechesOf: (/** @type {string} */ speaker) =>
        `${turns}\nselect speech from turns where id = "${speaker.replace(/["\\]/g, '\\$&')}"`,
    };
  }
}
